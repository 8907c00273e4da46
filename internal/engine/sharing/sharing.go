// Package sharing owns the terms on which nodes share sessions. engine.Cluster
// uses a Store, and package redis provides one.
package sharing

import "time"

// Store is where nodes keep copies of their sessions and send each other
// envelopes. Its calls take effect in order. None but Flush blocks, and none runs
// its done function before it has returned.
type Store interface {
	// Self names this node. Up is false, and there are no Peers, while the store cannot be reached.
	Self() string
	Up() bool
	Peers() []Peer
	Congested() bool

	// Keep stores the copy of a session of ours, and Forget deletes it.
	Keep(c Copy, done func(Result))
	Forget(name string, dialledAt int64)
	// Give sends a session to a node, with a message or nil. If that node takes none, it comes back here.
	Give(node string, c Copy, message []byte, done func(Result))
	// Forward sends a message to the owner of a session, and Post to a node.
	Forward(name string, message []byte, done func(Result))
	Post(node string, message []byte)
	// Claim makes a dial this node's for a time. If it is another's, the result is Moved, and that node is sent the message.
	Claim(dial string, hold time.Duration, message []byte, done func(Result))
	// Flush waits for all earlier calls.
	Flush()
}

// Peer is another node that uses the store.
type Peer struct {
	Node string
	// Accounts lists the accounts that it has bound, unless it is stopping.
	Accounts []string
}

// Copy is a session as another node could continue it. It may hold secrets.
type Copy struct {
	// Name is the session's account and key, and DialledAt the microsecond of its dial.
	Name      string
	DialledAt int64
	Content   []byte
}

// Result is a store's answer to a call.
type Result uint8

// The results.
const (
	Unreachable Result = iota
	Done
	// Unknown says that no node has a copy of that session.
	Unknown
	// Replaced says that a later dial has the session's name, and Moved that another node has the session.
	Replaced
	Moved
)

// Envelope is what one node is sent by another.
type Envelope struct {
	Kind          EnvelopeKind
	Copy, Message []byte
}

// EnvelopeKind says what an Envelope holds.
type EnvelopeKind uint8

// The kinds of envelope.
const (
	// Message is an event from another node's link.
	Message EnvelopeKind = iota + 1
	// Given is a session from its owner, perhaps with its next event. Adopted is one whose owner died.
	Given
	Adopted
	// Superseded is a session of ours whose name a later dial has taken.
	Superseded
)
