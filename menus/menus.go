// Package menus holds the sample menus, which are the demo's services and the
// builder's templates, and what an installation needs to run them.
package menus

import (
	"embed"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
)

//go:embed *.yaml tables/*.csv
var files embed.FS

// Sample is one sample menu.
type Sample struct {
	Name string
	// Summary says in a sentence what the sample shows.
	Summary string
}

// Samples lists the samples that the demo runs, the simplest first.
func Samples() []Sample {
	return []Sample{
		{"bundles", "Sells data bundles from airtime, and lists deals from a service."},
		{"wallet", "Sends money and shows a balance, behind a secret PIN."},
		{"survey", "Asks three questions in English or Arabic, and tries out two invitations."},
		{"subscription", "Takes a monthly fee, and lets members read a daily tip or leave."},
	}
}

// Templates lists all that a new menu can start from: services that need only tables, and then Samples.
func Templates() []Sample {
	return append([]Sample{
		{"registration", "Checks a clinic's code, asks for a date, and keeps a list of members."},
		{"directory", "Narrows a long list down by province, institution and campus."},
		{"voting", "Sells votes for nominees, counts them and shows who leads."},
		{"promotion", "Lets each code win once, with a limit on wrong guesses."},
		{"quiz", "Asks one random question a day, and keeps a leaderboard."},
		{"shop", "Sells any number of products from one price list, and keeps the orders."},
	}, Samples()...)
}

// YAML returns the sample's file.
func (s Sample) YAML() []byte {
	data, err := files.ReadFile(s.Name + ".yaml")
	if err != nil {
		panic(err)
	}
	return data
}

// Document returns the sample afresh, so the caller may change it.
func (s Sample) Document() *menu.Document { return parse(s.YAML()) }

func parse(data []byte) *menu.Document {
	doc, problems := menu.Parse(data)
	if err := problems.Err(); err != nil {
		panic(err)
	}
	return doc
}

// Rules lists the charging rules that the samples and templates use.
func Rules() []billing.RuleSpec {
	prices := map[string]string{"D1": "10.00", "D7": "50.00", "D30": "250.00", "V1": "20.00", "V7": "100.00", "S1": "5.00"}
	return []billing.RuleSpec{
		{Name: "daily-bundle", Amount: "1.50", Currency: "KES", Type: "per-message", Location: "both", Source: "DATA-DAY"},
		{Name: "weekly-bundle", Amount: "9.00", Currency: "KES", Type: "per-message", Location: "both", Source: "DATA-WEEK"},
		{Name: "monthly-tips", Amount: "30.00", Currency: "KES", Type: "monthly", Location: "both", Source: "FARM-TIPS"},
		{Name: "vote", Amount: "5.00", MaxQuantity: new(10), Currency: "KES", Type: "per-message", Location: "both", Source: "VOTE"},
		{Name: "shop", Items: prices, MaxQuantity: new(5), Currency: "KES", Type: "per-message", Location: "both", Source: "SHOP"},
	}
}

// Rules lists those of the rules that the sample uses.
func (s Sample) Rules() []billing.RuleSpec {
	program, _ := menu.Inspect(s.Document())
	return slices.DeleteFunc(Rules(), func(rule billing.RuleSpec) bool { return !slices.Contains(program.Rules, rule.Name) })
}

// FormerService is the service that the subscription sample called before it had tables.
// Copies of that sample still call it, so Services lists it and StandIn plays it.
const FormerService = "tips"

var formerReplies = map[string]any{
	"GET /tips/members":    map[string]any{"active": false},
	"POST /tips/members":   map[string]any{"active": true},
	"DELETE /tips/members": map[string]any{"active": false},
	"GET /tips/tip":        map[string]any{"text": "Weed within three weeks of planting so that seedlings get the water and the light."},
}

// Services lists the names of the services that the samples call.
func Services() []string { return []string{"shop", FormerService, "wallet"} }

// StandIn plays those services: it answers each call of a sample with the call's
// own sample. A service's address is the handler's, then a slash and its name.
func StandIn() http.Handler {
	mux := http.NewServeMux()
	for _, sample := range Samples() {
		program, _ := menu.Inspect(sample.Document())
		for _, node := range program.Nodes {
			call, ok := node.Plan.(*menu.CallPlan)
			if !ok {
				continue
			}
			mux.Handle(call.Method+" /"+call.Service+call.Path.Outline(""), replyWith(call.Sample))
		}
	}
	for route, reply := range formerReplies {
		mux.Handle(route, replyWith(reply))
	}
	return mux
}

func replyWith(reply any) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(reply) // The caller has gone.
	}
}
