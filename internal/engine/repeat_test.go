package engine_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	smppwire "github.com/starhash/starhash/internal/gateway/smpp"
	ussdcwire "github.com/starhash/starhash/internal/gateway/ussdc"
)

const topUpSetup = `
format: 1
services: [{name: shop, url: %q}]
rules: [{name: tip, amount: 1, currency: KES, ledger_only: true}]
menus:
  - {format: 1, name: top-up, start: amount, steps: {
      amount: {type: input, text: Amount, save: amount, next: send},
      send: {type: call, service: shop, method: POST, path: "/{{ amount }}", next: more},
      more: {type: branch, cases: [{when: 'amount == "60"', next: ask}], else: done},
      ask: {type: choice, text: Again, options: [{label: "No", next: done}]},
      done: {type: end, text: Done}}}
  - {format: 1, name: tip, start: ask, steps: {
      ask: {type: choice, text: Pay, options: [{label: "Yes", next: pay}, {label: Order, next: order}]},
      pay: {type: charge, rule: tip, next: tip}, tip: {type: end, text: Your tip},
      order: {type: charge, rule: tip, save: paid, next: send},
      send: {type: call, service: shop, method: POST, path: "/{{ paid }}", next: tip}}}
codes: [{code: "*66#", routes: [{menu: top-up}]}, {code: "*77#", routes: [{menu: tip}]}]
`

// line plays session 7 of a bare gateway, in either protocol.
type line struct {
	bareGateway
	dial, answer func(text string)
	hangUp       func()
	// screen returns the next screen, and refuse refuses it.
	screen func() string
	refuse func()
	// calls receives the path of each request to the shop, and its charges.
	calls chan string
}

func onBothLines(t *testing.T, test func(*testing.T, *line)) {
	t.Parallel()
	for protocol, play := range map[string]func(*line){"smpp": playSMPP, "ussdc": playUSSDC} {
		t.Run(protocol, func(t *testing.T) {
			l := &line{bareGateway: newBareGateway(t, protocol), calls: make(chan string, 10)}
			shop := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				l.calls <- r.URL.Path + r.Header.Get("Starhash-Charge-Id")
			}))
			t.Cleanup(shop.Close)
			l.Apply(fmt.Sprintf(topUpSetup, shop.URL))
			play(l)
			test(t, l)
		})
	}
}

func playSMPP(l *line) {
	var last smppwire.PDU
	last.Decode(l.read(smppwire.Length))
	l.write((&smppwire.PDU{Command: last.Command | smppwire.Response, Sequence: last.Sequence}).Append(nil))
	sequence := uint32(0)
	deliver := func(op smppwire.Op, text string) {
		sequence++
		l.write((&smppwire.PDU{
			Command: smppwire.DeliverSM, Sequence: sequence, Has: smppwire.HasOp | smppwire.HasSessionID,
			Op: op, SessionID: 7, Source: smppwire.Address{Number: amina}, Text: []byte(text),
		}).Append(nil))
	}
	l.dial = func(text string) { deliver(smppwire.PSSRIndication, text) }
	l.answer = func(text string) { deliver(smppwire.USSRConfirm, text) }
	l.hangUp = func() { deliver(smppwire.ReleaseIndication, "") }
	l.screen = func() string {
		for last = (smppwire.PDU{}); last.Command != smppwire.SubmitSM; {
			last.Decode(l.read(smppwire.Length))
		}
		return string(last.Text)
	}
	l.refuse = func() {
		l.write((&smppwire.PDU{Command: last.Command | smppwire.Response, Sequence: last.Sequence, Status: smppwire.StatusAlphabet}).Append(nil))
	}
}

func playUSSDC(l *line) {
	var format ussdcwire.Format
	var last ussdcwire.Message
	l.read(format.Length)
	l.write(format.Append(nil, &ussdcwire.Message{Command: ussdcwire.BindResp}))
	send := func(command ussdcwire.Command, status, receiver uint32, text string) {
		l.write(format.Append(nil, &ussdcwire.Message{
			Command: command, Status: status, Sender: 7, Receiver: receiver, Version: 0x20, Op: 1, Scheme: 0x44, MSISDN: amina, Text: []byte(text),
		}))
	}
	l.dial = func(text string) { send(ussdcwire.Begin, 0, ussdcwire.NoSession, text) }
	l.answer = func(text string) { send(ussdcwire.Continue, 0, last.Sender, text) }
	l.hangUp = func() { send(ussdcwire.Abort, ussdcwire.StatusHandsetReleased, last.Sender, "") }
	l.refuse = func() { send(ussdcwire.Abort, ussdcwire.StatusSystemFailure, last.Sender, "") }
	l.screen = func() string {
		for last = (ussdcwire.Message{}); last.Command == 0 || last.Command == ussdcwire.Shake; {
			l.Must(format.Decode(l.read(format.Length), &last))
		}
		return string(last.Text)
	}
}

// shows requires the next screen to contain a text, and the shop to have had so many calls in all.
func (l *line) shows(text string, calls int) {
	l.T.Helper()
	if screen := l.screen(); !strings.Contains(screen, text) || len(l.calls) != calls {
		l.T.Fatalf("the screen is %q after %d calls; want %q after %d", screen, len(l.calls), text, calls)
	}
}

func TestARepeatedDialRunsOnceAndGetsItsScreenAgain(t *testing.T) {
	onBothLines(t, func(_ *testing.T, l *line) {
		for range 2 {
			l.dial("*66*50#")
			l.shows("Done", 1)
		}
		for range 2 {
			l.dial("*66*60#")
			l.shows("Again", 2)
		}
		l.answer("1")
		l.shows("Done", 2)

		// An answer, a hang-up or another dial string between them makes it a new dial.
		l.dial("*66*60#")
		l.shows("Again", 3)
		l.hangUp()
		l.dial("*66*60#")
		l.shows("Again", 4)
		l.dial("*66*50#")
		l.shows("Done", 5)
	})
}

func TestAMislabelledAnswerBuysNothing(t *testing.T) {
	onBothLines(t, func(_ *testing.T, l *line) {
		l.dial("*77#")
		l.shows("Pay", 0)
		for _, octets := range []string{"\x04\x31", "\x0d\x31", "\x0a\x31", "\x09\x31", "1\x04", "\xad1", "\x1b1"} {
			l.answer(octets)
			l.shows("1. Yes", 0)
		}
		// This is the digit 1 in UCS-2.
		l.answer("\x001")
		l.shows("Your tip", 0)
	})
}

func TestAPaidScreenThatTheGatewayRefusesIsNotDelivered(t *testing.T) {
	onBothLines(t, func(t *testing.T, l *line) {
		l.dial("*77#")
		l.shows("Pay", 0)
		l.answer("1")
		l.shows("Your tip", 0)
		l.refuse()
		testenv.Eventually(t, "the charge is in the queue", func() bool { return l.Charges()[0].Undelivered() })
		if charge := l.Charges()[0]; charge.Delivery != billing.DeliveryFailed || !strings.Contains(charge.Detail, "did not reach the handset") {
			t.Errorf("the charge is %+v", charge)
		}
		if record := l.Sessions(1)[0]; record.Outcome != engine.Failed || !strings.Contains(record.Detail, "did not reach the handset") {
			t.Errorf("the session is %+v", record)
		}
	})
}

func TestADeliveryCallCarriesItsChargeAndOutlivesARefusedReceipt(t *testing.T) {
	onBothLines(t, func(t *testing.T, l *line) {
		l.dial("*77#")
		l.shows("Pay", 0)
		l.answer("2")
		l.shows("Your tip", 1)
		l.refuse()
		l.Sessions(1)
		testenv.Eventually(t, "the delivery has ended", func() bool { return l.Charges()[0].Delivery != billing.NotDelivered })
		charge := l.Charges()[0]
		if call, id := <-l.calls, charge.ID.String(); call != "/"+id+id || charge.Delivery != billing.Delivered {
			t.Errorf("the call was %s, for %+v", call, charge)
		}
	})
}
