package menus

import (
	"cmp"
	"fmt"
	"io"
	"net/url"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/outline"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const maxFileProblems = 10

func showNew(r *page.Request) error {
	return newForm(r, ui.Form{Values: url.Values{"from": {cmp.Or(r.Field("from"), "blank")}, "copy": {r.Field("copy")}}})
}

func newForm(r *page.Request, form ui.Form) error {
	menus, err := r.Admin.Menus.Summaries(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	var copies []ui.Choice
	for _, m := range menus {
		copies = append(copies, ui.Choice{Value: m.Name, Label: m.Title})
	}
	return r.ShowPage(ui.Page{Title: "New menu", Styles: styles}, newView(form, copies))
}

func create(r *page.Request) error {
	start := withoutTemplate
	if r.Field("from") == "template" {
		start = fromTemplate
	}
	doc, notice, err := start(r)
	if form, refused := r.Refused(err); refused {
		return newForm(r, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(doc.Name), notice)
}

func withoutTemplate(r *page.Request) (*menu.Document, string, error) {
	doc, notice, err := startingPoint(r)
	if err != nil {
		return nil, "", err
	}
	return doc, notice, createMenu(r, doc)
}

func createMenu(r *page.Request, doc *menu.Document) error {
	doc.Title = cmp.Or(r.Field("title"), doc.Title, doc.Name)
	return r.Admin.Menus.Create(r.Context(), r.Actor, doc)
}

func startingPoint(r *page.Request) (doc *menu.Document, notice string, err error) {
	switch r.Field("from") {
	case "outline":
		if err := invalid.Text("outline", r.Form.Get("outline")); err != nil {
			return nil, "", err
		}
		doc, err = outline.Read(r.Form.Get("outline"), r.Field("title"))
		return doc, "", err
	case "copy":
		draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Field("copy"))
		if err != nil {
			return nil, "", err
		}
		draft.Document.Title = "Copy of " + draft.Title
		return draft.Document, "", nil
	case "file":
		return fromFile(r)
	}
	welcome := &menu.Choice{Common: menu.Common{Type: "choice"}, Text: menu.Text{"": r.Field("title")}, Save: "choice"}
	return &menu.Document{Format: menu.Format, Start: "welcome", Steps: menu.Steps{{ID: "welcome", Body: welcome}}}, "", nil
}

func upload(r *page.Request) ([]byte, error) {
	file, _, err := r.FormFile("file")
	if err != nil {
		return nil, invalid.New("file", "choose a file")
	}
	defer file.Close()
	return io.ReadAll(file)
}

// fromFile refuses a file of which anything would be lost. Other faults can be mended in the builder.
func fromFile(r *page.Request) (*menu.Document, string, error) {
	data, err := upload(r)
	if err != nil {
		return nil, "", err
	}
	doc, problems := menu.Parse(data)
	if len(problems) == 0 && doc.Format != menu.Format {
		return nil, "", invalid.New("file", "this is not a menu file of format %d", menu.Format)
	}
	if len(problems) > 0 {
		var faults invalid.Fields
		faults.Add("file", "this cannot be read as a menu")
		for _, problem := range problems[:min(len(problems), maxFileProblems)] {
			faults.Add("", "line %d: %s", max(problem.Line, 1), problem.Message)
		}
		return nil, "", faults
	}
	notice, err := fileOnlyWarning(doc)
	return doc, notice, err
}

// fileOnlyWarning returns the first warning that the builder would not find again, such as a text cut short by a comment.
func fileOnlyWarning(doc *menu.Document) (string, error) {
	written, err := doc.YAML()
	if err != nil {
		return "", err
	}
	_, lasting := check.CheckFile(written, nil)
	known := map[string]bool{}
	for _, problem := range lasting {
		known[problem.Step+" "+problem.Field] = true
	}
	for _, problem := range check.Check(doc, nil) {
		if !known[problem.Step+" "+problem.Field] {
			return fmt.Sprintf("The menu is imported. Check line %d of the file: %s.", problem.Line, problem.Message), nil
		}
	}
	return "", nil
}
