package api_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const shop = `{"format": 1, "start": "pay", "steps": {
	"pay": {"type": "choice", "text": "Pay 1.50?", "options": [{"label": "Yes", "next": "take"}]},
	"take": {"type": "charge", "rule": "day", "next": "thanks", "failed": "sorry"},
	"thanks": {"type": "end", "text": "Thanks, {{ msisdn }}"},
	"sorry": {"type": "end", "text": "Sorry"}}}`

func TestThingsAreAddedReadReplacedAndDeleted(t *testing.T) {
	p := newProgram(site.New(t), auth.Admin)
	p.call("PUT", "/menus/hello", `{"format": 1, "start": "a", "steps": {"a": {"type": "end", "text": "Hello"}}}`, 201, `"version":1`)
	for path, body := range map[string]string{
		"/accounts/north": `{"protocol": "smpp", "address": "127.0.0.1:1", "login": "app", "password": "hush", "connections": 2, "disabled": true}`,
		"/services/shop":  `{"url": "http://127.0.0.1:1", "timeout": "2s", "headers": {"X-Key": "hush"}}`,
		"/rules/day":      `{"amount": 1.50, "currency": "KES", "daily_cap": "9.00"}`,
		"/codes/*12*3%23": `{"rate_limit": {"dials": 5, "per": "1m"}, "routes": [{"percent": 10, "menu": "hello"}]}`,
	} {
		p.call("GET", path, "", 404)
		stored := p.call("PUT", path, body, 201)
		if again := p.call("PUT", path, stored, 200); again != stored || strings.Contains(stored, "hush") {
			t.Errorf("%s was stored as %s, then as %s", path, stored, again)
		}
		p.call("GET", path, "", 200, stored)
		p.call("GET", path[:strings.LastIndex(path, "/")], "", 200, strings.TrimSpace(stored), `"next":null`)
		p.call("PUT", path, `{"colour": "red", `+body[1:], 422, `"field":"colour"`)
		if account, err := p.Store.Config.Account(t.Context(), "north"); err == nil && account.Password != "hush" {
			t.Error("a body without a password replaced it")
		}
		p.call("DELETE", path, "", 204)
		p.call("DELETE", path, "", 404)
	}
	entries, err := p.Store.People.SearchAudit(t.Context(), store.AuditFilter{Actor: "token admin"}, 0, 100)
	if logged, _ := json.Marshal(entries); err != nil || len(entries) != 9 || strings.Contains(string(logged), "hush") {
		t.Errorf("the audit log has %s, %v", logged, err)
	}

	p.call("PUT", "/menus/hello?replaces=1", `{"format": 1, "start": "a", "steps": {"a": {"type": "end", "text": "Hi"}}}`, 200, `"version":2`)
	p.call("PUT", "/menus/hello?replaces=1", `{"format": 1, "start": "a", "steps": {"a": {"type": "end", "text": "Late"}}}`, 422, "meanwhile")
	p.call("GET", "/menus/hello?version=1", "", 200, "Hello")
	p.call("PUT", "/menus/hello", p.call("GET", "/menus/hello", "", 200, "Hi"), 200, `"version":2`)
	p.call("GET", "/menus", "", 200, `"published_by":"token admin"`)
	p.call("DELETE", "/menus/hello", "", 204)
	p.call("DELETE", "/menus/hello", "", 404)
	p.call("PUT", "/menus/shop", shop, 422, `"field":"steps.take`)

	p.call("PUT", "/rules/a", `{"name": "b"}`, 422, "the address says")
	p.call("PUT", "/rules/a", `{"amount": `, 400)
	p.call("PUT", "/rules/a", ``, 400)
	p.call("PUT", "/rules/a", `[]`, 400)
	p.call("PUT", "/rules/a", strings.Repeat(" ", yamlfile.MaxBytes+1), 413, "At most 5 MB")
	for _, things := range []string{"accounts", "services", "rules", "codes", "menus", "charges", "sessions"} {
		p.call("GET", "/"+things+"/%00%ff", "", 404)
		p.call("GET", "/"+things+"?limit=0", "", 422, `"field":"limit"`)
	}
	p.call("GET", "/charges?form=2026-01-01", "", 422, `"field":"form"`, "from")
	p.call("POST", "/rules", "{}", 405)
	p.call("GET", "/nothing", "", 404)

	p.Must(p.Admin.People.RevokeToken(t.Context(), auth.CommandLine, "admin"))
	p.call("GET", "/rules", "", 401)
}

func TestSessionsAndChargesArePagedExportedAndMasked(t *testing.T) {
	const number = "254700000001"
	s := site.New(t)
	p, marketer := newProgram(s, auth.Admin), newProgram(s, auth.Marketer)
	p.call("PUT", "/rules/day", `{"amount": "1.50", "currency": "KES"}`, 201)
	marketer.call("PUT", "/menus/shop", shop, 201)
	p.call("PUT", "/codes/*123", `{"routes": [{"menu": "shop"}]}`, 201, `"*123#"`)
	p.call("DELETE", "/rules/day", "", 422, "shop")
	south := s.Gateway("south", simulator.Config{Protocol: "ussdc"})
	buy := func(count int) {
		s.Dial(south, number, "*123#").Type("1").Ends("Thanks")
		s.Sessions(count)
	}
	buy(1)
	buy(2)

	type listed struct {
		Items []struct{ ID string }
		Next  string
	}
	read := func(path string) (l listed) {
		p.Must(json.Unmarshal([]byte(p.call("GET", path, "", 200, number)), &l))
		return l
	}
	firstPages := map[string]listed{"/sessions": read("/sessions?limit=1&msisdn=" + number), "/charges": read("/charges?limit=1&rule=day")}
	buy(3)
	for path, first := range firstPages {
		second := read(first.Next)
		if len(second.Items) != 1 || second.Items[0] == first.Items[0] || second.Next != "" {
			t.Errorf("%s: the pages are %+v and %+v", path, first, second)
		}
		p.call("GET", path+"/"+first.Items[0].ID, "", 200, number)
		p.call("GET", path+"?account=north", "", 200, `"items":[]`)
		p.call("GET", path+"/export?format=xlsx", "", 200, "xl/workbook.xml")
		p.call("GET", path+"/export?format=pdf", "", 422)
		if csv := p.call("GET", path+"/export", "", 200); strings.Count(csv, number) != 3 {
			t.Errorf("the export is %s", csv)
		}
	}
	p.call("GET", "/charges?status=confirmed", "", 200, `"amount":"1.50"`)

	for _, path := range []string{"/sessions", "/sessions/export", "/sessions/" + firstPages["/sessions"].Items[0].ID} {
		if body := marketer.call("GET", path, "", 200, msisdn.Mask(number)); strings.Contains(body, number) {
			t.Errorf("a marketer reads %s", body)
		}
	}
	marketer.call("GET", "/sessions?msisdn="+number, "", 403)
}
