package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	changeChannel = "starhash_changes"
	// quietLimit is how long a listener trusts a silent connection.
	quietLimit = 10 * time.Second
)

// AnnounceChange tells every node, once the transaction commits, to load its
// configuration again.
func (tx *Tx) AnnounceChange(ctx context.Context) error {
	return tx.q.AnnounceChange(ctx, changeChannel)
}

// WatchChanges calls changed as soon as it is listening, since changes may have
// been missed until then, and again after each AnnounceChange. It returns when
// ctx ends, the connection fails or changed does.
func (s *Store) WatchChanges(ctx context.Context, changed func() error) error {
	return listen(ctx, s.pool, changeChannel, func(*pgx.Conn) error { return changed() }, func(string) error { return changed() })
}

// listen calls begin once it is listening to a channel, and then heard with each notification's payload.
func listen(ctx context.Context, pool *pgxpool.Pool, channel string, begin func(*pgx.Conn) error, heard func(string) error) error {
	conn, err := pgx.ConnectConfig(ctx, pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	if _, err := conn.Exec(ctx, "LISTEN "+channel); err != nil {
		return err
	}
	for err = begin(conn); err == nil; {
		var payload string
		if payload, err = awaitNotification(ctx, conn); err == nil {
			err = heard(payload)
		}
	}
	return err
}

func awaitNotification(ctx context.Context, conn *pgx.Conn) (payload string, err error) {
	for {
		waiting, cancel := context.WithTimeout(ctx, quietLimit)
		notification, err := conn.WaitForNotification(waiting)
		cancel()
		if notification != nil {
			return notification.Payload, nil
		}
		if !errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil {
			return "", err
		}
		pinging, cancel := context.WithTimeout(ctx, quietLimit)
		err = conn.Ping(pinging)
		cancel()
		if err != nil {
			return "", err
		}
	}
}
