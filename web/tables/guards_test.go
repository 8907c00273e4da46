package tables_test

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

const finder = `{format: 1, tables: [{name: clinics, key: code, columns: {code: text, town: text}}], menus: [{format: 1, name: finder, start: pick, steps: {
		pick: {type: choice, text: Town, list: {table: clinics, distinct: town, next: bye}}, bye: {type: end, text: Bye}}}]}`

func load(s *site.Site, name, file string) {
	_, err := s.Admin.Tables.ImportFile(s.T.Context(), auth.CommandLine, name, strings.NewReader(file), admin.ImportTerms{})
	s.Must(err)
}

func holds(t *testing.T, response site.Response, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(response.Body), text) {
			t.Errorf("the answer, with status %d, lacks %q:\n%s", response.Status, text, response.Body)
		}
	}
}

func TestWhatALiveMenuUsesIsNamedAndKept(t *testing.T) {
	s := newSite(t)
	load(s, "clinics", "code,town\n01,Voi")
	s.Apply(finder)
	client := s.Client(auth.Marketer)
	holds(t, client.Get("/tables"), `href="/menus/finder"`)
	holds(t, client.Get("/tables/clinics/settings"), "first take it out of <a", "Used by <a")
	for _, path := range []string{"/tables/clinics/delete", "/tables/clinics/columns/town/delete"} {
		response := client.Post(path, nil)
		_, alert, _ := strings.Cut(response.Body, `role="alert"`)
		alert, _, _ = strings.Cut(alert, "</div>")
		if response.Status != http.StatusUnprocessableEntity || !strings.Contains(alert, "finder") {
			t.Errorf("%s gives %d and %s", path, response.Status, alert)
		}
	}
	holds(t, client.Get("/tables/clinics"), "Voi")
}

func TestAnEditKeepsAVoteThatCameMeanwhile(t *testing.T) {
	s := newSite(t)
	load(s, "votes", "nominee,song,votes\nAnn,Halo,5")
	s.Must(s.Admin.Tables.EditRow(t.Context(), auth.CommandLine, "votes", 1, nil, map[string]string{"votes": "6"}))
	client := s.Client(auth.Marketer)
	client.Post("/tables/votes/rows/1", url.Values{"cell.song": {"Hello"}, "shown.song": {"Halo"}, "cell.votes": {"5"}, "shown.votes": {"5"}})
	holds(t, client.Get("/tables/votes/export.csv"), "Ann,Hello,6")
}

func TestRefusalsSayWhyAndKeepWhatWasTyped(t *testing.T) {
	s := newSite(t)
	load(s, "clinics", "code,beds\n01,4")
	client := s.Client(auth.Marketer)
	holds(t, client.Post("/tables/_new", url.Values{"pasted": {"code\nA1"}}), "give the table a name", "code\nA1")
	holds(t, client.Post("/tables/_new", url.Values{"pasted": {"code\nA1"}, "name": {"clinics"}}), "called clinics already")
	holds(t, client.Post("/tables/_new", url.Values{"name": {"more"}}), "choose a file, or paste rows")
	holds(t, client.Post("/tables/_empty", url.Values{"name": {"more"}, "columns": {"a, A"}, "keyed": {"true"}}), "two columns have this name", "a, A")
	holds(t, client.Post("/tables/_codes", url.Values{"name": {"more"}, "count": {"20000000"}}), "from 1 to 10,000,000")
	holds(t, client.Post("/tables/clinics/rows/_new", url.Values{"cell.code": {"01"}}), `aria-invalid="true"`)
	holds(t, client.Get("/tables/clinics?column=beds&is=many"), `"many" is not a number`)
	holds(t, client.Get("/tables/clinics?order=gone"), `no column "gone"`)
	holds(t, client.Get("/tables/clinics/draws?column=gone&is=1"), `no column "gone"`)

	client.Post("/tables/_new", url.Values{"pasted": {"%PDF-1.7"}, "name": {"report"}})
	imports, err := s.Admin.Tables.Imports(t.Context(), auth.CommandLine, "report")
	s.Must(err)
	holds(t, client.Get(fmt.Sprint("/tables/_uploads/", imports[0].ID)), "this is a PDF")
}
