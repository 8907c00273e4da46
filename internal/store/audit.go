package store

import (
	"context"
	"encoding/json"

	"github.com/starhash/starhash/internal/store/db"
)

// AuditEntry says who did what.
type AuditEntry struct {
	Actor string
	// Action is a verb in the past, Kind a noun such as "account", and Subject its name.
	Action, Kind, Subject string
	// Before and After are nil where there was, or is, nothing. They hold no secret.
	Before, After json.RawMessage
}

// AddAuditEntry appends to the audit log.
func (s *Store) AddAuditEntry(ctx context.Context, e AuditEntry) error {
	return s.q.AddAuditEntry(ctx, db.AddAuditEntryParams{
		Actor: e.Actor, Action: e.Action, Kind: e.Kind, Subject: clean(e.Subject), Before: e.Before, After: e.After,
	})
}
