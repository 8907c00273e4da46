package menus

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/diff"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// review is what someone weighs before publishing.
type review struct {
	admin.Draft
	Live             admin.MenuVersion
	Changes          []diff.Change
	Errors, Warnings int
	// Unpriced is the one warning that costs subscribers money, so it is not left in a count.
	Unpriced bool
}

func showPublish(r *page.Request) error { return publishForm(r, ui.Form{}) }

func publishForm(r *page.Request, form ui.Form) (err error) {
	var v review
	if v.Draft, err = r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name")); err != nil {
		return err
	}
	if v.Version > 0 {
		if v.Live, err = r.Admin.Menus.Version(r.Context(), r.Actor, v.Name, v.Version); err != nil {
			return err
		}
	}
	if v.Changes, err = diff.Describe(v.Live.Document, v.Document); err != nil {
		return err
	}
	offered, err := catalog(r)
	if err != nil {
		return err
	}
	problems := check.Check(v.Document, offered)
	v.Errors = len(problems.Errors())
	v.Warnings = len(problems) - v.Errors
	v.Unpriced = slices.ContainsFunc(problems, func(p menu.Problem) bool { return p.Severity == menu.Warning && p.Field == "rule" })
	return r.ShowPage(ui.Page{Title: "Publish " + v.Title, Styles: styles}, publishView(v, form))
}

func publish(r *page.Request) error {
	p := admin.DraftPublication{Menu: r.Param("name"), Revision: revisionOf(r), Note: r.Field("note")}
	var err error
	if r.Field("when") == "later" {
		if p.At, err = calendar.Parse("2006-01-02T15:04", r.Field("at"), r.Zone()); err != nil {
			err = invalid.New("at", "choose a date and a time")
		}
	}
	if err == nil {
		err = r.Admin.Menus.PublishDraft(r.Context(), r.Actor, p)
	}
	if form, refused := r.Refused(inWords(err)); refused {
		return publishForm(r, form)
	}
	switch {
	case err != nil:
		return err
	case p.At.IsZero():
		return published(r)
	}
	return r.Redirect(pathOf(p.Menu, "history"), "The publication is scheduled.")
}

func revisionOf(r *page.Request) int64 {
	revision, _ := strconv.ParseInt(r.Field("revision"), 10, 64)
	return revision
}

// inWords turns the refusals that are not about a field into ones that a form can show.
func inWords(err error) error {
	if problems, ok := errors.AsType[menu.Problems](err); ok {
		return invalid.New("", "this cannot go live until its problems are mended in the builder. The first is: %s", problems[0].Message)
	}
	if errors.Is(err, admin.ErrDraftChanged) {
		return invalid.New("", "the menu changed while you were reading; look at this page again, then repeat what you did")
	}
	return err
}

// published waits for this node to take up the new version, so that a dial right after it gets it.
func published(r *page.Request) error {
	if err := r.Node.Reload(r.Context()); err != nil {
		return err
	}
	live, err := r.Admin.Menus.LiveVersion(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(live.Menu, "history"), fmt.Sprintf("Version %d of %s is published.", live.Version, live.Title))
}

func cancelSchedule(r *page.Request) error {
	if err := r.Admin.Menus.CancelSchedule(r.Context(), r.Actor, r.Param("name")); err != nil {
		return err
	}
	return r.Redirect(pathOf(r.Param("name"), "history"), "Nothing is scheduled now.")
}
