package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/store/db"
)

const uniqueViolation = "23505"

// AddSessions stores the records of sessions that have ended, all or none. It
// may be repeated with the same records.
func (s *Store) AddSessions(ctx context.Context, records []*engine.Record) error {
	rows := make([]db.AddSessionsParams, len(records))
	for i, r := range records {
		transcript, err := json.Marshal(r.Transcript)
		if err != nil {
			return err
		}
		rows[i] = db.AddSessionsParams{
			StartedAt: engine.StartOf(r.ID), ID: r.ID, DurationMs: int32(r.Duration.Milliseconds()),
			Version: int32(r.Version), Screens: int32(r.Screens), Pushed: r.Pushed, Test: r.Test,
			Account: r.Account, Msisdn: clean(r.MSISDN), Code: r.Code, Dial: clean(r.Dial), Menu: r.Menu,
			Language: r.Language, Outcome: string(r.Outcome), Detail: clean(r.Detail), Transcript: transcript,
		}
	}
	started := func(row db.AddSessionsParams) time.Time { return row.StartedAt }
	if err := makeRoom(ctx, s, sessionsByDay, rows, started); err != nil {
		return err
	}
	_, err := db.New(s.traffic).AddSessions(ctx, rows)
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok && failure.Code == uniqueViolation {
		// An earlier attempt went through, though its answer was lost.
		return nil
	}
	return err
}

// Session returns the record of a session.
func (s *Store) Session(ctx context.Context, id uuid.UUID) (engine.Record, error) {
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
	return record, json.Unmarshal(row.Transcript, &record.Transcript)
}

// EraseSessions deletes a subscriber's sessions, and returns how many there were.
func (s *Store) EraseSessions(ctx context.Context, msisdn string) (int64, error) {
	return s.q.EraseSessions(ctx, msisdn)
}
