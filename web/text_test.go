package web_test

import (
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

// shopWith is a menu that calls a service, with a text as JSON writes it.
func shopWith(text string) string {
	return `{"format": 1, "name": "shop", "start": "ask", "steps": {
		"ask": {"type": "choice", "text": "` + text + `", "options": [{"label": "Stock", "next": "look"}, {"label": "Leave", "next": "bye"}]},
		"look": {"type": "call", "service": "stock", "next": "bye", "failed": "bye"},
		"bye": {"type": "end", "text": "Bye"}}}`
}

func shopSetup(text string) string {
	return `{"format": 1, "services": [{"name": "stock", "url": "http://127.0.0.1:1"}], "menus": [` + shopWith(text) + `],
		"codes": [{"code": "*1#", "routes": [{"menu": "shop"}]}]}`
}

func saveShopDraft(c *site.Client, text string) site.Response {
	return c.Do(http.MethodPost, "/menus/shop/draft", `{"revision": 1, "document": `+shopWith(text)+`}`, "Accept", "application/json")
}

func TestAMenuWithBrokenTextIsRefused(t *testing.T) {
	s := site.New(t)
	s.Apply(shopSetup(`Whole \ud83d\ude00 \ufffd \\u0000 \\ud800`))
	token, err := s.Admin.People.CreateToken(t.Context(), auth.CommandLine, "program", auth.Admin)
	s.Must(err)
	client := s.Client(auth.Admin)
	for text, reason := range map[string]string{
		`a\u0000b`: "NUL", `a\ud83d`: "half of a character", `\ude00\ud83d`: "half of a character", `\ud83d\u0041`: "half of a character",
	} {
		put := client.Do(http.MethodPut, "/api/v1/menus/shop", shopWith(text), "Authorization", "Bearer "+token)
		holds(t, put, reason)
		holds(t, put, `"field":"steps.ask.text"`)
		holds(t, saveShopDraft(client, text), reason)
		if _, err := s.TryApply(shopSetup(text)); err == nil || !strings.Contains(err.Error(), "setup.yaml:2: ") {
			t.Errorf("a setup file with %s gives %v", text, err)
		}
	}
	for _, file := range []string{`{format: 1, unavailable: "a\0b"}`, `{format: 1, "a\x00": b}`, "\xff\xfea\x00:\x00 \x00\x3d\xd8"} {
		if _, err := s.TryApply(file); err == nil || !strings.Contains(err.Error(), "NUL") && !strings.Contains(err.Error(), "half of a character") {
			t.Errorf("the setup file %q gives %v", file, err)
		}
	}
}

func TestAMenuThatWasStoredWithNULOpensAndRuns(t *testing.T) {
	s := site.New(t)
	s.Apply(shopSetup("Welcome"))
	_, err := s.SQL().Exec(t.Context(), "UPDATE menu_versions SET document = $1::text::json, published_at = now()", shopWith(`Old\u0000`))
	s.Must(err)
	g := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	s.Dial(g, "254711000001", "*1#").Shows("Old").Type("2").Ends("Bye")

	client := s.Client(auth.Admin)
	for _, path := range []string{"/services/stock", "/menus", "/menus/shop", "/menus/shop/versions/1", "/menus/shop/export", "/insight/shop/screens"} {
		if answer := client.Get(path); answer.Status != http.StatusOK {
			t.Errorf("%s: status %d", path, answer.Status)
		}
	}
	if err := admin.Services.Delete(t.Context(), s.Admin, auth.CommandLine, "stock"); err == nil || !strings.Contains(err.Error(), "shop") {
		t.Errorf("deleting the menu's service gives %v", err)
	}
	holds(t, client.Do(http.MethodPost, "/menus/shop/phone", `{"document": `+shopWith(`Old\u0000`)+`}`), "Old")
	holds(t, saveShopDraft(client, `Edited\u0000`), `"hasDraft":true`)
	s.Apply(shopSetup("Mended"))
	holds(t, client.Get("/services/stock"), "shop")
}

func TestEveryFieldRefusesTextThatCannotBeStored(t *testing.T) {
	s := site.New(t)
	s.Apply(shopSetup("Welcome"))
	s.Gateway("north", simulator.Config{Protocol: "smpp"})
	fillWithRecords(s)
	addBillingFile(s)
	var charge string
	s.Must(s.SQL().QueryRow(t.Context(), "SELECT id::text FROM charges LIMIT 1").Scan(&charge))
	client := s.Client(auth.Admin)
	saveShopDraft(client, "Changed")

	for _, form := range []struct{ path, fields string }{
		{"/menus/shop/publish", "revision=2&note=New"},
		{"/menus/shop/testers", "msisdn=254711000001&name=Ann"},
		{"/menus/_new", "title=Quiz&from=outline&outline=Welcome%0A1.+Play"},
		{"/accounts/_new", "name=south&dialect=smpp/&address=127.0.0.1:1&login=app&password=secret&system_type=a&disabled=true"},
		{"/services/_new", "name=bank&url=http://127.0.0.1:1/a&headers=X-Key:+a"},
		{"/services/_new", "name=wallet&url=http://127.0.0.1:1&secrets=a:+b&token.url=http://127.0.0.1:1/t&token.client_id=a&token.client_secret=b&" +
			"token.scope=c&token.body=a:+b&token.headers=X-Key:+a&token.token_field=a&token.expires_field=b&token.send_as=X-Token"},
		{"/rules/_new", "name=day&amount=1&currency=KES&source=a&exempt=254711000001"},
		{"/accounts/_new", "name=west&dialect=http/&allowed_addresses=192.0.2.7&session_field=id"},
		{"/codes/_new", "code=*2%23&maintenance=Closed&routes.0.menu=shop&routes.0.accounts=north&routes.0.prefixes=254"},
		{"/settings", "timezone=UTC&country=KE&retention_days=9&unavailable=Sorry"},
		{"/tokens/_new", "name=program&role=admin"},
		{"/people/_new", "email=ann@example.com&role=admin"},
		{"/campaigns/_new", "name=News&account=north&text=Hello&numbers=254711000001"},
		{"/campaigns/pushes", "account=north&msisdn=254711000001&text=Hello&key=a&variables=a%3Db"},
		{"/charges/" + charge, "decision=credit&note=Sorry"},
	} {
		good, err := url.ParseQuery(form.fields)
		s.Must(err)
		for field := range good {
			if strings.Contains("revision from disabled numbers", field) {
				continue
			}
			for _, odd := range []string{"\x00", "\xff"} {
				values := maps.Clone(good)
				values.Set(field, good.Get(field)[:1]+odd+good.Get(field)[1:])
				if answer := client.Post(form.path, values); answer.Status != http.StatusUnprocessableEntity {
					t.Errorf("%s with %q in %s: status %d", form.path, odd, field, answer.Status)
				}
			}
		}
		if answer := client.Post(form.path, good); answer.Status >= http.StatusBadRequest {
			t.Errorf("%s with good text: status %d", form.path, answer.Status)
		}
	}
}
