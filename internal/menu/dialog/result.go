package dialog

import (
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// Kind says what the caller does with a Result.
type Kind uint8

// The kinds of result.
const (
	// Ask shows the screen, and steps with what is typed.
	Ask Kind = iota + 1
	// Notice shows the screen, and steps once the handset has taken it.
	Notice
	// Last shows the screen, and the dialogue is over.
	Last
	// Refuse ends a dialogue with Env.OneReply that would need a second screen.
	Refuse
	// DoCharge, DoCall and DoForward carry out the effect, and step with its outcome.
	DoCharge
	DoCall
	DoForward
	// DoSwitch hands the dialogue over, which ends it, or steps with Failed.
	DoSwitch
	// DoTable carries out a request to a table, and steps with its outcome.
	DoTable
)

var kindNames = [...]string{"", "ask", "notice", "last", "refuse", "charge", "call", "forward", "switch", "table"}

func (k Kind) String() string { return kindNames[k] }

// IsEffect reports whether the result is an effect to carry out.
func (k Kind) IsEffect() bool { return k >= DoCharge }

// Result is a screen or an effect. Only the part that its Kind names is set.
type Result struct {
	Kind Kind
	// Menu and Step say where the dialogue is. Step is empty for the offer to resume.
	Menu, Step string
	Screen     Screen
	Charge     *Charge
	Call       *Call
	Forward    *Forward
	Switch     *ussd.Switch
	Table      *TableRequest
	// DeliveryFailed is set from when a step after a paid charge takes its failed
	// path or meets a Mistake, up to and including the next screen or paid charge.
	DeliveryFailed bool
	// Understood says that what was typed was an answer or a navigation key. If not, see State.Redact.
	Understood bool
	// NextPage says that the subscriber is still reading the same screen, and has not turned back.
	NextPage bool
	// Withheld marks the built-in apology of a push that came to a charge or a change before it was answered.
	Withheld bool
	// Stopped marks the apology of a dialogue that Env.Meter has stopped. To go on instead, give the same
	// input to a copy of the state from before.
	Stopped bool
}

// Screen is what the handset shows.
type Screen struct {
	// Text has been through Prepare, and fits Env.Limits.
	Text string
	// Masked is the form to record if the text shows a secret, and otherwise empty.
	Masked   string
	Language string
	// Secret says that the answer must not be recorded.
	Secret bool
	// Ending marks every page of a last screen: leaving here is not giving up.
	Ending bool
	// Repeated marks a notice that has been shown already since the last key press.
	Repeated bool
	// CallFollows marks every page of a notice that stands between a charge and a call, a record or a claim.
	CallFollows bool
}

// Public returns the text as it may be recorded.
func (s Screen) Public() string {
	if s.Masked != "" {
		return s.Masked
	}
	return s.Text
}

// Charge asks for a payment.
type Charge struct {
	Rule string
	// Price is the total, by the price that this dialogue has shown, or else the present one.
	Price Price
	// Item is spelt as in the price list. It is empty for the rule's own amount.
	Item     string
	Quantity int

	terms purchase
}

// String names the rule, what is bought, and the total.
func (c *Charge) String() string {
	what := c.Rule
	if c.Item != "" {
		what += " " + c.Item
	}
	if c.Quantity > 1 {
		what += " x " + strconv.Itoa(c.Quantity)
	}
	return what + " " + c.Price.Currency + " " + c.Price.Amount()
}

// Call asks for an HTTP request.
type Call struct {
	Service, Method string
	// Path is escaped, and PublicPath is the form of it that may be recorded.
	Path, PublicPath string
	Query            url.Values
	// Body is nil, or encoded as ContentType says.
	Body        []byte
	ContentType string
	// Changes forbids sending the request twice.
	Changes bool
	// Last marks a call after a charge that no call, record or claim which changes something will follow.
	Last bool
	// WantsReply is set if the menu saves the reply, and WantsError if it saves the body of a refusal.
	WantsReply, WantsError bool
	// XML marks a call whose encoding is xml, with or without a body.
	XML bool
	// Trial marks a test of the bare address, where only a 401 says anything about the token.
	Trial bool
	// Private marks a call that carries a secret input.
	Private bool
	Headers map[string]string
	// Hidden holds the values that were made from the service's secrets. They are taken out of the reply.
	Hidden []string
	// Sample and SampleError are the author's stand-ins for the reply and for a refusal.
	Sample, SampleError any
	// Outline shows where an XML reply has lists and text. It may be nil.
	Outline any
	// Charges is for the caller to fill with the ids of the charges that paid for the call.
	Charges []string
}

// Forward asks for the next screen of an application written for Africa's Talking.
type Forward struct {
	Service, Path string
	// Form holds the fields to POST.
	Form url.Values
	// Sample is the author's stand-in for the reply, or empty.
	Sample string
	// Charges is as in Call.
	Charges []string
}

// TableRequest asks for a table to be read or written.
type TableRequest struct {
	table.Request
	// Last is as in Call.
	Last bool
	// Private marks a request whose Where holds a secret.
	Private bool
}

// EventKind says what an Event reports.
type EventKind uint8

// The kinds of event.
const (
	// Reached is a screen arrived at, also one that a long dial then answers. Its
	// further pages, and asking again, are not.
	Reached EventKind = iota + 1
	// Chose is an option: Name is its field, such as options.2 or list, or a
	// language's code, and Value is its key.
	Chose
	// Invalid is an answer that did not fit.
	Invalid
	// Saved is an answer or a set step's value, in the variable Name. Secret values
	// and replies of services have no event.
	Saved
	// Armed is a split putting the subscriber into a group, which Name names.
	Armed
	// Remembered is a Value to keep under Name in Memory.Values; nil removes it.
	Remembered
	// LanguageChosen is the language Name, to keep in Memory.Language.
	LanguageChosen
	// OptedOut is the subscriber asking for no more pushes.
	OptedOut
	// Resumed is the subscriber continuing an earlier dialogue.
	Resumed
	// Mistake is a fault of the menu, which Name describes for its author.
	Mistake
	// Dear is the step that did most of the work of a turn that took DearWork or more.
	Dear
	// Unsold is a charge step whose item or quantity cannot be charged. Name says why.
	Unsold
)

var eventNames = [...]string{"", "reached", "chose", "invalid", "saved", "armed", "remembered", "language", "opted-out", "resumed", "mistake", "dear", "unsold"}

func (k EventKind) String() string { return eventNames[k] }

// Event is something that happened at a step. It never holds a secret.
type Event struct {
	Kind       EventKind
	Menu, Step string
	Name       string
	// Value is a value as package formula has them; formula.Text shows it.
	Value any
}
