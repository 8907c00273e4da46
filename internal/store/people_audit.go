package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/store/db"
)

// AuditEntry says who did what.
type AuditEntry struct {
	// Time is set by the database.
	Time  time.Time
	Actor string
	// Action is a verb in the past, Kind a noun such as "account", and Subject its name.
	Action, Kind, Subject string
	// Before and After are nil where there was, or is, nothing. They hold no secret.
	Before, After json.RawMessage
}

// AddAuditEntry appends to the audit log.
func (tx *Tx) AddAuditEntry(ctx context.Context, e AuditEntry) error {
	return tx.q.AddAuditEntry(ctx, db.AddAuditEntryParams{
		Actor: e.Actor, Action: e.Action, Kind: e.Kind, Subject: clean(e.Subject), Before: e.Before, After: e.After,
	})
}

// AuditFilter selects entries. Actor is part of the actor's name, and Words of
// the action, kind and subject together; case does not matter.
type AuditFilter struct {
	Period       Period
	Actor, Words string
}

// SearchAudit returns a page of the audit log, the newest entry first.
func (s People) SearchAudit(ctx context.Context, filter AuditFilter, skip, most int) ([]AuditEntry, error) {
	rows, err := db.New(s.searches).SearchAudit(ctx, db.SearchAuditParams{
		Since: filter.Period.From, Until: filter.Period.end(), Actor: clean(filter.Actor), Words: clean(filter.Words),
		Skip: int32(skip), Most: int32(most),
	})
	return each(rows, func(row db.AuditLog) AuditEntry {
		return AuditEntry{row.Time, row.Actor, row.Action, row.Kind, row.Subject, row.Before, row.After}
	}), err
}
