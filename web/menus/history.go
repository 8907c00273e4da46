package menus

import (
	"errors"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/menu/diff"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// standing is where a menu is live, what it has been, and what is planned for it.
type standing struct {
	admin.MenuSummary
	Versions []admin.MenuVersion
	Paging   *ui.Paging
	Schedule admin.Schedule
	// Planned is what the schedule changes, and LeftOut what has changed in the draft since.
	Planned, LeftOut  []diff.Change
	Testers           []admin.Tester
	MayEdit, MayRoute bool
}

func showHistory(r *page.Request) error { return history(r, ui.Form{}) }

func history(r *page.Request, form ui.Form) (err error) {
	s := standing{Paging: ui.PagingOf(r.URL), MayEdit: r.Actor.Can(auth.EditMenus), MayRoute: r.Actor.Can(auth.ManageNetwork)}
	if s.MenuSummary, err = r.Admin.Menus.Summary(r.Context(), r.Actor, r.Param("name")); err != nil {
		return err
	}
	if s.Versions, err = r.Admin.Menus.History(r.Context(), r.Actor, s.Name, s.Paging.Skip(), s.Paging.Most()); err != nil {
		return err
	}
	s.Versions = ui.Shown(s.Paging, s.Versions)
	if err := s.readSchedule(r); err != nil {
		return err
	}
	if s.Testers, err = r.Admin.Menus.Testers(r.Context(), r.Actor, s.Name); err != nil {
		return err
	}
	return r.ShowPage(ui.Page{Title: s.Title, Styles: styles}, historyView(s, form))
}

func (s *standing) readSchedule(r *page.Request) (err error) {
	if s.Schedule, err = r.Admin.Menus.Schedule(r.Context(), r.Actor, s.Name); err != nil || s.Schedule.Document == nil {
		return err
	}
	live, err := r.Admin.Menus.Document(r.Context(), r.Actor, s.Name, 0)
	if err != nil {
		return err
	}
	if s.Planned, err = diff.Describe(live, s.Schedule.Document); err != nil || !s.HasDraft {
		return err
	}
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, s.Name)
	if err == nil {
		s.LeftOut, err = diff.Describe(s.Schedule.Document, draft.Document)
	}
	return err
}

// past is one version, with what it changed and what restoring it would.
type past struct {
	admin.MenuVersion
	Now            admin.MenuSummary
	Made, Restores []diff.Change
	// File is the whole version, for those who cannot open the builder.
	File    string
	MayEdit bool
}

func versionOf(r *page.Request) int {
	number, _ := strconv.ParseInt(r.Param("version"), 10, 32)
	return int(number)
}

func showVersion(r *page.Request) error { return version(r, ui.Form{}) }

func version(r *page.Request, form ui.Form) (err error) {
	ctx := r.Context()
	name := r.Param("name")
	p := past{MayEdit: r.Actor.Can(auth.EditMenus)}
	if p.MenuVersion, err = r.Admin.Menus.Version(ctx, r.Actor, name, versionOf(r)); err != nil {
		return err
	}
	if p.Now, err = r.Admin.Menus.Summary(ctx, r.Actor, name); err != nil {
		return err
	}
	before, err := r.Admin.Menus.Version(ctx, r.Actor, name, p.Version-1)
	if err != nil && !errors.Is(err, admin.ErrNotFound) {
		return err
	}
	live, err := r.Admin.Menus.Version(ctx, r.Actor, name, p.Now.Version)
	if err != nil {
		return err
	}
	if p.Made, err = diff.Describe(before.Document, p.Document); err != nil {
		return err
	}
	if p.Restores, err = diff.Describe(live.Document, p.Document); err != nil {
		return err
	}
	if !p.MayEdit {
		file, err := p.Document.YAML()
		if err != nil {
			return err
		}
		p.File = string(file)
	}
	return r.ShowPage(ui.Page{Title: p.Title, Styles: styles}, versionView(p, form))
}

func restore(r *page.Request) error {
	live, _ := strconv.Atoi(r.Field("live"))
	err := r.Admin.Menus.Restore(r.Context(), r.Actor, r.Param("name"), versionOf(r), live)
	if form, refused := r.Refused(inWords(err)); refused {
		return version(r, form)
	}
	if err != nil {
		return err
	}
	return published(r)
}

func resetDraft(r *page.Request) error {
	err := r.Admin.Menus.ResetDraft(r.Context(), r.Actor, r.Param("name"), revisionOf(r), versionOf(r))
	if form, refused := r.Refused(inWords(err)); refused {
		return version(r, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(r.Param("name")), "")
}

func addTester(r *page.Request) error {
	err := r.Admin.Menus.AddTester(r.Context(), r.Actor, r.Param("name"), admin.Tester{MSISDN: r.Field("msisdn"), Name: r.Field("name")})
	if form, refused := r.Refused(err); refused {
		return history(r, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(r.Param("name"), "history"), "That number now gets the draft.")
}

func removeTester(r *page.Request) error {
	if err := r.Admin.Menus.RemoveTester(r.Context(), r.Actor, r.Param("name"), r.Field("number")); err != nil {
		return err
	}
	return r.Redirect(pathOf(r.Param("name"), "history"), "That number now gets the live version.")
}
