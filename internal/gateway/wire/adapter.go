package wire

import (
	"errors"
	"time"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// TickEvery is how often an adapter's Tick is called. It stands in for a timer per session.
const TickEvery = 20 * time.Millisecond

// MaxSessions bounds each of an adapter's tables of open dialogues.
const MaxSessions = 4_000_000

// ForgetAfter is how long an adapter keeps a silent dialogue that nobody closed.
// It is longer than any timer of an account or a menu.
const ForgetAfter = 90 * time.Minute

// Options is what an adapter is made from.
type Options struct {
	Account, Dialect, Login, Password string
	Values                            setting.Values
	Handler                           ussd.Handler
	Tap                               *Tap
}

// Adapter is one account's protocol.
type Adapter interface {
	ussd.Link
	// Roles names the connections to keep, such as transmitter and receiver.
	Roles() []string
	// Attach starts the protocol on a new connection for Roles()[slot].
	Attach(slot int, conn *Conn, health *Health) Peer
	// Tick runs the adapter's timers. Calls do not overlap.
	Tick(now time.Time)
	// Flushed reports that nothing is left that should precede an unbind.
	Flushed() bool
	// Close reports the end of what is still waiting, after the last Lost and Tick.
	Close()
}

// Peer is the protocol on one connection.
type Peer interface {
	Reader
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

// RefusedError is a gateway's refusal of our bind.
type RefusedError struct{ Words string }

func (e RefusedError) Error() string { return "the gateway refused the bind: " + e.Words }

// MismatchError says that the gateway speaks otherwise than the account is set to.
type MismatchError struct{ Words string }

func (e MismatchError) Error() string { return e.Words }
