package gateway_test

import (
	"encoding/binary"
	"strconv"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

func (s script) dialSMPP(g *socket, id uint32) ussd.Dialogue {
	s.t.Helper()
	equal(s.t, g.deliver(comverse(id, 1, "*123#")), smpp.StatusOK)
	return s.expect(ussd.Begin).Dialogue
}

func TestTheSameDeliverTwiceRunsOnce(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	dial := comverse(1, 1, "*123*1*1#")
	dial.Sequence = 50
	g.deliver(dial)
	s.say(s.expect(ussd.Begin).Dialogue, ussd.End, "Bought")
	g.pdu(smpp.SubmitSM)
	equal(t, g.deliver(dial), smpp.StatusOK)

	d := s.dialSMPP(g, 2)
	equal(t, d.Key.ID, 2)
	input := comverse(2, 18, "1")
	input.Sequence = 51
	g.deliver(input)
	g.deliver(input)
	must(t, g.Close())
	g = s.bindSMPP()
	equal(t, g.deliver(input), smpp.StatusOK)
	g.deliver(comverse(2, 18, "2"))
	s.hear(&d, ussd.Input, "1")
	s.hear(&d, ussd.Input, "2")
}

func TestASessionMovesBetweenConnections(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"connections": "2"})
	a, b := s.bindSMPP(), s.bindSMPP()
	d := s.dialSMPP(a, 1)
	// Each connection counts for itself, so these answers are the same octets.
	input := comverse(1, 18, "1")
	input.Sequence = 9
	for _, g := range []*socket{a, b} {
		g.deliver(input)
		s.hear(&d, ussd.Input, "1")
		s.say(d, ussd.Ask, "Menu")
		g.pdu(smpp.SubmitSM)
	}
	must(t, s.listener.Close())
	must(t, b.Close())
	s.reach(gateway.Degraded)
	s.say(d, ussd.End, "Bye")
	equal(t, string(a.pdu(smpp.SubmitSM).Text), "Bye")
}

func TestADeliverIsNotTakenForAResponse(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	d := s.dialSMPP(g, 1)
	s.say(d, ussd.Ask, "Menu")
	submit := g.pdu(smpp.SubmitSM)
	other := comverse(2, 1, "*123#")
	other.Sequence = submit.Sequence
	g.deliver(other)
	s.expect(ussd.Begin)
	g.respond(submit, 0x4BD)
	equal(t, s.hear(&d, ussd.Released, "").Cause.Reason, ussd.TimedOut)
}

func TestAScreenForATerminatedSessionIsAHangUp(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	d := s.dialSMPP(g, 1)
	s.say(d, ussd.Ask, "Menu")
	g.respond(g.pdu(smpp.SubmitSM), smpp.StatusTerminated)
	equal(t, s.hear(&d, ussd.Released, "").Cause.Reason, ussd.HungUp)
}

func TestAnErrorForAnOldDialogueSparesTheNewOne(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	s.say(s.dialSMPP(g, 1), ussd.Ask, "Old")
	old := g.pdu(smpp.SubmitSM)
	d := s.dialSMPP(g, 1)
	g.respond(old, smpp.StatusTerminated)
	g.deliver(comverse(1, 18, "1"))
	s.hear(&d, ussd.Input, "1")
}

func TestThrottledScreensGoAgainInOrder(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	var dialogues []ussd.Dialogue
	for id := range uint32(5) {
		dialogues = append(dialogues, s.dialSMPP(g, id))
	}
	var submits []smpp.PDU
	for _, d := range dialogues[:4] {
		s.say(d, ussd.Ask, "Menu")
		submits = append(submits, g.pdu(smpp.SubmitSM))
	}
	g.deliver(comverse(2, 129, ""))
	for _, submit := range submits {
		g.respond(submit, 0x58)
	}
	// This hang-up is reported after the refusals have been handled.
	g.send(comverse(9, 129, ""))
	s.expect(ussd.Released)
	s.expect(ussd.Released)
	s.say(dialogues[4], ussd.End, "Last")
	var again []uint32
	for len(again) < 4 {
		var pdu smpp.PDU
		if pdu.Decode(g.frame(smpp.Length)); pdu.Command == smpp.SubmitSM {
			again = append(again, pdu.SessionID)
		}
	}
	equal(t, [4]uint32(again), [4]uint32{0, 1, 3, 4})
}

func TestAScreenThrottledPastItsDeadlineEndsTheDialogue(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"reply_timeout": "50ms"})
	g := s.bindSMPP()
	d := s.dialSMPP(g, 1)
	d.Serial = 42
	s.say(d, ussd.Ask, "Menu")
	g.respond(g.pdu(smpp.SubmitSM), 0x58)
	released := s.hear(&d, ussd.Released, "")
	equal(t, released.Cause.Reason, ussd.TimedOut)
	equal(t, released.Dialogue.Serial, 42)
	g.quietSMPP()
}

func TestEveryScreenGetsThroughAThrottleAWindowOrARate(t *testing.T) {
	for name, config := range map[string]simulator.Config{
		"throttle":   {Protocol: "smpp", Faults: simulator.Faults{Throttle: 50}},
		"window":     {Protocol: "smpp", Faults: simulator.Faults{LateResponses: true}, Settings: settings{"window": "2", "window_hold": "10ms"}},
		"smpp rate":  {Protocol: "smpp", Settings: settings{"rate": "100"}},
		"ussdc rate": {Protocol: "ussdc", Settings: settings{"rate": "100"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := startRig(t, config)
			dialogues := map[*simulator.Handset]ussd.Dialogue{}
			for i := range 30 {
				h := r.gateway.Handset(strconv.Itoa(100 + i))
				dialogues[h] = r.dial(h, "*123#").Dialogue
			}
			for _, d := range dialogues {
				r.say(d, ussd.Ask, d.MSISDN)
			}
			for h, d := range dialogues {
				r.shows(h, d.MSISDN)
			}
			equal(t, r.gateway.Counts().Throttled > 0, name == "throttle")
		})
	}
}

func TestAWindowHoldsUntilAResponse(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"window": "1", "window_hold": "1m"})
	g := s.bindSMPP()
	first, second := s.dialSMPP(g, 1), s.dialSMPP(g, 2)
	s.say(first, ussd.End, "One")
	s.say(second, ussd.End, "Two")
	submit := g.pdu(smpp.SubmitSM)
	g.quietSMPP()
	g.respond(submit, smpp.StatusOK)
	equal(t, string(g.pdu(smpp.SubmitSM).Text), "Two")
}

func TestAMalformedPDUHarmsNoOtherSession(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	d := s.dialSMPP(g, 1)
	dial := comverse(2, 1, "*123#")
	whole := dial.Append(nil)
	for cut, status := range map[int]uint32{16: 0x01, 30: 0x01, len(whole) - 2: 0xC0} {
		frame := append([]byte(nil), whole[:cut]...)
		binary.BigEndian.PutUint32(frame, uint32(cut))
		g.write(frame)
		equal(t, g.pdu(smpp.DeliverSM|smpp.Response).Status, status)
	}
	unknown := g.send(smpp.PDU{Command: 0x103})
	nack := g.pdu(smpp.GenericNack)
	equal(t, [2]uint32{nack.Status, nack.Sequence}, [2]uint32{3, unknown.Sequence})
	g.send(smpp.PDU{Command: 0x103 | smpp.Response})
	equal(t, g.deliver(smpp.PDU{Class: 0x04, Text: []byte("a receipt")}), smpp.StatusOK)

	g.deliver(comverse(1, 18, "a\x00b"))
	s.hear(&d, ussd.Input, "a\uFFFDb")
	s.say(d, ussd.Ask, "Menu")
	g.send(smpp.PDU{Command: smpp.GenericNack, Status: 1, Sequence: g.pdu(smpp.SubmitSM).Sequence})
	contains(t, s.hear(&d, ussd.Released, "").Cause.Words, "wrong length")
}

func TestAnImpossibleLengthRebinds(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	for _, length := range []uint32{0, 15, 1 << 20, 0xFFFFFFFF} {
		g := s.bindSMPP()
		g.write(binary.BigEndian.AppendUint32(nil, length))
		g.pdu(smpp.GenericNack)
		g.closed()
	}
	s.bindSMPP()
	contains(t, s.status().Connections[0].LastError, "impossible length")
}

func TestTheGatewayMayUnbindOrRefuseATransceiver(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	g.send(smpp.PDU{Command: smpp.Unbind})
	g.pdu(smpp.Unbind | smpp.Response)
	g.closed()
	g = s.accept()
	g.send(smpp.PDU{Command: smpp.GenericNack, Status: 3, Sequence: g.pdu(smpp.BindTransceiver).Sequence})
	contains(t, s.reach(gateway.Mismatched).Problem, "set “Bind as” (bind) to pair")
}
