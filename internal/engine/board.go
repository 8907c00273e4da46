package engine

import (
	"context"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

// Board is where nodes keep copies of their sessions and leave each other
// parcels. Its calls take effect in order. None but Flush blocks, and none runs
// its done function before it has returned.
type Board interface {
	// Self names this node. Up is false, and there are no Peers, while the board cannot be reached.
	Self() string
	Up() bool
	Peers() []Peer
	Congested() bool

	// Keep stores the copy of a session of ours, and Forget deletes it.
	Keep(c Copy, done func(Verdict))
	Forget(name string, born int64)
	// Give sends a session to a node, with a message or nil. If that node takes none, it comes back here.
	Give(node string, c Copy, message []byte, done func(Verdict))
	// Forward sends a message to the owner of a session, and Post to a node.
	Forward(name string, message []byte, done func(Verdict))
	Post(node string, message []byte)
	// Claim makes a dial this node's for a time. If it is another's, the verdict is Moved, and that node is sent the message.
	Claim(dial string, hold time.Duration, message []byte, done func(Verdict))
	// Flush waits for all earlier calls.
	Flush()
}

// Peer is another node on the board.
type Peer struct {
	Node string
	// Takes lists the accounts that it has bound, unless it is stopping.
	Takes []string
}

// Copy is a session as another node could continue it. It may hold secrets.
type Copy struct {
	// Name is the session's account and key, and Born the microsecond of its dial.
	Name    string
	Born    int64
	Content []byte
}

// Verdict is a board's answer to a call.
type Verdict uint8

// The verdicts.
const (
	Unreachable Verdict = iota
	Done
	// Unknown says that no node has a copy of that session.
	Unknown
	// Replaced says that a later dial has the session's name, and Moved that another node has the session.
	Replaced
	Moved
)

// Parcel is what one node is sent by another.
type Parcel struct {
	Kind          ParcelKind
	Copy, Message []byte
}

// ParcelKind says what a Parcel holds.
type ParcelKind uint8

// The kinds of parcel.
const (
	// Message is an event from another node's link.
	Message ParcelKind = iota + 1
	// Given is a session from its owner, perhaps with its next event. Adopted is one whose owner died.
	Given
	Adopted
	// Superseded is a session of ours whose name a later dial has taken.
	Superseded
)

// Cluster is what an engine needs to share its sessions with other nodes.
type Cluster struct {
	Board Board
	// Link finds an account's link on this node.
	Link func(account string) (ussd.Link, bool)
	// Version finds a version of a menu that is not the live one.
	Version func(ctx context.Context, name string, version int) (*menu.Program, error)
}

// Share lets the sessions of every ussd.SharedLink move between nodes. It comes before the first event.
func (e *Engine) Share(cluster Cluster) { e.cluster = cluster }

// shares reports whether a link's sessions are shared just now.
func (e *Engine) shares(link ussd.Link) bool {
	if e.cluster.Board == nil {
		return false
	}
	_, shared := link.(ussd.SharedLink)
	return shared && e.cluster.Board.Up()
}

// heir returns the node to which a node that is stopping sends a link's sessions, or "".
func (e *Engine) heir(link ussd.Link) string {
	if e.draining.Load() && e.shares(link) {
		for _, peer := range e.cluster.Board.Peers() {
			if slices.Contains(peer.Takes, link.Profile().Account) {
				return peer.Node
			}
		}
	}
	return ""
}
