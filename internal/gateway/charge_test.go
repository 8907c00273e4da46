package gateway_test

import (
	"testing"
	"time"

	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

func TestEveryTypeAndLocationOfCharge(t *testing.T) {
	for _, first := range []string{"1", "0"} {
		r := startRig(t, simulator.Config{Protocol: "ussdc", Settings: settings{"charge_locations": first}})
		d := r.dial(r.gateway.Handset(number), "*123#").Dialogue
		answers := make(chan ussd.ChargeAnswer, 1)
		for _, kind := range []ussd.ChargeType{ussd.Free, ussd.PerMessage, ussd.Monthly, ussd.MonthlyDownlink} {
			for _, location := range []ussd.ChargeLocation{ussd.AtBoth, ussd.AtGateway, ussd.AtPlatform} {
				charge := ussd.Charge{Amount: 1<<32 - 1, Type: kind, Location: location, Source: "TWENTY-OCTETS-SOURCE"}
				must(t, r.link.Charge(d, charge, func(answer ussd.ChargeAnswer) { answers <- answer }))
				equal(t, receive(t, answers).Verdict, ussd.ChargeConfirmed)
				seen := r.gateway.Charges()
				equal(t, seen[len(seen)-1].Charge, charge)
				equal(t, seen[len(seen)-1].MSISDN, number)
			}
		}
		if r.link.Charge(d, ussd.Charge{Type: ussd.Free, Location: ussd.AtBoth, Source: "TWENTY-ONE-OCTET-NAME"}, nil) == nil {
			t.Error("a source that would be cut was sent")
		}
		r.say(d, ussd.End, "Done")
		equal(t, r.link.Charge(d, bundle, nil), ussd.ErrClosed)
	}
}

func TestAChargeGetsTheVerdictOfItsStatus(t *testing.T) {
	r := startRig(t, simulator.Config{Protocol: "ussdc", Dialect: "cuap"})
	for status, verdict := range map[uint32]ussd.ChargeVerdict{
		1076: ussd.ChargeRefused, 1077: ussd.ChargeRefused, 1078: ussd.ChargeRefused, 1085: ussd.ChargeRefused,
		2020: ussd.ChargeRefused, 1079: ussd.ChargeUnknown,
	} {
		r.gateway.SetFaults(simulator.Faults{ChargeStatus: status, HideHangUps: true})
		d := r.dial(r.gateway.Handset(number), "*123#").Dialogue
		answer := receive(t, r.charge(d))
		equal(t, answer.Verdict, verdict)
		equal(t, answer.Code, status)
	}
}

func TestAnIgnoredChargeIsUnknownAndBlocksTheNext(t *testing.T) {
	r := startRig(t, simulator.Config{Protocol: "ussdc", Settings: settings{"response_timeout": "1s"}, Faults: simulator.Faults{IgnoreCharges: true}})
	h := r.gateway.Handset(number)
	d := r.dial(h, "*123#").Dialogue
	answers := r.charge(d)
	equal(t, r.link.Charge(d, bundle, nil), ussd.ErrChargeOpen)
	equal(t, receive(t, answers).Verdict, ussd.ChargeUnknown)
	equal(t, r.link.Charge(d, bundle, nil), ussd.ErrChargeOpen)
	r.say(d, ussd.End, "We will check")
	r.shows(h, "We will check")
	equal(t, len(r.gateway.Charges()), 1)
}

func TestAChargeIsAnsweredAfterTheSubscriberHasGone(t *testing.T) {
	r := startRig(t, simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{ChargeDelay: 200 * time.Millisecond}})
	h := r.gateway.Handset(number)
	d := r.dial(h, "*123#").Dialogue
	answers := r.charge(d)
	eventually(t, "the charge", func() bool { return len(r.gateway.Charges()) == 1 })
	h.HangUp()
	r.hear(&d, ussd.Released, "")
	equal(t, receive(t, answers).Verdict, ussd.ChargeConfirmed)
}

func TestAChargeIsNotSentAgainAfterADrop(t *testing.T) {
	r := startRig(t, simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{DropOnCharge: true}})
	h := r.gateway.Handset(number)
	d := r.dial(h, "*123#").Dialogue
	equal(t, receive(t, r.charge(d)).Verdict, ussd.ChargeUnknown)
	equal(t, r.hear(&d, ussd.Released, "").Cause.Reason, ussd.LinkLost)
	r.rebound(2)
	equal(t, r.link.Charge(d, bundle, nil), ussd.ErrClosed)
	r.say(r.dial(h, "*123#").Dialogue, ussd.End, "Back")
	r.shows(h, "Back")
	equal(t, len(r.gateway.Charges()), 1)
}
