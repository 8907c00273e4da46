package sessions

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu/diff"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
)

func show(r *page.Request) error {
	id, err := uuid.Parse(r.Param("id"))
	if err != nil || id.Version() != 7 {
		return store.ErrNotFound
	}
	record, err := r.Store.Session(r.Context(), id)
	if err != nil {
		return err
	}
	paid, err := chargesOf(r, record)
	if err != nil {
		return err
	}
	steps, err := stepNames(r, record)
	if err != nil {
		return err
	}
	return r.Show("Session", sessionView(r.Actor, admin.SessionFor(r.Actor, record), paid, steps))
}

// chargesOf gives a session's charges as they stand now. Its transcript has them
// only as they stood then, before any late answer or settlement.
func chargesOf(r *page.Request, record engine.Record) (found []billing.Charge, err error) {
	if record.MSISDN == "" || !slices.ContainsFunc(record.Transcript, func(e engine.Entry) bool { return e.Kind == engine.Charged }) {
		return nil, nil
	}
	// The margin is for nodes whose clocks differ.
	const margin = time.Minute
	began := engine.StartOf(record.ID)
	filter := store.ChargeFilter{MSISDN: record.MSISDN, Period: store.Period{From: began.Add(-margin), Until: began.Add(record.Duration + margin)}}
	err = r.Store.EachCharge(r.Context(), filter, func(charge billing.Charge) error {
		if charge.Session == record.ID && charge.Entry == billing.ChargeEntry {
			found = append(found, charge)
		}
		return nil
	})
	return found, err
}

// stepNames gives what the builder calls the steps of a session's version, if that is still stored.
func stepNames(r *page.Request, record engine.Record) (map[string]string, error) {
	if record.Version == 0 {
		return map[string]string{}, nil
	}
	doc, err := r.Store.PublishedDocument(r.Context(), record.Menu, record.Version)
	if doc == nil {
		return map[string]string{}, err
	}
	return diff.Names(doc), err
}
