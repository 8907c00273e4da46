package api

import (
	"io"
	"net/http"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/web/page"
)

// charge has the columns of the export, and how far its delivery call got.
type charge struct {
	ID       uuid.UUID `json:"id"`
	Time     time.Time `json:"time"`
	MSISDN   string    `json:"msisdn"`
	Account  string    `json:"account"`
	Code     string    `json:"code"`
	Menu     string    `json:"menu"`
	Rule     string    `json:"rule"`
	Amount   string    `json:"amount"`
	Currency string    `json:"currency"`

	Status   billing.Status      `json:"status"`
	Type     ussd.ChargeType     `json:"type"`
	Source   string              `json:"source"`
	Detail   string              `json:"detail"`
	Delivery billing.Delivery    `json:"delivery"`
	Session  uuid.UUID           `json:"session"`
	Location ussd.ChargeLocation `json:"location"`
	Entry    billing.Entry       `json:"entry"`
	Corrects uuid.UUID           `json:"corrects,omitzero"`
	Author   string              `json:"author,omitempty"`
	Progress billing.Progress    `json:"progress,omitempty"`
	Item     string              `json:"item,omitempty"`
	Quantity int                 `json:"quantity,omitempty"`
}

func chargeOf(c billing.Charge) charge {
	return charge{
		c.ID, c.Time.UTC(), c.MSISDN, c.Account, c.Code, c.Menu, c.Rule, c.Price.Decimal(), c.Price.Currency,
		c.Status, c.Type, c.Source, c.Detail, c.Delivery, c.Session, c.Location, c.Entry, c.Corrects, c.Author, c.Progress,
		c.Item, c.Quantity,
	}
}

func init() {
	filters := slices.Concat(periodParameters, dialParameters, []parameter{
		{Name: "rule", Description: "A charging rule's name."},
		{"status", "What became of the charge.", oneOf(billing.Statuses...)},
	})
	closed := parameter{Name: "period", Description: "A closed period, such as 2026-11, whose file never changes. It takes no other filter."}
	register(endpoint{
		ID: "listCharges", Method: http.MethodGet, Path: "/charges", Summary: "Search the ledger, the newest record first.",
		Need: auth.ViewCharges, Query: slices.Concat(filters, pagingParameters),
		Answers: answers{http.StatusOK: reflect.TypeFor[list[charge]]()}, Handle: listCharges,
	}, endpoint{
		ID: "exportCharges", Method: http.MethodGet, Path: "/charges/export", Summary: "Export the ledger, the oldest record first.",
		Need: auth.ViewCharges, Query: slices.Concat(filters, []parameter{closed, formatParameter}),
		Answers: answers{http.StatusOK: reflect.TypeFor[spreadsheet]()}, Handle: export("charges", chargeFilter, writeCharges),
	}, endpoint{
		ID: "getCharge", Method: http.MethodGet, Path: "/charges/{id}", Summary: "Read one record of the ledger.",
		Need: auth.ViewCharges, Answers: answers{http.StatusOK: reflect.TypeFor[charge]()}, Handle: getCharge,
	})
	describe[billing.Status](oneOf(billing.Statuses...))
	describe[billing.Progress](oneOf(billing.NotCalled, billing.CallUnanswered, billing.CallRefused, billing.CallSucceeded, billing.PartlyDelivered))
}

func chargeFilter(r *page.Request) (admin.ChargeFilter, error) {
	filter, err := r.Admin.Ledger.Filter(r.Context(), r.Actor, admin.ChargeSearch{
		From: r.Field("from"), To: r.Field("to"), Number: r.Field("msisdn"), Account: r.Field("account"),
		Code: r.Field("code"), Rule: r.Field("rule"), Status: r.Field("status"), Period: r.Field("period"),
	})
	return filter, asMSISDN(err)
}

func listCharges(r *page.Request) error {
	filter, err := chargeFilter(r)
	if err != nil {
		return err
	}
	return sendPage(r, func(skip, most int) ([]charge, error) {
		charges, err := r.Admin.Ledger.Search(r.Context(), r.Actor, filter, skip, most)
		endNow(r)
		return convert(charges, chargeOf), err
	})
}

func getCharge(r *page.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	stored, err := r.Admin.Ledger.Charge(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, chargeOf(stored))
}

func writeCharges(r *page.Request, filter admin.ChargeFilter, options sheet.Options, w io.Writer) error {
	return r.Admin.Ledger.Export(r.Context(), r.Actor, filter, options, w)
}
