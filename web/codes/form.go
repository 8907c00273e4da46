package codes

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/web/ui"
)

// condition is a field of a route that holds a list.
type condition struct {
	key, label, help string
	of               func(*routing.Route) *[]string
}

var conditions = []condition{
	{"accounts", "Accounts", "Names, with commas between them.", func(r *routing.Route) *[]string { return &r.Accounts }},
	{"prefixes", "Number prefixes", "International, such as 25471, 25472.", func(r *routing.Route) *[]string { return &r.Prefixes }},
	{"imsi_prefixes", "IMSI prefixes", "Such as 63902, if the gateway sends the IMSI.", func(r *routing.Route) *[]string { return &r.IMSIPrefixes }},
	{"hlr_prefixes", "HLR prefixes", "Of the subscriber's home register.", func(r *routing.Route) *[]string { return &r.HLRPrefixes }},
	{"vlr_prefixes", "VLR prefixes", "Of the network that the subscriber is on now.", func(r *routing.Route) *[]string { return &r.VLRPrefixes }},
	{"roaming_outside", "Roaming outside", "Your home VLR prefixes; any other VLR matches.", func(r *routing.Route) *[]string { return &r.RoamingOutside }},
	{"days", "Days", "Such as sat, sun.", func(r *routing.Route) *[]string { return &r.Days }},
}

func routeField(index int, key string) string { return fmt.Sprintf("routes.%d.%s", index, key) }

func routeCount(values url.Values) (count int) {
	for values.Has(routeField(count, "menu")) {
		count++
	}
	return count
}

func formOf(code routing.Code) ui.Form {
	values := url.Values{
		"code": {code.Code}, "allow": {strings.Join(code.Allow, "\n")}, "deny": {strings.Join(code.Deny, "\n")},
		"maintenance": {code.Maintenance}, "rate_limit.per": {code.RateLimit.Per},
	}
	if code.RateLimit.Dials > 0 {
		values.Set("rate_limit.dials", strconv.Itoa(code.RateLimit.Dials))
	}
	for i, route := range code.Routes {
		values.Set(routeField(i, "menu"), route.Menu)
		values.Set(routeField(i, "hours"), route.Hours)
		values.Set(routeField(i, "numbers"), strings.Join(route.Numbers, "\n"))
		if route.Percent != nil {
			values.Set(routeField(i, "percent"), strconv.Itoa(*route.Percent))
		}
		for _, c := range conditions {
			values.Set(routeField(i, c.key), strings.Join(*c.of(&route), ", "))
		}
	}
	return ui.Form{Values: values}
}

// codeOf reads a form, and adds to its faults what is not a number.
func codeOf(form *ui.Form) routing.Code {
	text := func(name string) string {
		return strings.TrimSpace(strings.ReplaceAll(form.Values.Get(name), "\r\n", "\n"))
	}
	// A space does not separate entries, because people write numbers with spaces.
	list := func(name string) (items []string) {
		for item := range strings.FieldsFuncSeq(text(name), func(r rune) bool { return strings.ContainsRune(",;\t\r\n", r) }) {
			item = strings.TrimSpace(item)
			if item != "" {
				items = append(items, item)
			}
		}
		return items
	}
	code := routing.Code{Code: text("code"), Access: routing.Access{
		Allow: list("allow"), Deny: list("deny"), Maintenance: text("maintenance"),
		RateLimit: routing.RateLimit{Dials: form.Int("rate_limit.dials"), Per: text("rate_limit.per")},
	}}
	for i := range routeCount(form.Values) {
		route := routing.Route{Menu: text(routeField(i, "menu"))}
		route.Hours = text(routeField(i, "hours"))
		route.Numbers = list(routeField(i, "numbers"))
		if text(routeField(i, "percent")) != "" {
			route.Percent = new(form.Int(routeField(i, "percent")))
		}
		for _, c := range conditions {
			*c.of(&route) = list(routeField(i, c.key))
		}
		code.Routes = append(code.Routes, route)
	}
	return code
}

// hasConditions reports whether a route of a form has any.
func hasConditions(form ui.Form, index int) bool {
	for name := range form.Values {
		if key, ok := strings.CutPrefix(name, routeField(index, "")); ok && key != "menu" && form.Values.Get(name) != "" {
			return true
		}
	}
	return false
}
