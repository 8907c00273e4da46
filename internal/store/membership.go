package store

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/store/db"
)

const (
	// memberClass is the first half of the advisory lock that says a node is alive.
	memberClass int32 = 0x5354_4E44
	// MemberSilence is how long a membership may go unused before PostgreSQL takes its node for dead.
	MemberSilence = 6 * time.Second
)

// Membership is a node's place among the nodes of a database: one connection, which
// holds its locks. After any error it is lost, and must be closed.
type Membership struct {
	conn          *pgx.Conn
	q             *db.Queries
	id            int32
	bound, called locks
}

// Neighbour is another node, and what it last said of itself.
type Neighbour struct {
	ID     int32
	SeenAt time.Time
	Report []byte
	Alive  bool
}

// Join joins the nodes. Those with shared memberships can hold an account together;
// any other holds it alone. It waits until an earlier membership with this id has gone.
func (s *Store) Join(ctx context.Context, id int32, shared bool) (*Membership, error) {
	conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	membership := &Membership{conn: conn, q: db.New(conn), id: id, bound: locks{kind: "account", shared: shared}, called: locks{kind: "called account"}}
	if err := membership.q.Join(ctx, MemberSilence.String(), memberClass, id); err != nil {
		membership.Close(ctx)
		return nil, err
	}
	return membership, nil
}

// locks is a set of accounts that a membership holds in one way.
type locks struct {
	// kind goes into each lock's key, so that the sets have none in common.
	kind   string
	shared bool
	held   []string
}

func (l *locks) key(name string) int64 {
	sum := sha256.Sum256([]byte(l.kind + " " + name))
	return int64(binary.BigEndian.Uint64(sum[:]))
}

// Hold takes whichever of the accounts are free to bind, lets go of any others, and returns those that it holds.
func (s *Membership) Hold(ctx context.Context, accounts []string) ([]string, error) {
	return s.hold(ctx, &s.bound, accounts)
}

// HoldCalled is Hold for accounts whose gateway calls us. Even a shared membership holds them alone.
func (s *Membership) HoldCalled(ctx context.Context, accounts []string) ([]string, error) {
	return s.hold(ctx, &s.called, accounts)
}

func (s *Membership) hold(ctx context.Context, l *locks, accounts []string) ([]string, error) {
	unwanted := slices.DeleteFunc(slices.Clone(l.held), func(name string) bool { return slices.Contains(accounts, name) })
	missing := slices.DeleteFunc(slices.Clone(accounts), func(name string) bool { return slices.Contains(l.held, name) })
	if len(unwanted) > 0 {
		if err := s.q.Unlock(ctx, l.shared, each(unwanted, l.key)); err != nil {
			return nil, err
		}
		l.held = slices.DeleteFunc(l.held, func(name string) bool { return slices.Contains(unwanted, name) })
	}
	if len(missing) > 0 {
		taken, err := s.q.TryLocks(ctx, l.shared, each(missing, l.key))
		if err != nil {
			return nil, err
		}
		for i, name := range missing {
			if taken[i] {
				l.held = append(l.held, name)
			}
		}
	}
	return slices.Clone(l.held), nil
}

// Report stores what this node says of itself, as JSON, and returns the other nodes.
func (s *Membership) Report(ctx context.Context, report []byte) ([]Neighbour, error) {
	rows, err := s.q.TradeReports(ctx, memberClass, s.id, report)
	return each(rows, func(row db.TradeReportsRow) Neighbour { return Neighbour(row) }), err
}

// Leave closes the membership of a node that has stopped in good order.
func (s *Membership) Leave(ctx context.Context) {
	// If this fails, the node is shown as one that died.
	_ = s.q.Leave(ctx, s.id)
	s.Close(ctx)
}

// Close gives up the membership and its accounts.
func (s *Membership) Close(ctx context.Context) { _ = s.conn.Close(ctx) }

// ForgetDeadNodes deletes the reports of nodes that died an hour ago.
func (s Upkeep) ForgetDeadNodes(ctx context.Context) error { return s.q.ForgetDeadNodes(ctx) }
