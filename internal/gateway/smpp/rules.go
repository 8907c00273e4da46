package smpp

import (
	"bytes"
	"strings"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// The values of data_coding that mean the same everywhere.
const (
	CodingIA5    = 1
	codingLatin1 = 3
	codingOctets = 4
	CodingUCS2   = 8
	// The last two are GSM's own schemes, which some gateways pass through.
	codingGSMOctets = 0x44
	codingGSMUCS2   = 0x48
)

// Phase1Limits is the room in the one reply that a Phase 1 handset gets.
var Phase1Limits = ussd.Limits{Alphabet: ussd.ASCII, Octets: 200, Septets: 255}

// Rules is an account's dialect with its overrides, ready for use on either side of a link.
type Rules struct {
	Session                       Session
	Addressing                    Addressing
	BeginOps, InputOps, HangUpOps []Op
	AskOp, EndOp                  Op
	// ReleaseOps has one operation, or none.
	ReleaseOps []Op

	HangUpBit, EndBit, LastMessage bool
	ServiceType                    string
	// Coding and WideCoding label the text that we send.
	Coding, WideCoding byte
	Limits             ussd.Limits

	alphabet ussd.Alphabet
	country  string
}

// NewRules reads the values of Settings.
func NewRules(v setting.Values) Rules {
	ops := func(key string) []Op {
		parsed, _ := parseOps(v[key])
		return parsed
	}
	r := Rules{
		Session: Session(v["session"]), Addressing: Addressing(v["addresses"]),
		BeginOps: ops("begin_ops"), InputOps: ops("input_ops"), HangUpOps: ops("hangup_ops"),
		AskOp: Op(v.Int("ask_op")), EndOp: Op(v.Int("end_op")), ReleaseOps: ops("release_op"),
		HangUpBit: v.On("hangup_bit"), EndBit: v.On("end_bit"), LastMessage: v.On("last_message"),
		Coding: byte(v.Int("data_coding")), WideCoding: byte(v.Int("wide_coding")),
		alphabet: setting.Alphabets[v["alphabet"]], country: v["country"],
	}
	if v["service_type"] != none {
		r.ServiceType = v["service_type"]
	}
	octets := uint8(v.Int("screen_octets"))
	if r.Coding == codingOctets {
		// Eight-bit text is not packed on the air, so 160 is all that fits.
		octets = min(octets, 160)
	}
	r.Limits = ussd.Limits{Alphabet: r.Alphabet(r.Coding), Octets: octets, Septets: 182, Tagged: v.On("language_indicator")}
	if r.WideCoding != 0 {
		r.Limits.Wide = min(octets/2, 80)
	}
	return r
}

// Alphabet says what a data_coding means.
func (r *Rules) Alphabet(coding byte) ussd.Alphabet {
	switch coding {
	case CodingIA5:
		return ussd.ASCII
	case codingLatin1, codingOctets, codingGSMOctets:
		return ussd.Latin1
	case CodingUCS2, codingGSMUCS2:
		return ussd.UCS2
	}
	return r.alphabet
}

// Text decodes a message's text, without the NUL that some gateways end it with.
func (r *Rules) Text(p *PDU) string {
	alphabet := r.Alphabet(p.Coding)
	octets := p.Text
	if alphabet == ussd.UCS2 && len(octets)%2 == 1 {
		octets = bytes.TrimSuffix(octets, []byte{0})
	}
	return wire.WithoutNUL(alphabet.Decode(octets))
}

// Typed decodes a dial or an answer, whose data_coding may be wrong.
func (r *Rules) Typed(p *PDU) string { return r.Alphabet(p.Coding).DecodeTyped(p.Text) }

// SetText encodes text into buffer, as UCS-2 if the narrow alphabet cannot carry it.
func (r *Rules) SetText(p *PDU, buffer []byte, text string, phase ussd.Phase) {
	switch {
	case phase == ussd.Phase1:
		p.Coding = CodingIA5
	case r.WideCoding == 0 || r.Limits.Alphabet.Carries(text):
		p.Coding = r.Coding
	default:
		p.Coding = r.WideCoding
	}
	p.Text = r.Alphabet(p.Coding).Append(buffer[:0], text)
}

// GatewayNumbers reports whether the gateway gives a push its id, in submit_sm_resp.
func (r *Rules) GatewayNumbers() bool { return r.Session == ByID || r.Session == ByNumberAndID }

// Key names the session of a message to or from number. It fails if the message
// lacks the dialect's parameter.
func (r *Rules) Key(p *PDU, number string) (ussd.Key, bool) {
	switch r.Session {
	case ByID:
		return ussd.Key{ID: uint64(p.SessionID)}, p.Has&HasSessionID != 0
	case ByNumberAndID:
		return ussd.Key{ID: uint64(p.SessionID), MSISDN: number}, p.Has&HasSessionID != 0
	case ByInfoOctet:
		return ussd.Key{ID: uint64(p.Info >> 8), MSISDN: number}, p.Has&HasInfo != 0
	case ByInfoBits:
		return ussd.Key{ID: uint64(p.Info >> 1), MSISDN: number}, p.Has&HasInfo != 0
	case ByReference:
		return ussd.Key{ID: uint64(p.Reference), MSISDN: number}, p.Has&HasReference != 0
	default:
		return ussd.Key{MSISDN: number}, true
	}
}

// SetID puts as much of id in a message as the dialect's parameter holds. An
// its_session_info that is there already is kept, because it holds a sequence number too.
func (r *Rules) SetID(p *PDU, id uint64) {
	switch {
	case r.GatewayNumbers():
		p.Has |= HasSessionID
		p.SessionID = uint32(id)
	case r.Session == ByReference:
		p.Has |= HasReference
		p.Reference = uint16(id)
	case p.Has&HasInfo != 0:
	case r.Session == ByInfoOctet:
		p.Has |= HasInfo
		p.Info = uint16(id << 8)
	case r.Session == ByInfoBits:
		p.Has |= HasInfo
		p.Info = uint16(id << 1)
	}
}

// SourceFor gives our address in a dialogue that began with a dial string, sent to an address.
func (r *Rules) SourceFor(dial, sentTo string) string {
	switch r.Addressing {
	case Swapped:
		return sentTo
	case FromShortCode:
		return ShortCode(dial)
	case FromDialString:
		if len(dial) <= maxAddress && wire.Printable(dial) {
			return dial
		}
		// The field cannot hold all of it, so it holds the service's own code.
		if parsed, err := ussd.ParseDial(dial); err == nil && len(parsed.Preamble)+len(parsed.Parts[0]) < maxAddress {
			return parsed.Preamble + parsed.Parts[0] + "#"
		}
	case NoAddresses, DestinationOnly:
	}
	return ""
}

// ShortCode gives the digits that open a dial string, as many as an address holds.
func ShortCode(dial string) string {
	dial = strings.TrimLeft(dial, "*# ")
	end := 0
	for end < min(len(dial), maxAddress) && dial[end] >= '0' && dial[end] <= '9' {
		end++
	}
	return dial[:end]
}
