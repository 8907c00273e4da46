package routing

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/ussd"
)

func TestRoute(t *testing.T) {
	table := NewTable([]Code{
		{Code: "*123#", Routes: []Route{
			{Conditions{Accounts: []string{"south"}, Prefixes: []string{"25471"}}, "south-71"},
			{Conditions{IMSIPrefixes: []string{"63902"}, VLRPrefixes: []string{"255", "256"}}, "roaming"},
			{Conditions{HLRPrefixes: []string{"2549"}}, "second-hlr"},
			{Conditions{}, "main"},
		}},
		{Code: "*123*9#", Routes: []Route{{Menu: "nine"}}},
		{Code: "*123*7*7#", Routes: []Route{{Menu: "sevens"}}},
		{Code: "#123#", Routes: []Route{{Conditions{Accounts: []string{"south"}}, "hash"}}},
	})
	for _, c := range []struct {
		dial, account string
		who           ussd.Subscriber
		menu, rest    string
	}{
		{"*123#", "north", ussd.Subscriber{MSISDN: "254711000000"}, "main", ""},
		{"*123#", "south", ussd.Subscriber{MSISDN: "254711000000"}, "south-71", ""},
		{"*123#", "south", ussd.Subscriber{MSISDN: "254722000000"}, "main", ""},
		{"*123#", "north", ussd.Subscriber{IMSI: "639021", VLR: "25670"}, "roaming", ""},
		{"*123#", "north", ussd.Subscriber{IMSI: "639021", VLR: "25470"}, "main", ""},
		{"*123#", "north", ussd.Subscriber{HLR: "25490"}, "second-hlr", ""},
		{"*123*9*1#", "north", ussd.Subscriber{}, "nine", "1"},
		{"*123*7*1#", "north", ussd.Subscriber{}, "main", "7*1"},
		{"*123*91#", "north", ussd.Subscriber{}, "main", "91"},
		{"*1234#", "north", ussd.Subscriber{}, "", ""},
		{"#123#", "south", ussd.Subscriber{}, "hash", ""},
		{"#123#", "north", ussd.Subscriber{}, "", ""},
	} {
		dial, _ := ussd.ParseDial(c.dial)
		got := table.Route(Request{Dial: dial, Account: c.account, Subscriber: c.who})
		if got.Menu != c.menu || strings.Join(got.Rest, "*") != c.rest || (got.Refusal == "") == (c.menu == "") {
			t.Errorf("%s on %s by %+v: %+v", c.dial, c.account, c.who, got)
		}
	}
}

func TestTidy(t *testing.T) {
	code, err := Code{Code: " *123*9", Routes: []Route{{Conditions{Prefixes: []string{"+254 71"}}, "m"}}}.Tidy("")
	if err != nil || code.Code != "*123*9#" || code.Routes[0].Prefixes[0] != "25471" {
		t.Errorf("Tidy = %+v, %v", code, err)
	}
	for _, bad := range []string{"", "*#", "*12a#", "*123**9#", "****1#", "*1#2#"} {
		if _, err := (Code{Code: bad, Routes: []Route{{Menu: "m"}}}).Tidy(""); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
