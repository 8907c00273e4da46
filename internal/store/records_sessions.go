package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/engine"
)

// Session returns the record of a session.
func (s Records) Session(ctx context.Context, id uuid.UUID) (engine.Record, error) {
	row, err := s.q.Session(ctx, engine.StartOf(id), id)
	if err != nil {
		return engine.Record{}, found(err)
	}
	record := engine.Record{
		ID: row.ID, Duration: time.Duration(row.DurationMs) * time.Millisecond,
		Account: row.Account, MSISDN: row.Msisdn, Code: row.Code, Dial: row.Dial, Menu: row.Menu,
		Version: int(row.Version), Language: row.Language, Pushed: row.Pushed, Test: row.Test,
		Outcome: engine.Outcome(row.Outcome), Detail: row.Detail, Screens: int(row.Screens),
	}
	return record, json.Unmarshal([]byte(row.Transcript), &record.Transcript)
}

// EraseSessions deletes a subscriber's sessions, and returns how many there were.
func (s Records) EraseSessions(ctx context.Context, msisdn string) (int64, error) {
	return s.q.EraseSessions(ctx, msisdn)
}

// HasRecordsOf reports whether any session or charge has exactly this number.
func (s Records) HasRecordsOf(ctx context.Context, msisdn string) (bool, error) {
	return s.q.HasRecordsOf(ctx, clean(msisdn), payerOf(msisdn))
}
