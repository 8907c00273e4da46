package admin

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu/diff"
)

// Search returns a page of sessions, the newest first, without their transcripts.
func (a Sessions) Search(ctx context.Context, by auth.Actor, filter SessionFilter, skip, most int) ([]engine.Record, error) {
	if !maySearch(by, filter) {
		return nil, auth.ErrForbidden
	}
	records, err := a.store.Records.SearchSessions(ctx, filter, skip, most)
	return allFor(by, records, SessionFor), err
}

// maySearch keeps a search by number from those who see numbers masked, since it would reveal them.
func maySearch(by auth.Actor, filter SessionFilter) bool {
	revealing := filter.MSISDN != "" || filter.Detail != "" && !filter.HideNumbers
	return by.Can(auth.ViewSessions) && (!revealing || by.Can(auth.SeeNumbers))
}

// Get returns a session with its transcript.
func (a Sessions) Get(ctx context.Context, by auth.Actor, id uuid.UUID) (engine.Record, error) {
	if !by.Can(auth.ViewSessions) {
		return engine.Record{}, auth.ErrForbidden
	}
	record, err := a.store.Records.Session(ctx, id)
	return SessionFor(by, record), err
}

// SessionDetails is a session with what its page shows beside it.
type SessionDetails struct {
	engine.Record
	// Charges are as they stand now. The transcript has them as they stood before any late answer or settlement.
	Charges []billing.Charge
	// StepNames has what the builder calls each step, if the session's version is still stored.
	StepNames map[string]string
}

// Details returns a session with its charges and the names of its steps.
func (a Sessions) Details(ctx context.Context, by auth.Actor, id uuid.UUID) (SessionDetails, error) {
	if !by.Can(auth.ViewSessions) {
		return SessionDetails{}, auth.ErrForbidden
	}
	record, err := a.store.Records.Session(ctx, id)
	if err != nil {
		return SessionDetails{}, err
	}
	details := SessionDetails{Record: SessionFor(by, record)}
	if details.Charges, err = a.chargesOf(ctx, by, record); err != nil || record.Version == 0 {
		return details, err
	}
	doc, err := a.store.Insight.PublishedDocument(ctx, record.Menu, record.Version)
	if doc != nil {
		details.StepNames = diff.Names(doc)
	}
	return details, err
}

func (a Sessions) chargesOf(ctx context.Context, by auth.Actor, record engine.Record) (found []billing.Charge, err error) {
	if record.MSISDN == "" || !slices.ContainsFunc(record.Transcript, func(e engine.Entry) bool { return e.Kind == engine.Charged }) {
		return nil, nil
	}
	// The margin is for nodes whose clocks differ.
	const margin = time.Minute
	began := engine.StartOf(record.ID)
	filter := ChargeFilter{MSISDN: record.MSISDN, Period: Period{From: began.Add(-margin), Until: began.Add(record.Duration + margin)}}
	err = a.store.Ledger.EachCharge(ctx, filter, func(charge billing.Charge) error {
		if charge.Session == record.ID && charge.Entry == billing.ChargeEntry {
			charge.MSISDN = numberFor(by, charge.MSISDN)
			found = append(found, charge)
		}
		return nil
	})
	return found, err
}
