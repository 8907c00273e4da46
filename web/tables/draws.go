package tables

import (
	"fmt"
	"slices"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// drawing is what the page of draws shows.
type drawing struct {
	form ui.Form
	past []admin.Draw
	// matching is the number of rows that the form's filter gives, or -1 if it is refused.
	matching   int64
	searchable []string
	canEdit    bool
	// subscriber is the column that says whose a row is, if there is one.
	subscriber string
}

func showDraws(r *page.Request, t admin.TableSummary, form ui.Form) (err error) {
	d := drawing{form: form, matching: t.Rows, searchable: searchable(r, t.Definition), canEdit: r.Actor.Can(auth.EditMenus)}
	if d.past, err = r.Admin.Tables.Draws(r.Context(), r.Actor, t.Name); err != nil {
		return err
	}
	claims := hasClaims(r, t)
	if len(form.Values) == 0 && claims {
		form.Values.Set("claimed", "yes")
	}
	d.subscriber = subscriberColumn(t.Definition, claims && form.Values.Get("claimed") != "no")
	if !form.Values.Has("one_per") {
		form.Values.Set("one_per", d.subscriber)
	}
	if !form.Values.Has("winners") {
		form.Values.Set("winners", "1")
		form.Values.Set("name", fmt.Sprintf("Draw %d", len(d.past)+1))
	}
	if search := searchOf(r); narrows(search) {
		d.matching, err = r.Admin.Tables.CountRows(r.Context(), r.Actor, t.Name, search)
	}
	if err == nil {
		return render(r, t.Name, drawsView(t, d))
	}
	return again(r, err, func(form ui.Form) error {
		d.form = form
		d.matching = -1
		return render(r, t.Name, drawsView(t, d))
	})
}

func subscriberColumn(t table.Definition, claims bool) string {
	if claims {
		return table.ClaimedBy
	}
	for _, column := range t.Columns {
		if column.Type == table.Phone {
			return column.Name
		}
	}
	return ""
}

// hasClaims picks the filter that the form opens with, since a code that nobody has used should not win.
// It says no if it cannot tell.
func hasClaims(r *page.Request, t admin.TableSummary) bool {
	found, err := r.Admin.Tables.Rows(r.Context(), r.Actor, t.Name, admin.RowSearch{Claimed: "yes", Limit: 1})
	return err == nil && len(found.Rows) > 0
}

func draw(r *page.Request, t admin.TableSummary) error {
	form := ui.Form{Values: r.Form}
	if r.Field("count") != "" {
		return showDraws(r, t, form)
	}
	terms := admin.DrawTerms{
		Name: r.Field("name"), Winners: wholeNumber(&form, "winners"), Search: searchOf(r),
		OnePer: r.Field("one_per"), SkipWinners: r.Field("skip_winners") == "true",
	}
	var result admin.Draw
	err := form.Faults.Err()
	if err == nil {
		result, err = r.Admin.Tables.Draw(r.Context(), r.Actor, t.Name, terms)
	}
	if err != nil {
		return again(r, err, formPage(showDraws).of(r, t), "name", "winners", "one_per")
	}
	return r.Redirect(pathOf(t.Name, "draws", result.ID), "")
}

func showDraw(r *page.Request, t admin.TableSummary) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	draws, err := r.Admin.Tables.Draws(r.Context(), r.Actor, t.Name)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(draws, func(d admin.Draw) bool { return d.ID == id })
	if i < 0 {
		return admin.ErrNotFound
	}
	return render(r, draws[i].Name, drawView(t, draws[i], r.Actor.Can(auth.SeeNumbers)))
}
