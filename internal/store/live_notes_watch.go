package store

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/engine"
)

// notesChannel carries the numbers of subscribers who have got notes, a line each.
const notesChannel = "starhash_notes"

// WatchNotes implements engine.Memories.
func (s Live) WatchNotes(ctx context.Context, listener engine.Listener) error {
	return listen(ctx, s.pool, notesChannel,
		func(conn *pgx.Conn) error { return listNoted(ctx, conn, listener) },
		func(numbers string) error { return listener.Add(strings.Split(numbers, "\n")) })
}

func listNoted(ctx context.Context, conn *pgx.Conn, listener engine.Listener) error {
	var count int
	if err := conn.QueryRow(ctx, "SELECT count(*) FROM subscriber_notes WHERE kind <> 'opt-out'").Scan(&count); err != nil {
		return err
	}
	listener.Begin(count)
	rows, _ := conn.Query(ctx, "SELECT msisdn FROM subscriber_notes WHERE kind <> 'opt-out'")
	number := make([]string, 1)
	_, err := pgx.ForEachRow(rows, []any{&number[0]}, func() error { return listener.Add(number) })
	if err == nil {
		listener.Complete()
	}
	return err
}
