package charges

import (
	"errors"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func chargeOf(r *page.Request) (billing.Charge, error) {
	id, err := uuid.Parse(r.Param("id"))
	if err != nil {
		return billing.Charge{}, admin.ErrNotFound
	}
	return r.Admin.Ledger.Charge(r.Context(), r.Actor, id)
}

func show(r *page.Request) error { return showWith(r, ui.Form{}) }

func showWith(r *page.Request, form ui.Form) error {
	charge, err := chargeOf(r)
	if err != nil {
		return err
	}
	if charge.Entry != billing.ChargeEntry {
		return r.Redirect("/charges/"+charge.Corrects.String(), "")
	}
	corrections, err := r.Admin.Ledger.Corrections(r.Context(), r.Actor, charge.ID)
	if err != nil {
		return err
	}
	// Charges outlive sessions, and a crash leaves a charge without one.
	_, err = r.Admin.Sessions.Get(r.Context(), r.Actor, charge.Session)
	if err != nil && !errors.Is(err, admin.ErrNotFound) {
		return err
	}
	return r.Show("Charge", showView(charge, corrections, err == nil, form))
}

func correct(r *page.Request) error {
	charge, err := chargeOf(r)
	if err != nil {
		return err
	}
	err = r.Admin.Ledger.Correct(r.Context(), r.Actor, charge.ID, billing.Decision(r.Field("decision")), r.Field("note"))
	if form, refused := r.Refused(err); refused {
		return showWith(r, form)
	} else if err != nil {
		return err
	}
	return r.Redirect("/charges/"+charge.ID.String(), "The correction is in the ledger.")
}
