package accounts

import (
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/web/page"
)

// try reads a pasted request by the form as it stands, saved or not.
func try(r *page.Request) error {
	account := posted(r, "test").Account
	if !account.Called() {
		return r.Fragment(trialView(aggregator.Trial{Problem: "only an HTTP account reads requests"}))
	}
	account.Password = aggregator.NewSecret()
	if faults := account.Validate(); len(faults) > 0 {
		return r.Fragment(trialView(aggregator.Trial{Problem: labelled(account, faults[0])}))
	}
	return r.Fragment(trialView(aggregator.Try(account.Values(), r.Form.Get("pasted"))))
}

// labelled words a fault with the label that the form gives its field.
func labelled(account gateway.Account, fault gateway.FieldError) string {
	for _, s := range gateway.Settings(account.Protocol, account.Dialect) {
		if s.Key == fault.Field {
			return "the setting “" + s.Label + "” " + fault.Message
		}
	}
	return fault.Error()
}

// asSent writes a reply's headers and body as they would travel.
func asSent(reply aggregator.Reply) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(reply.Header)) {
		text.WriteString(name + ": " + strings.Join(reply.Header[name], ", ") + "\n")
	}
	return strings.TrimSpace(text.String() + "\n" + reply.Body)
}
