package bind

import (
	"errors"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
)

// Adapter speaks a protocol over the connections of one account.
type Adapter interface {
	// Roles names the connections to keep, such as transmitter and receiver.
	Roles() []string
	// Attach starts the protocol on a new connection for Roles()[slot].
	Attach(slot int, conn *wire.Conn, health *Health) Peer
	// SilenceAdvice says what to check when the gateway does not answer a bind.
	SilenceAdvice() string
	// Tick runs the adapter's timers. Calls do not overlap.
	Tick(now time.Time)
	// Flushed reports that nothing is left that should precede an unbind.
	Flushed() bool
	// Close reports the end of what is still waiting, after the last Lost and Tick.
	Close()
}

// Peer is the protocol on one connection.
type Peer interface {
	wire.Reader
	Bind()
	Ping()
	Unbind()
	// Lost is called once, after the last Handle.
	Lost()
}

// Errors with which a Peer ends its connection in good order.
var (
	ErrUnbound     = errors.New("we unbound")
	ErrPeerUnbound = errors.New("the gateway unbound")
)

// ErrNoAnswer is a bind that the gateway met with silence, or by closing the connection.
var ErrNoAnswer = errors.New("the gateway did not answer the bind")

// RefusedError is a gateway's refusal of our bind.
type RefusedError struct{ Words string }

func (e RefusedError) Error() string { return "the gateway refused the bind: " + e.Words }

// MismatchError says that the gateway uses another dialect or byte order than the account's.
type MismatchError struct{ Words string }

func (e MismatchError) Error() string { return e.Words }
