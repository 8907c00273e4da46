package store

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/engine"
)

const (
	// usualRowSize is in bytes, for a session of three screens.
	usualRowSize = 600
	// sharedFrom is a batch so large that records are gathering. It goes down two
	// connections, because one of PostgreSQL's processes stores fewer than an engine can end.
	sharedFrom      = 8000
	uniqueViolation = "23505"
	sessionColumns  = " (started_at, id, duration_ms, version, screens, pushed, test, account, msisdn, code, dial, menu, language, outcome, detail, transcript)"
)

// AddSessions stores the records of sessions that have ended. Of two records
// with one id the first stays, so it may be repeated.
func (s Live) AddSessions(ctx context.Context, records []*engine.Record) error {
	return s.partitions.mending(func() error { return s.addSessions(ctx, records) })
}

func (s Live) addSessions(ctx context.Context, records []*engine.Record) error {
	if err := makeRoom(ctx, s.partitions, sessionsByDay, records, func(r *engine.Record) time.Time { return engine.StartOf(r.ID) }); err != nil {
		return err
	}
	if len(records) < sharedFrom {
		return s.copySessions(ctx, records)
	}
	half := len(records) / 2
	other := make(chan error, 1)
	go func() { other <- s.copySessions(ctx, records[half:]) }()
	return errors.Join(s.copySessions(ctx, records[:half]), <-other)
}

func (s Live) copySessions(ctx context.Context, records []*engine.Record) error {
	rows := newCopyRows()
	rows.data = slices.Grow(rows.data, len(records)*usualRowSize)
	for _, r := range records {
		rows.session(r)
	}
	err := s.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		err := rows.into(ctx, conn.Conn().PgConn(), "sessions"+sessionColumns)
		if failure, ok := errors.AsType[*pgconn.PgError](err); !ok || failure.Code != uniqueViolation {
			return err
		}
		// An earlier attempt went through, or another node has recorded one of them.
		return pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error {
			if _, err := tx.Exec(ctx, "CREATE TEMPORARY TABLE repeated (LIKE sessions) ON COMMIT DROP"); err != nil {
				return err
			}
			if err := rows.into(ctx, tx.Conn().PgConn(), "repeated"+sessionColumns); err != nil {
				return err
			}
			_, err := tx.Exec(ctx, "INSERT INTO sessions SELECT * FROM repeated ON CONFLICT DO NOTHING")
			return err
		})
	})
	if err == nil {
		// After a failure, the driver may still be reading them.
		rows.free()
	}
	return err
}

func (c *copyRows) session(r *engine.Record) {
	c.row(16)
	c.time(engine.StartOf(r.ID))
	c.uuid(r.ID)
	c.int32(int(r.Duration.Milliseconds()))
	c.int32(r.Version)
	c.int32(r.Screens)
	c.bool(r.Pushed)
	c.bool(r.Test)
	for _, text := range [...]string{r.Account, clean(r.MSISDN), r.Code, clean(r.Dial), r.Menu, r.Language, string(r.Outcome), clean(r.Detail)} {
		c.text(text)
	}
	c.written(func(out []byte) []byte { return appendTranscript(out, r.Transcript) })
}

// appendTranscript writes what encoding/json would.
func appendTranscript(out []byte, entries []engine.Entry) []byte {
	out = append(out, '[')
	for i := range entries {
		e := &entries[i]
		if i > 0 {
			out = append(out, ',')
		}
		out = strconv.AppendUint(append(out, `{"at":`...), uint64(e.At), 10)
		out = appendJSONString(append(out, `,"kind":`...), e.Kind.String())
		if e.Step != "" {
			out = appendJSONString(append(out, `,"step":`...), e.Step)
		}
		out = append(appendJSONString(append(out, `,"text":`...), e.Text), '}')
	}
	return append(out, ']')
}
