package gateway_test

import (
	"testing"

	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/ussd"
)

func (c *socket) giveID(to smpp.PDU, id uint32) {
	c.send(smpp.PDU{Command: smpp.SubmitSM | smpp.Response, Sequence: to.Sequence, Has: smpp.HasSessionID, SessionID: id})
}

func TestAnAnswerOvertakesThePushesID(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"connections": "2"})
	a, b := s.bindSMPP(), s.bindSMPP()
	dialled := s.dialSMPP(a, 5)
	pushes := map[string]ussd.Dialogue{"71": s.push("71", ussd.Ask, "Renew?"), "72": s.push("72", ussd.Ask, "Renew?")}
	onA, onB := a.pdu(smpp.SubmitSM), b.pdu(smpp.SubmitSM)
	equal(t, outline(onA), "op 2, >"+onA.Destination.Number)
	equal(t, [2]byte{onA.Destination.TON, onA.Destination.NPI}, [2]byte{1, 1})

	b.deliver(comverse(0, 18, "early"))
	b.deliver(comverse(5, 18, "dialled"))
	s.hear(&dialled, ussd.Input, "dialled")
	a.giveID(onA, 0)
	d := pushes[onA.Destination.Number]
	s.hear(&d, ussd.Accepted, "")
	s.hear(&d, ussd.Input, "early")
	s.say(d, ussd.AskLast, "Sure?")
	equal(t, outline(b.pdu(smpp.SubmitSM)), "op 130, >, id 0")
	a.deliver(comverse(0, 146, "1"))
	s.hear(&d, ussd.Input, "1")
	a.quietSMPP()

	// The other push has no id yet, so its release has to wait for one.
	s.say(pushes[onB.Destination.Number], ussd.Release, "")
	b.quietSMPP()
	must(t, s.listener.Close())
	must(t, a.Close())
	s.reach("degraded")
	b.giveID(onB, 9)
	equal(t, outline(b.pdu(smpp.SubmitSM)), "op 128, >, id 9")
}

func TestAMessageForNoPushIsPassedOn(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	d := s.push(number, ussd.End, "Notice")
	submit := g.pdu(smpp.SubmitSM)
	equal(t, submit.Op, 131)
	g.deliver(comverse(3, 18, "stray"))
	g.giveID(submit, 4)
	kinds := map[ussd.Key]ussd.EventKind{}
	for range 3 {
		event := receive(t, s.events)
		kinds[event.Dialogue.Key] = max(kinds[event.Dialogue.Key], event.Kind)
	}
	equal(t, kinds[d.Key], ussd.Acknowledged)
	equal(t, kinds[ussd.Key{ID: 3}], ussd.Input)
}

func TestAnIDPassesBetweenDialsAndPushes(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	forgotten := s.dialSMPP(g, 5)
	d := s.push(number, ussd.Ask, "Renew?")
	g.giveID(g.pdu(smpp.SubmitSM), 5)
	s.hear(&forgotten, ussd.Released, "")
	g.deliver(comverse(5, 1, "*123#"))
	s.hear(&d, ussd.Released, "")
	dialled := s.expect(ussd.Begin).Dialogue
	g.deliver(comverse(5, 18, "1"))
	s.hear(&dialled, ussd.Input, "1")
}

func TestAPushWithNoResponseEnds(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"submit_timeout": "50ms"})
	s.bindSMPP()
	d := s.push(number, ussd.Ask, "Renew?")
	equal(t, s.hear(&d, ussd.Released, "").Cause.Reason, ussd.TimedOut)

	s = startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	d = s.push(number, ussd.Ask, "Renew?")
	g.pdu(smpp.SubmitSM)
	must(t, g.Close())
	equal(t, s.hear(&d, ussd.Released, "").Cause.Reason, ussd.LinkLost)
	s.bindSMPP().quietSMPP()
}

func TestAGatewayMayRenumberAPush(t *testing.T) {
	s := startScript(t, "smpp", "generic", nil)
	g := s.bindSMPP()
	d := s.push(number, ussd.Ask, "Renew?")
	theirs := g.pdu(smpp.SubmitSM).Info ^ 0x8002
	g.deliver(smpp.PDU{Source: smpp.Address{Number: number}, Has: smpp.HasOp | smpp.HasInfo, Op: 18, Info: theirs, Text: []byte("1")})
	s.hear(&d, ussd.Input, "1")
	s.say(d, ussd.Ask, "Sure?")
	equal(t, g.pdu(smpp.SubmitSM).Info, theirs)
}
