package codes

import (
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// draft is a code in its editor.
type draft struct {
	ui.Form
	// existing is empty for a code that is being added.
	existing string
	menus    []ui.Choice
	// unreachable is known only while the form holds what is stored.
	unreachable map[int]string
}

func draftOf(r *page.Request, form ui.Form) (draft, error) {
	menus, err := r.MenuChoices()
	return draft{Form: form, existing: r.Param("code"), menus: append([]ui.Choice{{Label: "Choose a menu"}}, menus...)}, err
}

func add(r *page.Request) error {
	d, err := draftOf(r, formOf(routing.Code{Routes: []routing.Route{{}}}))
	if err != nil {
		return err
	}
	return r.Show("New code", addView(d))
}

// editAgain answers the editor with itself.
func editAgain(r *page.Request, form ui.Form) error {
	d, err := draftOf(r, form)
	if err != nil {
		return err
	}
	return r.Fragment(editor(d))
}

func show(r *page.Request) error {
	code, err := admin.Codes.Get(r.Context(), r.Admin, r.Actor, r.Param("code"))
	if err != nil {
		return err
	}
	d, err := draftOf(r, formOf(code))
	if err != nil {
		return err
	}
	d.unreachable = code.Unreachable()
	return r.Show(code.Code, codeView(d))
}

func save(r *page.Request) error {
	if existing := r.Param("code"); existing != "" {
		r.Form.Set("code", existing)
	}
	form := ui.Form{Values: r.Form}
	code := codeOf(&form)
	err := form.Faults.Err()
	if err == nil && r.Field("arrange") != "" {
		code.Routes = arranged(code.Routes, r.Field("arrange"))
		return editAgain(r, formOf(code))
	}
	if dial, unreadable := ussd.ParseDial(code.Code); unreadable == nil {
		code.Code = dial.String()
	}
	if err == nil {
		err = page.Save(r, admin.Codes, code)
	}
	if form, refused := r.Refused(err); refused {
		return editAgain(r, form)
	}
	if err != nil {
		return err
	}
	if err := r.Node.Reload(r.Context()); err != nil {
		return err
	}
	return r.Redirect(pathOf(code.Code), "Saved "+code.Code+". It is live.")
}

// arranged carries out a button of the editor: "add", "up 2" or "remove 2".
func arranged(routes []routing.Route, action string) []routing.Route {
	verb, number, _ := strings.Cut(action, " ")
	i, _ := strconv.Atoi(number)
	switch {
	case verb == "add":
		return append(routes, routing.Route{})
	case i < 0 || i >= len(routes):
	case verb == "remove":
		return slices.Delete(routes, i, i+1)
	case verb == "up" && i > 0:
		routes[i-1], routes[i] = routes[i], routes[i-1]
	}
	return routes
}
