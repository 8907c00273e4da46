// Package settings owns the page for the installation's settings, and for erasing a subscriber.
package settings

import (
	"fmt"
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Administer, Title: "Settings", Icon: "sliders", Routes: []page.Route{
		page.Get("/settings", auth.Administer, func(r *page.Request) error { return show(r, ui.Form{}) }),
		page.Post("/settings", auth.Administer, save),
		page.Post("/settings/erase", auth.Administer, erase),
	}}
}

func show(r *page.Request, erasure ui.Form) error {
	stored, err := r.Admin.Installation(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	return r.Show("Settings", settingsView(ui.Form{Values: url.Values{
		"timezone": {stored.Timezone}, "country": {stored.Country}, "retention_days": {strconv.Itoa(stored.RetentionDays)},
		"unavailable": {stored.Unavailable},
	}}, erasure))
}

func save(r *page.Request) error {
	form := ui.Form{Values: r.Form}
	settings := admin.Installation{
		Timezone: r.Field("timezone"), Country: r.Field("country"), RetentionDays: form.Int("retention_days"),
		Unavailable: r.Field("unavailable"),
	}
	err := form.Faults.Err()
	if err == nil {
		err = r.Admin.SaveInstallation(r.Context(), r.Actor, settings)
	}
	if form, refused := r.Refused(err); refused {
		return r.Show("Settings", settingsView(form, ui.Form{}))
	}
	if err != nil {
		return err
	}
	return r.Redirect("/settings", "Saved the settings.")
}

func erase(r *page.Request) error {
	number, err := r.Admin.Number(r.Context(), r.Field("number"))
	if err == nil && r.Field("sure") != "true" {
		err = invalid.New("sure", "tick this box to erase the subscriber")
	}
	if form, refused := r.Refused(err); refused {
		return show(r, form)
	}
	if err != nil {
		return err
	}
	// Answers that still wait in memory would otherwise be written after the erasure.
	if err := r.Node.FlushInsight(r.Context()); err != nil {
		return err
	}
	erased, err := r.Admin.EraseSubscriber(r.Context(), r.Actor, number)
	if form, refused := r.Refused(err); refused {
		return show(r, form)
	}
	if err != nil {
		return err
	}
	r.Node.Monitor.Tracer.Erase(number)
	return r.Redirect("/settings", fmt.Sprintf(
		"Sessions deleted: %d. Remembered values deleted: %d. Survey responses deleted: %d. Pushes deleted: %d. "+
			"Rows of tables deleted or made anonymous: %d. "+
			"Charges made anonymous: %d. Charges that keep the number, because their period is closed: %d.",
		erased.Sessions, erased.Notes, erased.Responses, erased.Pushes, erased.Rows, erased.Charges, erased.ChargesKept))
}
