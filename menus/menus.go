// Package menus holds the sample menus, which are the demo's services and the
// builder's templates, and what an installation needs to run them.
package menus

import (
	"embed"
	"encoding/json"
	"net/http"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/menu"
)

//go:embed *.yaml
var files embed.FS

// Sample is one sample menu.
type Sample struct {
	Name string
	// Summary says in a sentence what the sample shows.
	Summary string
}

// Samples lists the samples, the simplest first.
func Samples() []Sample {
	return []Sample{
		{"bundles", "Sells data bundles from airtime, and lists deals from a service."},
		{"wallet", "Sends money and shows a balance, behind a secret PIN."},
		{"survey", "Asks three questions in English or Arabic, and tries out two invitations."},
		{"subscription", "Takes a monthly fee, and lets members read a daily tip or leave."},
	}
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
func (s Sample) Document() *menu.Document {
	doc, problems := menu.Parse(s.YAML())
	if err := problems.Err(); err != nil {
		panic(err)
	}
	return doc
}

// Rules lists the charging rules that the samples use.
func Rules() []billing.RuleSpec {
	return []billing.RuleSpec{
		{Name: "daily-bundle", Amount: "1.50", Currency: "KES", Type: "per-message", Location: "both", Source: "DATA-DAY"},
		{Name: "weekly-bundle", Amount: "9.00", Currency: "KES", Type: "per-message", Location: "both", Source: "DATA-WEEK"},
		{Name: "monthly-tips", Amount: "30.00", Currency: "KES", Type: "monthly", Location: "both", Source: "FARM-TIPS"},
	}
}

// Services lists the names of the services that the samples call.
func Services() []string { return []string{"shop", "tips", "wallet"} }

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
			route := call.Method + " /" + call.Service + call.Path.Outline("")
			mux.HandleFunc(route, func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Content-Type", "application/json")
				_ = json.NewEncoder(w).Encode(call.Sample) // The caller has gone.
			})
		}
	}
	return mux
}
