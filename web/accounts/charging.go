package accounts

import (
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// requestKey begins the names of the fields of a described request.
const requestKey = "charge_request."

// textsOf points to the parts of a request that have a plain field each.
func textsOf(r *carrier.Request) map[string]*string {
	return map[string]*string{
		"method": &r.Method, "path": &r.Path, "encoding": &r.Encoding,
		"paid": &r.Paid, "refused": &r.Refused, "about_subscriber": &r.AboutSubscriber, "detail": &r.Detail,
	}
}

// dataOf points to the parts that are written as in a setup file.
func dataOf(r *carrier.Request) map[string]*menu.Value {
	return map[string]*menu.Value{"query": &r.Query, "headers": &r.Headers, "body": &r.Body}
}

func fillCharging(values url.Values, settings carrier.Settings) {
	values.Set("charge_via", settings.Via)
	values.Set("charge_api", settings.API)
	if settings.Request == nil {
		return
	}
	for key, text := range textsOf(settings.Request) {
		values.Set(requestKey+key, *text)
	}
	for key, data := range dataOf(settings.Request) {
		text, isText := data.Data().(string)
		if !data.IsZero() && (!isText || !isMarkup(text)) {
			// A value that was read from YAML can be written as YAML.
			written, _ := yamlfile.Marshal(data)
			text = string(written)
		}
		values.Set(requestKey+key, text)
	}
}

func isMarkup(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

// postedCharging reads the fields that the form shows for the chosen service and API.
func postedCharging(r *page.Request) (carrier.Settings, error) {
	if r.Field("charge_via") == "" {
		return carrier.Settings{}, nil
	}
	settings := carrier.Settings{Via: r.Field("charge_via"), API: r.Field("charge_api")}
	if settings.API != carrier.Custom {
		return settings, nil
	}
	settings.Request = new(carrier.Request)
	for key, text := range textsOf(settings.Request) {
		*text = r.Field(requestKey + key)
	}
	var faults invalid.Fields
	for key, data := range dataOf(settings.Request) {
		if err := readData(r.Form.Get(requestKey+key), data); err != nil {
			faults.Add(requestKey+key, "%v", err)
		}
	}
	return settings, faults.Err()
}

// readData reads XML as the text that it is, and anything else as YAML or JSON.
func readData(text string, into *menu.Value) (err error) {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	if strings.TrimSpace(text) == "" {
		return nil
	}
	node := &yamlfile.Node{Kind: yamlfile.Scalar, Text: text, Quoted: true}
	if !isMarkup(text) {
		if node, err = yamlfile.Parse([]byte(text)); err != nil {
			return err
		}
	}
	if mistakes := yamlfile.Decode(node, into); len(mistakes) > 0 {
		return mistakes[0]
	}
	return nil
}

// serviceChoices lists what an account may charge through.
func serviceChoices(r *page.Request) ([]ui.Choice, error) {
	names, err := admin.Services.Names(r.Context(), r.Admin, r.Actor)
	return append([]ui.Choice{{Label: "The gateway, or the ledger only"}}, ui.Choices(names...)...), err
}

// withCurrent also offers a value that a setup file has spelt in another way.
func withCurrent(form ui.Form, field string, choices ...ui.Choice) []ui.Choice {
	current := form.Values.Get(field)
	if slices.ContainsFunc(choices, func(c ui.Choice) bool { return c.Value == current }) {
		return choices
	}
	return append(choices, ui.Choice{Value: current, Label: current})
}
