package ussd

// Phase is the generation of USSD that a handset speaks.
type Phase uint8

// The phases. A Phase 1 handset sends one string and gets one reply.
const (
	Phase2 Phase = iota
	Phase1
	Phase2Plus
)

// Key tells one open dialogue from the others of its account. The adapter fills
// in whichever parts its dialect needs. Gateways reuse keys.
type Key struct {
	ID     uint64
	MSISDN string
}

// Dialogue is all that an adapter needs to address a reply. The adapter makes
// it, and the engine keeps it and hands it back with each reply.
type Dialogue struct {
	Key Key
	// Serial is set by the engine. It differs between dialogues that share a Key.
	Serial uint64
	MSISDN string
	// Dial is the string that the subscriber dialled, or the code of a push.
	Dial  string
	Phase Phase
	// Pushed marks a dialogue that we began.
	Pushed bool
	// GatewayID is the gateway's own id for a dialled dialogue, or 0 if it has none. A repeat of the dial has the same.
	GatewayID uint32
	// Echo belongs to the adapter; the engine renews it from each Input and Acknowledged event.
	Echo uint32
	// Wire and Address belong to the adapter too, and last as long as the dialogue.
	Wire    [2]uint32
	Address string
}

// Subscriber is what the network says of the person who dialled. Only MSISDN is
// always known.
type Subscriber struct {
	// MSISDN is the number as the gateway gives it, without a leading +, or made
	// international if the account names a country.
	MSISDN string `json:"msisdn"`
	IMSI   string `json:"imsi,omitempty"`
	HLR    string `json:"hlr,omitempty"`
	VLR    string `json:"vlr,omitempty"`
	// Language is the handset's language as an ISO 639-1 code.
	Language string `json:"language,omitempty"`
}

// EventKind says what happened to a dialogue.
type EventKind uint8

// The kinds of event.
const (
	// Begin is a dial. If an open dialogue has its Key, it is either a repeat of that dial or replaces that dialogue.
	Begin EventKind = iota + 1
	// Input is the answer to Ask or AskLast.
	Input
	// Accepted says that the gateway took on a push. Not every gateway says so.
	Accepted
	// Acknowledged says that the handset took a Notify, or the End of a push.
	Acknowledged
	// Released says that the handset, the network or the link ended the dialogue.
	// Nothing more may be sent in it.
	Released
)

// Event is something that a gateway reports.
type Event struct {
	Kind EventKind
	// Dialogue is whole on Begin. Other events set Key and Echo, and Serial when
	// they answer one particular reply.
	Dialogue Dialogue
	// Text is what the subscriber typed, on Input.
	Text string
	// Digest, unless it is 0, is the same for a message and its repeat, on any node.
	// Via names the connection that carried it, on a SharedLink.
	Digest, Via uint32
	// Subscriber and Limits are set on Begin.
	Subscriber Subscriber
	Limits     Limits
	// Guessed marks a Begin that may instead be an answer in a dialogue that we have lost.
	Guessed bool `json:",omitempty"`
	// Cause is set on Released.
	Cause Cause
}

// ReplyKind says what the handset does with a reply.
type ReplyKind uint8

// The kinds of reply.
const (
	// Ask shows a screen and waits for Input.
	Ask ReplyKind = iota + 1
	// Notify shows a screen and waits for Acknowledged.
	Notify
	// End shows the last screen. A dialled dialogue is over at once; a pushed one
	// is over at Acknowledged or Released.
	End
	// AskLast shows a screen of a pushed dialogue, which is over at its Input.
	AskLast
	// Release ends the dialogue without a screen.
	Release
)

// Reply is something that we say in a dialogue.
type Reply struct {
	Kind ReplyKind
	// Text has been through Limits.Prepare and fits the dialogue's Limits.
	Text string
	// Language is the text's language as an ISO 639-1 code, or empty.
	Language string
	// Cause is the reason for a Release.
	Cause Cause
	// Again marks a screen that is sent a second time, for a repeated dial. The gateway may refuse it and go on.
	Again bool
	// Secret marks a question whose answer is secret.
	Secret bool
	// Watch, unless it is nil, hears what became of the screen.
	Watch Watcher
}

// Watcher hears what became of a screen or a switch that a link has accepted. It is called
// at least once, before any Released event that a refusal causes, and must not block.
// Where a protocol confirms nothing, Taken comes first and the others may follow it.
type Watcher interface {
	Heard(Fate, Cause)
}

// Fate is what became of a screen.
type Fate uint8

// The fates.
const (
	// Taken says that the gateway has the screen, and has not refused it.
	Taken Fate = iota + 1
	// Refused says that the screen did not reach the handset.
	Refused
	// InDoubt says that the gateway may never have got it.
	InDoubt
)
