package admin_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
)

const installation = `format: 1
timezone: Africa/Lagos
accounts:
  - name: west
    protocol: smpp
    address: 127.0.0.1:1
    login: app
    password: ${WEST_PASSWORD}
    keepalive: 20s
services:
  - {name: crm, url: "http://127.0.0.1:1", headers: {X-Key: "$${literal}"}}
rules:
  - name: fee
    amount: 10.50
    currency: NGN
menus:
  - format: 1
    name: hello
    start: bye
    steps:
      bye: {type: end, text: "It costs ${{ price('fee') }} or ${PRICE}"}
codes:
  - code: "*55#"
    routes:
      - {accounts: [west], menu: hello}
`

func changes(applied admin.Applied) (list []string) {
	for _, change := range applied.Changes {
		list = append(list, change.Action+" "+change.Kind+" "+change.Subject)
	}
	return list
}

func TestApplyAddsUpdatesAndLeavesAlone(t *testing.T) {
	t.Setenv("WEST_PASSWORD", "a: #b")
	r := rig.Open(t)
	const first = "[changed settings installation added service crm added account west added rule fee published menu hello added code *55#]"
	if got := fmt.Sprint(changes(r.Apply(installation))); got != first {
		t.Errorf("the first time: %s", got)
	}
	if got := changes(r.Apply(installation)); got != nil {
		t.Errorf("the second time: %s", got)
	}
	got := changes(r.Apply(`{format: 1, accounts: [{name: west, protocol: smpp, address: "127.0.0.1:2", login: app}]}`))
	if fmt.Sprint(got) != "[changed account west]" {
		t.Errorf("a part: %s", got)
	}

	account, err := r.Store.Config.Account(t.Context(), "west")
	r.Must(err)
	service, err := r.Store.Config.Service(t.Context(), "crm")
	r.Must(err)
	zone, err := r.Store.Config.Zone(t.Context())
	r.Must(err)
	if account.Password != "a: #b" || service.Headers["X-Key"] != "${literal}" || zone.String() != "Africa/Lagos" {
		t.Errorf("password %q, headers %v, zone %s", account.Password, service.Headers, zone)
	}
	var leaks int
	r.Must(r.SQL().QueryRow(t.Context(), `SELECT count(*) FROM (
		SELECT a::text AS t FROM audit_log a UNION ALL SELECT encode(sealed_password, 'escape') FROM accounts
		UNION ALL SELECT encode(sealed_headers, 'escape') FROM services) s WHERE t ~ 'a: #b|literal'`).Scan(&leaks))
	if leaks != 0 {
		t.Errorf("%d rows hold a secret", leaks)
	}
}

func TestApplyNamesTheLineAndChangesNothing(t *testing.T) {
	t.Setenv("WEST_PASSWORD", "secret")
	r := rig.Open(t)
	for _, c := range []struct{ old, new, want string }{
		{"format: 1\ntime", "format: 2\ntime", ":1: start the file with format: 1"},
		{"Africa/Lagos", "Lagos", `:2: timezone: "Lagos" is not a time zone`},
		{"protocol: smpp", "protocol: smtp", ":5: protocol must be smpp, ussdc or http"},
		{"WEST_PASSWORD", "NO_SUCH_PASSWORD", ":8: the environment variable NO_SUCH_PASSWORD is not set"},
		{"${WEST_PASSWORD}", "far too long", ":8: password must be at most 8"},
		{"keepalive: 20s", "keepaliv: 20s", `:9: unknown key "keepaliv"; did you mean "keepalive"?`},
		{"keepalive: 20s", "keepalive: soon", ":9: keepalive must be"},
		{"http://127", "ftp://127", ":11: url: write an address"},
		{"10.50", "10.505", ":14: amount: 10.505 has more decimals"},
		{"    currency: NGN\n", "    currency: NGN\n  - {name: fee, amount: 1, currency: NGN}\n", ":16: fee is already listed on line 13"},
		{"menus:\n", "menus:\n  - missing.yaml\n", ":17: "},
		{"price('fee')", "price('fees')", `:21: error: bye.text: there is no rule "fees"`},
		{`"*55#"`, `"*5x#"`, `:23: code: "*5x#" is not a service code`},
		{"menu: hello", "menu: bye", `:25: menu: there is no published menu named "bye"`},
		{"[west]", "[east]", `:25: accounts: there is no account named "east"`},
	} {
		_, err := r.TryApply(strings.Replace(installation, c.old, c.new, 1))
		if err == nil || !strings.Contains(err.Error(), "setup.yaml"+c.want) {
			t.Errorf("with %s: got %v, want %s", c.new, err, c.want)
		}
	}
	var rows int
	r.Must(r.SQL().QueryRow(t.Context(),
		"SELECT (SELECT count(*) FROM accounts) + (SELECT count(*) FROM menus) + (SELECT count(*) FROM audit_log)").Scan(&rows))
	if rows != 0 {
		t.Errorf("%d rows were left behind", rows)
	}
}

func TestAnOperationChecksTheRole(t *testing.T) {
	r := rig.Open(t)
	rule := billing.RuleSpec{Name: "fee", Amount: "1", Currency: "KES"}
	if err := admin.Rules.Save(t.Context(), r.Admin, auth.Actor{Role: auth.Marketer}, rule); !errors.Is(err, auth.ErrForbidden) {
		t.Errorf("a marketer: %v", err)
	}
	r.Must(admin.Rules.Save(t.Context(), r.Admin, auth.Actor{Role: auth.Finance}, rule))
}
