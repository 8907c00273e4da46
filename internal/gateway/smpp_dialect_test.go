package gateway_test

import (
	"fmt"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

// outline gives what tells one dialect's submit_sm from another's.
func outline(p smpp.PDU) string {
	text := fmt.Sprintf("op %d, %s>%s", p.Op, p.Source.Number, p.Destination.Number)
	if p.Has&smpp.HasSessionID != 0 {
		text += fmt.Sprintf(", id %d", p.SessionID)
	}
	if p.Has&smpp.HasInfo != 0 {
		text += fmt.Sprintf(", info %04x", p.Info)
	}
	if p.Has&smpp.HasReference != 0 {
		text += fmt.Sprintf(", reference %d", p.Reference)
	}
	return text
}

// The simulator shares its presets with the adapter, so this test states each dialect afresh.
func TestEachDialectOnTheWire(t *testing.T) {
	type said struct {
		op   smpp.Op
		info uint16
	}
	for _, c := range []struct {
		dialect           string
		has               smpp.Optional
		inputs, hangUps   []said
		ask, end, release string
	}{
		{"comverse", smpp.HasSessionID, []said{{18, 0}}, []said{{129, 0}},
			"op 2, >, id 7", "op 17, >, id 7", "op 128, >, id 7"},
		{"eyeline", smpp.HasSessionID, []said{{18, 0}}, []said{{129, 0}},
			"op 2, >77, id 7", "op 17, >77, id 7", "op 128, >77, id 7"},
		{"generic", smpp.HasInfo, []said{{18, 0x0904}}, []said{{18, 0x0907}},
			"op 2, 900>77, info 0902", "op 17, 900>77, info 0904", "op 17, 900>77, info 0902"},
		{"tata", smpp.HasInfo, []said{{18, 0x0902}, {2, 0x0904}}, []said{{2, 0x0903}},
			"op 2, 900>77, info 0902", "op 2, 900>77, info 0905", "op 2, 900>77, info 0903"},
		{"6d", smpp.HasInfo, []said{{18, 0x0902}}, []said{{129, 0x0902}, {18, 0x0903}},
			"op 2, *123*4#>77, info 0902", "op 17, *123*4#>77, info 0903", "op 17, *123*4#>77, info 0903"},
		{"mica", smpp.HasReference, []said{{18, 0}}, []said{{129, 0}},
			"op 2, *123*4#>77, reference 8", "op 17, *123*4#>77, reference 8", "op 17, *123*4#>77, reference 8"},
		{"huawei", smpp.HasInfo, []said{{18, 0x3306}}, []said{{33, 0x4400}},
			"op 2, 123>77, info 0902", "op 17, 123>77, info 3307", "op 32, 123>77, info 0903"},
		{"huawei", 0, []said{{18, 0}}, []said{{33, 0}},
			"op 2, 123>77", "op 17, 123>77, info 0001", "op 32, 123>77, info 0001"},
	} {
		t.Run(c.dialect, func(t *testing.T) {
			s := startScript(t, "smpp", c.dialect, nil)
			g := s.bindSMPP()
			deliver := func(what said, text string) {
				t.Helper()
				equal(t, g.deliver(smpp.PDU{
					ServiceType: "CMT", Source: smpp.Address{Number: "77"}, Destination: smpp.Address{Number: "900"}, Text: []byte(text),
					Has: smpp.HasOp | c.has, Op: what.op, SessionID: 7, Info: what.info, Reference: 8,
				}), smpp.StatusOK)
			}
			dial := func() ussd.Dialogue {
				deliver(said{1, 0x0902}, "*123*4#")
				return s.expect(ussd.Begin).Dialogue
			}
			reply := func(d ussd.Dialogue, kind ussd.ReplyKind, want string) {
				t.Helper()
				s.say(d, kind, "Text")
				equal(t, outline(g.pdu(smpp.SubmitSM)), want)
			}
			d := dial()
			reply(d, ussd.Ask, c.ask)
			for _, input := range c.inputs {
				deliver(input, "1")
				s.hear(&d, ussd.Input, "1")
			}
			reply(d, ussd.End, c.end)
			reply(dial(), ussd.Release, c.release)
			for _, hangUp := range c.hangUps {
				d = dial()
				deliver(hangUp, "")
				s.hear(&d, ussd.Released, "")
			}
		})
	}
}

func TestTwoSubscribersShareAnID(t *testing.T) {
	s := startScript(t, "smpp", "eyeline", nil)
	g := s.bindSMPP()
	first, second := comverse(7, 1, "*123#"), comverse(7, 1, "*123#")
	second.Source = smpp.Address{TON: 2, NPI: 8, Number: "+711"}
	g.deliver(first)
	g.deliver(second)
	a, b := s.expect(ussd.Begin).Dialogue, s.expect(ussd.Begin).Dialogue
	equal(t, a.Key == b.Key, false)
	equal(t, b.MSISDN, "711")
	s.say(b, ussd.End, "Bye")
	equal(t, g.pdu(smpp.SubmitSM).Destination, second.Source)
}

func TestOddDials(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()

	digit := comverse(0, 1, "*1234567")
	digit.Op, digit.Coding = '0', 1
	g.deliver(digit)
	d := s.expect(ussd.Begin).Dialogue
	equal(t, d.Phase, ussd.Phase1)
	s.say(d, ussd.End, "Hi")
	reply := g.pdu(smpp.SubmitSM)
	equal(t, outline(reply), "op 16, >, id 0")
	equal(t, reply.Coding, 1)

	empty := comverse(1, 1, "")
	empty.Destination.Number = "*123#"
	g.deliver(empty)
	equal(t, s.expect(ussd.Begin).Dialogue.Dial, "*123#")
}

func TestCodingsInAndOut(t *testing.T) {
	for alphabet, at := range map[string]string{"latin1": "\x40\xe9", "gsm": "\x00\x05"} {
		s := startScript(t, "smpp", "", settings{"alphabet": alphabet})
		g := s.bindSMPP()
		g.deliver(comverse(1, 1, "*123#"))
		d := s.expect(ussd.Begin).Dialogue
		for coding, octets := range map[byte]string{0: at, 15: at, 1: "@\xe9\x00", 3: "@\xe9", 4: "@\xe9", 8: "\x00@\x00\xe9", 72: "\x00@\x00\xe9\x00"} {
			input := comverse(1, 18, octets)
			input.Coding = coding
			g.deliver(input)
			s.hear(&d, ussd.Input, "@é")
		}
		for text, want := range map[string]string{"@é": "0 " + at, "я": "8 \x04\x4f"} {
			s.say(d, ussd.Ask, text)
			reply := g.pdu(smpp.SubmitSM)
			equal(t, fmt.Sprintf("%d %s", reply.Coding, reply.Text), want)
		}
	}
}

func TestAWrongSMPPDialectSaysWhichToChoose(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	for has, advice := range map[smpp.Optional]string{smpp.HasInfo: "choose the dialect generic", smpp.HasReference: "choose the dialect mica", 0: "choose the dialect huawei"} {
		dial := comverse(1, 1, "*123#")
		dial.Has = smpp.HasOp | has
		equal(t, g.deliver(dial), smpp.StatusOptionalMissing)
		contains(t, s.reach(gateway.Mismatched).Problem, advice)
	}
	equal(t, g.deliver(comverse(1, 33, "")), smpp.StatusOptionalValue)
	contains(t, s.status().Problem, "ussd_service_op 33")
	g.deliver(comverse(1, 1, "*123#"))
	s.expect(ussd.Begin)
	s.reach(gateway.Bound)
}

func TestRepliesInAWrongDialectShowInTheState(t *testing.T) {
	g := listen(t, simulator.Config{Protocol: "smpp", Dialect: "eyeline"})
	account := g.Account("north")
	account.Dialect = "comverse"
	r := rig{startApp(t, account), g}
	r.reach(gateway.Bound)
	r.say(r.dial(g.Handset(number), "*123#").Dialogue, ussd.Ask, "Menu")
	contains(t, r.reach(gateway.Mismatched).Problem, "check the dialect and addresses")
}
