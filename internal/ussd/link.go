package ussd

import (
	"errors"
	"time"
)

// Errors of a Link. Each means that nothing was sent.
var (
	ErrLinkDown    = errors.New("the gateway is not bound")
	ErrLinkFull    = errors.New("the queue to the gateway is full")
	ErrUnsupported = errors.New("this gateway cannot do that")
	ErrClosed      = errors.New("the dialogue is over")
	ErrTooLong     = errors.New("the text does not fit the gateway's screen")
	ErrOutOfTurn   = errors.New("the handset has not answered the last screen yet")
	ErrNumber      = errors.New("a subscriber's number is 1 to 20 digits")
	ErrNoPush      = errors.New("an HTTP account cannot push, because its aggregator only calls us when a subscriber dials")
	// ErrChargeOpen refuses a charge while an earlier one of the dialogue has no
	// answer: the two answers could not be told apart.
	ErrChargeOpen = errors.New("an earlier charge of this dialogue has no answer yet")
)

// Handler receives what gateways report.
type Handler interface {
	// Handle may run on a connection's reader, so it must not block. It may call
	// the link. The link holds no lock while it calls Handle.
	Handle(link Link, event Event)
}

// Link is one account's gateway, whatever its protocol and however many
// connections it has. Its methods never block, and never call the Handler or a
// charge's answer function before they return.
type Link interface {
	// Profile describes the account. The caller does not change it.
	Profile() *Profile
	// Congested reports that replies are backing up, so new dials should be refused.
	Congested() bool
	// Room is the size of a push's screen, after whatever the protocol adds to its text.
	Room(code string) (Limits, error)
	// Open prepares a dialogue that we begin; the first Send opens it on the wire.
	Open(msisdn, code string) (Dialogue, Limits, error)
	// Send queues a reply.
	Send(d Dialogue, r Reply) error
	// Switch hands a dialogue to another service; it is then over for us.
	Switch(d Dialogue, to Switch) error
	// Charge sends a charge, once. Unless it returns an error, answer is called
	// with the gateway's verdict, or with ChargeUnknown when the response time-out
	// passes or the link is lost. After ChargeUnknown it is called once more if a
	// late verdict arrives. Answer must not block.
	Charge(d Dialogue, c Charge, answer func(ChargeAnswer)) error
}

// SharedLink is a link whose dialled dialogues may go on over any node's connections.
type SharedLink interface {
	Link
	// Enter and Leave tell of a dialogue that has come from another node, or has gone to one.
	Enter(Key)
	Leave(Key)
	// Has reports whether the connection of an Event's Via is one of this link's, and is still bound.
	Has(via uint32) bool
	// Offer gives the link an event that reached another node, and reports whether it
	// is for a push of this link's. Unlike other methods, it then calls the Handler.
	Offer(Event) bool
}

// Profile is what the engine needs to know of an account.
type Profile struct {
	Account string
	// CanCharge and CanSwitch say whether the protocol has those messages.
	CanCharge bool
	CanSwitch bool
	// ConfirmsScreens says that the gateway answers each screen, so that no other fate follows Taken.
	ConfirmsScreens bool
	// IdleTimeout is how long a subscriber has to answer a screen.
	IdleTimeout time.Duration
	// ReplyTimeout is how long the gateway waits for our next screen.
	ReplyTimeout time.Duration
	// Phase1Refusal is shown to a Phase 1 handset whose dial reaches no last screen.
	Phase1Refusal string
	// NetworkCode is the network's MCC and MNC, for applications that ask for it.
	NetworkCode string
}

// Switch names the service that takes over a dialogue.
type Switch struct {
	// Code is the target service code, such as *456#.
	Code string
	// Text is handed to the target service.
	Text string
	// Local asks the gateway that we are bound to, not its central office, to switch.
	Local bool
	// Watch, unless it is nil, hears what became of the switch.
	Watch Watcher `json:"-"`
}
