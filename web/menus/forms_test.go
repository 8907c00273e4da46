package menus_test

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/menu"
)

func TestEveryKindOfStepHasAFormAndSaves(t *testing.T) {
	s := site.NewDemo(t)
	page := s.Browser(auth.Marketer)
	page.Open("/menus/_new")
	page.Fill("Name", "All")
	page.Check("An outline")
	page.Fill("Outline", "Hello\n1. One\n2. Two\n    1. Inner")
	look(page, "outline")
	page.Click("Create menu")
	screen, outline := page.Within("#screen"), page.Within("#outline")
	screen.WaitText("Hello 1. One 2. Two")

	outline.Click("Inner")
	page.Press("Alt+ArrowLeft", "Ctrl+c", "Home", "Ctrl+v", "Home")
	screen.WaitText("2. Two 3. Inner 4. Inner")
	page.Eval(`{
		const rows = document.querySelectorAll("#outline > div"), { top } = rows[1].getBoundingClientRect();
		rows[4].dispatchEvent(new DragEvent("dragstart", { bubbles: true }));
		rows[1].dispatchEvent(new DragEvent("drop", { bubbles: true, clientY: top + 1 }));
	}`, nil)
	screen.WaitText("1. Inner 2. One")
	page.Click("Remove option 1")
	page.Click("More for option 1")
	page.Click("Add a comparison")
	page.Fill("Key", "9")
	screen.WaitText("9. One")
	look(page, "option")
	page.Fill("Search the menu", "two")
	outline.WaitNoText("One")
	outline.Click("Two")
	page.Click("Delete")
	screen.WaitNoText("Two")

	page.Fill("Search the menu", "")
	outline.Click("Inner")
	var kinds map[string]struct{ Name string }
	page.Eval(`import(document.querySelector("script[src$='builder/main.js']").src.replace("main", "kinds")).then((m) => m.kinds)`, &kinds)
	for _, kind := range menu.StepTypes() {
		page.Click("Change the kind of step")
		page.Click(kinds[kind].Name)
		page.Within(".button.kind").WaitText(kinds[kind].Name)
		page.WaitText("Draft, saved")
		page.Screenshot("builder-step-" + kind)
		draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "all")
		s.Must(err)
		if got := draft.Document.Step("screen-4").Body.Head().Type; got != kind {
			t.Errorf("choosing %s saved a step of type %s", kind, got)
		}
	}

	page.Open("/menus/bundles")
	page.Click("Translations")
	name, file := page.Download("Download CSV")
	path := filepath.Join(t.TempDir(), name)
	s.Must(os.WriteFile(path, bytes.Replace(file, []byte("Salio langu"), []byte("Salio lako"), 1), 0o600))
	page.Upload("Upload translations", path)
	page.WaitText("1 translation taken from the file")
	page.Select("Language to edit and try", "Swahili")
	screen.WaitText("2. Salio lako")
	page.Click("Settings")
	page.Click("Discard the draft")
	page.Click("Yes, discard")
	page.WaitText("Version 1, no changes")
	page.Open("/menus")
	look(page, "list")
}

func TestAFileIsImportedWholeOrRefused(t *testing.T) {
	s := site.NewDemo(t)
	marketer := s.Client(auth.Marketer)
	bring := func(file string) site.Response {
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		s.Must(form.WriteField("from", "file"))
		part, err := form.CreateFormFile("file", "menu.yaml")
		s.Must(err)
		_, err = part.Write([]byte(file))
		s.Must(err)
		s.Must(form.Close())
		return marketer.Do(http.MethodPost, "/menus/_new", body.String(), "Content-Type", form.FormDataContentType())
	}
	exported := marketer.Get("/menus/bundles/export").Body
	again := marketer.Get(bring(exported).Header.Get("Location") + "/export").Body
	if want := strings.Replace(exported, "name: bundles", "name: bundle-shop", 1); again != want {
		t.Errorf("the round trip gave\n%s", again)
	}
	for _, file := range []string{"", "PK\x03\x04\x00", exported + "colour: red\n"} {
		if answer := bring(file); answer.Status != http.StatusUnprocessableEntity {
			t.Errorf("%.20q gave status %d", file, answer.Status)
		}
	}
	cut := bring("format: 1\nname: a\nstart: a\nsteps:\n  a:\n    type: end\n    text: Dial #1 now\n")
	if page := marketer.Get(cut.Header.Get("Location")).Body; !strings.Contains(page, "Check line 7") {
		t.Error("a text that a comment cut short went unmentioned")
	}
}
