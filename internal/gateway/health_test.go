package gateway_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// told waits for a problem to reach the log and the connection's last error.
func (a *app) told(words string) {
	a.t.Helper()
	eventually(a.t, "a log line with "+words, func() bool { return strings.Contains(a.log.String(), words) })
	contains(a.t, a.status().Connections[0].LastError, words)
}

// shortened cuts a frame to a length, and makes its header say so.
func shortened(frame []byte, length uint32) []byte {
	binary.BigEndian.PutUint32(frame, length)
	return frame[:length]
}

func TestAnSMPPMessageThatFailsIsReported(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	dial := comverse(1, 1, "*123#")
	g.write(shortened(dial.Append(nil), 22))
	g.pdu(smpp.DeliverSM | smpp.Response)
	s.told("malformed deliver_sm")

	g.send(smpp.PDU{Command: 0x999})
	g.pdu(smpp.GenericNack)
	s.told("command 0x00000999")

	g.deliver(dial)
	s.say(s.expect(ussd.Begin).Dialogue, ussd.End, "Bye")
	g.respond(g.pdu(smpp.SubmitSM), smpp.StatusMessageLength)
	s.told("refused a screen")
	equal(t, s.status().State, gateway.Bound)

	dial.Source.Number = ""
	equal(t, g.deliver(dial), smpp.StatusSource)
	s.told("pass the MSISDN")
	equal(t, s.status().State, gateway.Mismatched)
}

func TestAUSSDCMessageThatFailsIsReported(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	g := s.bindUSSDC()
	dial := ussdcBegin(1, "*123#")
	g.write(shortened(g.format.Append(nil, &dial), 22))
	s.told("malformed UssdBegin")
	g.tell(ussdc.Message{Command: 0x99})
	s.told("command 0x00000099")
	g.tell(ussdc.Message{Command: ussdc.ChargeIndResp, Sender: 1, Receiver: ussdc.NoSession})
	s.told("a charge that is not open")
	equal(t, s.status().State, gateway.Bound)

	dial.MSISDN = ""
	g.tell(dial)
	s.told("pass the MSISDN")
	equal(t, s.status().State, gateway.Mismatched)
}

func TestAMismatchLastsUntilItsOwnStageWorks(t *testing.T) {
	s := startScript(t, "smpp", "", nil)
	g := s.bindSMPP()
	dial := func(id uint32) ussd.Dialogue {
		g.deliver(comverse(id, 1, "*123#"))
		return s.expect(ussd.Begin).Dialogue
	}
	reply := func(d ussd.Dialogue, kind ussd.ReplyKind, status uint32) {
		s.say(d, kind, "Menu")
		g.respond(g.pdu(smpp.SubmitSM), status)
		g.quietSMPP()
	}
	dial(1)
	g.deliver(comverse(1, 2, "1"))
	second := dial(2)
	contains(t, s.reach(gateway.Mismatched).Problem, "ussd_service_op 2")
	g.deliver(comverse(2, 18, "1"))
	s.expect(ussd.Input)
	equal(t, s.status().State, gateway.Bound)

	reply(second, ussd.Ask, smpp.StatusDestination)
	s.expect(ussd.Released)
	third := dial(3)
	equal(t, s.status().State, gateway.Mismatched)
	reply(third, ussd.Ask, smpp.StatusOK)
	equal(t, s.status().State, gateway.Bound)

	// The gateway may well have forgotten a session that we release.
	reply(third, ussd.Release, smpp.StatusDestination)
	equal(t, s.status().State, gateway.Bound)
}

func TestABindThatIsDroppedAtOnceBacksOff(t *testing.T) {
	s := startScript(t, "smpp", "", settings{"reconnect_min": "100ms", "reconnect_max": "5s"})
	g := s.accept()
	// A stalled machine can make any one bind look steady, so this waits for a long gap.
	eventually(t, "the wait to grow", func() bool {
		g.respond(g.pdu(smpp.BindTransceiver), smpp.StatusOK)
		dropped := time.Now()
		must(t, g.Close())
		g = s.accept()
		return time.Since(dropped) > 800*time.Millisecond
	})
}

func TestASilentUSSDCGatewayNamesTheOtherByteOrder(t *testing.T) {
	s := startScript(t, "ussdc", "", settings{"bind_timeout": "50ms"})
	eventually(t, "the advice", func() bool {
		return strings.Contains(s.status().Problem, "set “Byte order” (byte_order) to little")
	})
}

func TestSettingsThatCouldNotWorkAreRefused(t *testing.T) {
	for _, c := range []struct {
		key, value string
		faults     int
	}{
		{"phase1_refusal", "对不起", 1},
		{"phase1_refusal", "Désolé, ce n’est pas possible. Un autre téléphone ?", 0},
		{"country", "Kenya", 1},
		{"country", "KE", 0},
	} {
		account := gateway.Account{Name: "north", Protocol: "smpp", Address: "localhost:1", Login: "app", Settings: settings{c.key: c.value}}
		if faults := account.Validate(); len(faults) != c.faults {
			t.Errorf("%s %q: %v", c.key, c.value, faults)
		}
	}
}
