package simulator

import (
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/ussd"
)

// request is what a submit_sm asks of the gateway.
type request struct {
	kind ussd.ReplyKind
	// last is the last message indication of a push.
	last bool
}

// submit acts on a submit_sm and sees to its response.
func (g *smppSide) submit(c *connection, pdu *smpp.PDU) {
	response := smpp.PDU{Command: smpp.SubmitSM | smpp.Response, Sequence: pdu.Sequence}
	respond := func(status uint32) {
		response.Status = status
		c.write(g.encode(&response))
	}
	if !c.sends {
		g.violation("a submit_sm on a connection that is not bound to transmit")
		respond(smpp.StatusBindState)
		return
	}
	if g.throttled() {
		respond(smpp.StatusThrottled)
		return
	}
	asked := g.request(pdu)
	s, opens := g.find(pdu, asked)
	if s == nil && !opens {
		respond(smpp.StatusTerminated)
		return
	}
	if status, problem := g.inspect(pdu, s, asked); problem != "" {
		g.refuse(s, problem)
		respond(status)
		return
	}
	if opens {
		var status uint32
		s, status = g.push(pdu)
		if s == nil {
			respond(status)
			return
		}
		if g.rules.GatewayNumbers() {
			g.rules.SetID(&response, s.wireID)
		}
	}
	// The response to a last notice is all that says that the handset took it.
	if asked.kind == ussd.Notify && asked.last || g.faults.LateResponses && (asked.kind == ussd.Ask || asked.kind == ussd.Notify) {
		s.respond = respond
	} else {
		s.respondNow(smpp.StatusTerminated)
		respond(smpp.StatusOK)
	}
	s.closing = asked.last
	if asked.kind == ussd.Release {
		g.end(s, ErrReleased)
		return
	}
	g.show(s, Screen{
		Text: g.rules.Alphabet(pdu.Coding).Decode(pdu.Text), Language: ussd.IndicatedLanguage(pdu.Language),
		Notice: asked.kind == ussd.Notify, Last: asked.kind == ussd.End || asked.kind == ussd.Notify && asked.last,
	})
}

// request reads a submit_sm's operation. Its kind is 0 if the dialect has no such one.
func (g *smppSide) request(pdu *smpp.PDU) request {
	r := &g.rules
	ends := pdu.Op == r.EndOp && (r.EndOp != r.AskOp || pdu.Info&smpp.EndBit != 0) || pdu.Op == smpp.PSSDResponse
	switch {
	case pdu.Has&smpp.HasOp == 0:
	case slices.Contains(r.ReleaseOps, pdu.Op), ends && len(r.ReleaseOps) == 0 && len(pdu.Text) == 0:
		return request{kind: ussd.Release}
	case ends:
		return request{kind: ussd.End}
	case pdu.Op == r.AskOp, pdu.Op == smpp.USSRRequestLast && r.LastMessage:
		return request{kind: ussd.Ask, last: pdu.Op != r.AskOp}
	case pdu.Op == smpp.USSNRequest, pdu.Op == smpp.USSNRequestLast && r.LastMessage:
		return request{kind: ussd.Notify, last: pdu.Op != smpp.USSNRequest}
	}
	return request{}
}

// find returns the session that a submit_sm continues, or reports that it opens one.
func (g *smppSide) find(pdu *smpp.PDU, asked request) (s *session, opens bool) {
	key, named := g.rules.Key(pdu, "")
	h := g.handsets[strings.TrimPrefix(pdu.Destination.Number, "+")]
	id := uint32(key.ID)
	switch {
	case g.rules.GatewayNumbers() && !named:
		opens = true
	case g.rules.GatewayNumbers():
		s = g.sessions.M[id]
	case h != nil && h.session != nil && named && h.session.wireID == key.ID:
		s = h.session
	case asked.kind != ussd.End && asked.kind != ussd.Release || h == nil:
		// Where the application numbers its own pushes, any new id opens one.
		opens = true
	default:
		id = h.lastSession
	}
	if s == nil && !opens && asked.kind != ussd.Release && g.endedByApplication(id) {
		g.violation("a screen in a session that the application had ended")
	}
	return s, opens
}

func (g *smppSide) push(pdu *smpp.PDU) (*session, uint32) {
	h := g.handset(strings.TrimPrefix(pdu.Destination.Number, "+"))
	if status := h.unreachable(smpp.StatusAbsent, smpp.StatusBusy, smpp.StatusUnsupported); status != 0 {
		return nil, status
	}
	if len(g.sessions.M) >= maxSessions {
		return nil, smpp.StatusQueueFull
	}
	s := g.open(h)
	s.pushed = true
	s.dial = pdu.Source.Number
	if g.rules.GatewayNumbers() {
		g.assignID(s)
	} else {
		g.readID(s, pdu)
	}
	return s, smpp.StatusOK
}

// inspect says what the protocol forbids in a submit_sm. The session is nil if it opens one.
func (g *smppSide) inspect(pdu *smpp.PDU, s *session, asked request) (status uint32, problem string) {
	if problem := g.inspectOperation(pdu, s, asked); problem != "" {
		return smpp.StatusLogic, problem
	}
	if status, problem := g.inspectAddresses(pdu, s); problem != "" {
		return status, problem
	}
	if pdu.ServiceType != g.rules.ServiceType || pdu.Schedule != "" || pdu.Validity != "" ||
		pdu.Class|pdu.Protocol|pdu.Priority|pdu.Receipt|pdu.Replace|pdu.ID != 0 {
		return smpp.StatusLogic, "a submit_sm with a wrong service_type, or a field set that USSD leaves empty"
	}
	limits := g.rules.Limits.For(ussd.IndicatedLanguage(pdu.Language))
	allowed := pdu.Coding == g.rules.Coding || pdu.Coding == smpp.CodingIA5 || pdu.Coding == g.rules.WideCoding && limits.Wide > 0
	if s != nil && s.phase1 {
		limits = smpp.Phase1Limits
		allowed = pdu.Coding == smpp.CodingIA5
	}
	if !allowed {
		return smpp.StatusAlphabet, fmt.Sprintf("a screen in data_coding %d", pdu.Coding)
	}
	if problem := inspectText(pdu.Text, g.rules.Alphabet(pdu.Coding), limits); problem != "" {
		return smpp.StatusMessageLength, problem
	}
	return smpp.StatusOK, ""
}

func (g *smppSide) inspectOperation(pdu *smpp.PDU, s *session, asked request) string {
	ends := asked.kind == ussd.End || asked.kind == ussd.Release
	_, named := g.rules.Key(pdu, "")
	switch {
	case asked.kind == 0:
		return "a submit_sm with no ussd_service_op, or one that the dialect lacks"
	case !named && (ends || !g.rules.GatewayNumbers()):
		return "a submit_sm without the parameter that names its session"
	case (pdu.Info&smpp.EndBit != 0) != (ends && g.rules.EndBit):
		return "a submit_sm whose end bit disagrees with its operation"
	case s == nil && ends:
		return "a session that opens with its end"
	case s == nil, asked.kind == ussd.Release:
		return ""
	case s.turn != application:
		return "a second screen before the handset answered the first"
	case s.hasInfo && (pdu.Has&smpp.HasInfo == 0 || pdu.Info&^smpp.EndBit != s.info):
		return "a submit_sm that does not echo the latest its_session_info"
	case s.phase1 != (pdu.Op == smpp.PSSDResponse):
		return "a reply in the wrong phase: Phase 1 takes one PSSD response and nothing else"
	case asked.last && !s.pushed:
		return "a last message indication in a session that the handset began"
	case asked.kind == ussd.End && s.pushed:
		return "a PSSR response in a session that the application began"
	}
	return ""
}

func (g *smppSide) inspectAddresses(pdu *smpp.PDU, s *session) (status uint32, problem string) {
	to := pdu.Destination
	number := strings.TrimPrefix(to.Number, "+")
	switch {
	case s == nil && (!ussd.IsDigits(number) || len(number) > maxDigits):
		return smpp.StatusDestination, "a submit_sm with neither a session nor a subscriber's number"
	case s == nil && (!slices.Contains([]byte{1, 2, 4}, to.TON) || !slices.Contains([]byte{0, 1, 3, 4, 6}, to.NPI)):
		return smpp.StatusDestination, "a push with a TON or NPI that the network cannot route"
	case s == nil:
	case g.rules.Addressing == smpp.NoAddresses:
		if to != (smpp.Address{}) || pdu.Source != (smpp.Address{}) {
			return smpp.StatusDestination, "a reply with addresses, where the dialect leaves them empty"
		}
	case number != s.handset.msisdn:
		return smpp.StatusDestination, "a reply that is not addressed to its subscriber"
	case !s.pushed && pdu.Source.Number != g.rules.SourceFor(s.dial, smpp.ShortCode(s.dial)):
		return smpp.StatusSource, "a reply with the wrong source address for the dialect"
	}
	return smpp.StatusOK, ""
}

// inspectText says why octets in an alphabet cannot be shown on one screen.
func inspectText(octets []byte, alphabet ussd.Alphabet, limits ussd.Limits) string {
	if alphabet == ussd.UCS2 {
		if len(octets)%2 == 1 || len(octets) > 2*int(limits.Wide) {
			return fmt.Sprintf("a wide screen of %d octets, where an even number up to %d fit", len(octets), 2*int(limits.Wide))
		}
		return ""
	}
	limits.Alphabet = alphabet
	switch size := limits.Measure(alphabet.Decode(octets)); {
	case size.ForcedWide != 0:
		return "a screen with a character that its alphabet lacks"
	case !size.Fits():
		return fmt.Sprintf("a screen of %d characters, where %d fit", size.Used, size.Max)
	}
	return ""
}
