package routing

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd"
)

var monday = time.Date(2026, time.December, 21, 9, 0, 0, 0, time.UTC)

func tidied(t testing.TB, access Access, routes ...Route) []Code {
	t.Helper()
	code, err := Code{Code: "*1#", Access: access, Routes: routes}.Tidy("KE")
	if err != nil {
		t.Fatal(err)
	}
	return []Code{code}
}

func dialOf(number, vlr string, at time.Time) Request {
	return Request{Dial: ussd.Dial{Preamble: "*", Parts: []string{"1"}}, Subscriber: ussd.Subscriber{MSISDN: number, VLR: vlr}, Time: at}
}

func TestConditions(t *testing.T) {
	const ann, bob = "254711000001", "254722000002"
	table := NewTable(tidied(t, Access{Deny: []string{"0733 000003"}},
		Route{Conditions{Numbers: []string{"+254799000000", "0711000001"}}, "listed"},
		Route{Conditions{RoamingOutside: []string{"254"}}, "roaming"},
		Route{Conditions{Hours: "22:00 - 6:00"}, "night"},
		Route{Conditions{Days: []string{"Monday"}, Hours: "09:00-24:00"}, "monday"},
		Route{Menu: "main"}))
	for i, c := range []struct {
		number, vlr string
		after       time.Duration
		menu        string
	}{
		{ann, "", 0, "listed"}, {"254733000003", "", 0, ""}, {bob, "25570", 0, "roaming"}, {bob, "25470", 0, "monday"},
		{bob, "", -time.Minute, "main"}, {bob, "", 24 * time.Hour, "main"},
		{bob, "", 13 * time.Hour, "night"}, {bob, "", 21*time.Hour - time.Second, "night"}, {bob, "", 21 * time.Hour, "main"},
	} {
		if got := table.Route(dialOf(c.number, c.vlr, monday.Add(c.after))); got.Menu != c.menu {
			t.Errorf("case %d: got %q, want %q", i, got.Menu, c.menu)
		}
	}
	closed := NewTable(tidied(t, Access{Allow: []string{ann}, Maintenance: "Back at six."}, Route{Menu: "main"}))
	for number, want := range map[string]string{ann: "Back at six.", bob: DefaultUnavailable} {
		if got := closed.Route(dialOf(number, "", monday)); got.Refusal != want || got.Menu != "" {
			t.Errorf("%s got %+v", number, got)
		}
	}
}

func TestSharesAddUp(t *testing.T) {
	table := NewTable(tidied(t, Access{},
		Route{Conditions{Percent: new(0)}, "none"}, Route{Conditions{Percent: new(50), Prefixes: []string{"1"}}, "none"},
		Route{Conditions{Percent: new(30)}, "a"}, Route{Conditions{Percent: new(30)}, "b"}, Route{Menu: "c"}))
	got := map[string]int{}
	for i := range 10_000 {
		got[table.Route(dialOf(fmt.Sprint(254711000000+i), "", monday)).Menu]++
	}
	for menu, want := range map[string]int{"a": 3000, "b": 3000, "c": 4000} {
		if got[menu] < want-200 || got[menu] > want+200 || got["none"] > 0 {
			t.Errorf("shares: %v", got)
		}
	}
}

func TestRateLimit(t *testing.T) {
	codes := tidied(t, Access{RateLimit: RateLimit{2, "1m"}}, Route{Menu: "main"})
	var table *Table
	for i, c := range []struct {
		number string
		after  time.Duration
		served bool
	}{{"1", 0, true}, {"1", 0, true}, {"1", 59 * time.Second, false}, {"2", 0, true}, {"1", time.Minute, true}} {
		table = table.Next(codes, DefaultUnavailable)
		request := dialOf(c.number, "", monday.Add(c.after))
		table.Explain(request)
		if got := table.Admit(table.Route(request), c.number, request.Time); (got.Menu != "") != c.served {
			t.Errorf("dial %d: %+v", i, got)
		}
	}
	for i := range 2*generation + 10 {
		table.limiter.spend(dialler{msisdn: fmt.Sprint(i)}, monday, 1, time.Hour)
	}
	if held := len(table.limiter.newer) + len(table.limiter.older); held > 2*generation {
		t.Errorf("the limiter holds %d subscribers", held)
	}
}

func TestUnreachable(t *testing.T) {
	code := tidied(t, Access{Deny: []string{"254733000003"}},
		Route{Conditions{Prefixes: []string{"25471"}, Hours: "22:00-06:00"}, "m"},
		Route{Conditions{Prefixes: []string{"254711"}, Hours: "23:00-01:00"}, "m"},
		Route{Conditions{Prefixes: []string{"254711"}, Hours: "21:00-01:00"}, "m"},
		Route{Conditions{Numbers: []string{"254733000003"}}, "m"},
		Route{Conditions{VLRPrefixes: []string{"2547"}, RoamingOutside: []string{"254"}}, "m"},
		Route{Conditions{Percent: new(60)}, "m"}, Route{Conditions{Percent: new(40)}, "m"}, Route{Menu: "m"})[0]
	if got := slices.Sorted(maps.Keys(code.Unreachable())); !slices.Equal(got, []int{1, 3, 4, 7}) {
		t.Errorf("got %v", code.Unreachable())
	}
}

func TestARouteWithOnlyLocalPrefixesIsFlagged(t *testing.T) {
	code := tidied(t, Access{},
		Route{Conditions{Prefixes: []string{"071"}}, "m"}, Route{Conditions{Prefixes: []string{"072", "25472"}}, "m"})[0]
	if got := code.Unreachable(); len(got) != 1 || got[0] == "" {
		t.Errorf("got %v", got)
	}
}

func TestAMessageMustFitOneScreen(t *testing.T) {
	for text, fits := range map[string]bool{
		strings.Repeat("a\r\n", 80): true, strings.Repeat("a", 161): false,
		strings.Repeat("ع", 80): true, strings.Repeat("ع", 81): false,
	} {
		var faults invalid.Fields
		if TidyScreen(text, "maintenance", &faults); (faults == nil) != fits {
			t.Errorf("%q: %v", text, faults)
		}
	}
}

func TestTidyNamesEachFault(t *testing.T) {
	_, err := Code{Code: "*1#", Access: Access{Allow: []string{"x"}, RateLimit: RateLimit{0, "5"}}, Routes: []Route{
		{Conditions{Days: []string{"month"}, Hours: "09:00-09:00", Percent: new(101)}, "m"},
	}}.Tidy("")
	faults, _ := errors.AsType[invalid.Fields](err)
	for _, field := range []string{"allow", "rate_limit.dials", "rate_limit.per", "routes.0.days", "routes.0.hours", "routes.0.percent"} {
		if faults.For(field) == "" {
			t.Errorf("%s was accepted", field)
		}
	}
}

func BenchmarkRouteAmongManyCodesAndNumbers(b *testing.B) {
	codes := []Code{{Code: "*1#", Routes: []Route{{Menu: "main"}}}}
	for i := range maxNumbers {
		codes[0].Deny = append(codes[0].Deny, fmt.Sprint(254711000000+i))
	}
	for i := range 10_000 {
		codes = append(codes, Code{Code: fmt.Sprintf("*%d#", i+2), Routes: codes[0].Routes})
	}
	table, request := NewTable(codes), dialOf("254722000002", "", monday)
	for b.Loop() {
		table.Route(request)
	}
}

func TestAPrefixLongerThanAnyNumberIsRefused(t *testing.T) {
	for prefix, taken := range map[string]bool{"254711000001234": true, "2547110000012345": false} {
		code := Code{Code: "*1#", Routes: []Route{{Menu: "main", Conditions: Conditions{Prefixes: []string{prefix}}}}}
		if _, err := code.Tidy(""); (err == nil) != taken {
			t.Errorf("%s: %v", prefix, err)
		}
	}
}
