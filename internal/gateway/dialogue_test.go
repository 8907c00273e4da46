package gateway_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

func TestADialledDialogue(t *testing.T) {
	eachGateway(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number)
		begin := r.dial(h, "*123*1*2#")
		d := begin.Dialogue
		equal(t, d.Dial, "*123*1*2#")
		equal(t, begin.Subscriber.MSISDN, number)
		for _, answer := range []string{"1", "1", "*", "#", "a*b", "me@x", "是", ""} {
			r.say(d, ussd.Ask, "Pay @ [1]\n1. Yes")
			r.shows(h, "Pay @ [1]\n1. Yes")
			must(t, h.Type(answer))
			r.hear(&d, ussd.Input, answer)
		}
		r.say(d, ussd.Notify, "One moment")
		if r.account().Called() {
			r.shows(h, "One moment\n1. OK")
			must(t, h.Type("1"))
			r.hear(&d, ussd.Input, "1")
		} else {
			equal(t, r.shows(h, "One moment").Notice, true)
			r.hear(&d, ussd.Acknowledged, "")
		}
		r.say(d, ussd.End, "谢谢")
		equal(t, r.shows(h, "谢谢").Last, true)
		r.idle()
	})
}

func TestAScreenHoldsExactlyItsLimits(t *testing.T) {
	eachGateway(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number)
		begin := r.dial(h, "*123#")
		d := begin.Dialogue
		for _, language := range []string{"", "en", "sw"} {
			for _, character := range []string{"a", "[", "中"} {
				reply := ussd.Reply{Kind: ussd.Ask, Language: language}
				reply.Text = begin.Limits.For(language).Clip(strings.Repeat(character, 300))
				equal(t, r.link.Send(d, ussd.Reply{Kind: ussd.Ask, Language: language, Text: reply.Text + character}), ussd.ErrTooLong)
				must(t, r.link.Send(d, reply))
				r.shows(h, reply.Text)
				must(t, h.Type("1"))
				r.hear(&d, ussd.Input, "1")
			}
		}
	})
}

func TestAPastedApostropheCostsNoRoom(t *testing.T) {
	eachGateway(t, func(_ *testing.T, r rig) {
		h := r.gateway.Handset(number)
		begin := r.dial(h, "*123#")
		r.say(begin.Dialogue, ussd.End, begin.Limits.Prepare("’"+strings.Repeat("a", 99)))
		r.shows(h, "'"+strings.Repeat("a", 99))
	})
}

func TestEitherSideMayLeave(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number)
		d := r.dial(h, "*123#").Dialogue
		h.HangUp()
		equal(t, r.hear(&d, ussd.Released, "").Cause.Reason, ussd.HungUp)

		d = r.dial(h, "*123#").Dialogue
		r.say(d, ussd.Ask, "Menu")
		r.shows(h, "Menu")
		must(t, r.link.Send(d, ussd.Reply{Kind: ussd.Release, Cause: ussd.Cause{Reason: ussd.TimedOut}}))
		r.released(h.Wait(deadline(t)))
	})
}

func TestEitherSideMayLeaveAnAggregator(t *testing.T) {
	eachAggregator(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number)
		ask := func() ussd.Dialogue {
			d := r.dial(h, "*123#").Dialogue
			r.say(d, ussd.Ask, "Menu")
			r.shows(h, "Menu")
			return d
		}
		d := ask()
		r.say(d, ussd.Release, "")
		must(t, h.Type("1"))
		equal(t, r.shows(h, r.account().Values()["lost_screen"]).Last, true)

		if !slices.Contains([]string{"arkesel", "nalo", "yo"}, r.account().Dialect) {
			d = ask()
			h.HangUp()
			equal(t, r.hear(&d, ussd.Released, "").Cause.Reason, ussd.HungUp)
		}
	})
}

func TestAPhase1HandsetTakesOneReply(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number, simulator.Phase1())
		begin := r.dial(h, "*123#")
		equal(t, begin.Dialogue.Phase, ussd.Phase1)
		equal(t, r.link.Send(begin.Dialogue, ussd.Reply{Kind: ussd.Ask, Text: "Menu"}), ussd.ErrUnsupported)
		text := begin.Limits.Clip(strings.Repeat("é", 300))
		r.say(begin.Dialogue, ussd.End, text)
		equal(t, r.shows(h, strings.Repeat("e", int(begin.Limits.Octets))).Last, true)
	})
}

func TestTheThreeEndsOfAPush(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		h := r.gateway.Handset(number)
		d := r.push(number, ussd.End, "Your bundle has run out")
		equal(t, r.shows(h, "Your bundle has run out").Pushed, true)
		r.hear(&d, ussd.Acknowledged, "")
		r.idle()

		d = r.push(number, ussd.AskLast, "续订?")
		r.shows(h, "续订?")
		r.released(h.Answer(deadline(t), "1"))
		r.hear(&d, ussd.Input, "1")
		equal(t, r.link.Send(d, ussd.Reply{Kind: ussd.Ask, Text: "More?"}), ussd.ErrClosed)

		for _, last := range []ussd.ReplyKind{ussd.Release, ussd.End} {
			d = r.push(number, ussd.Notify, "Hello")
			r.shows(h, "Hello")
			r.hear(&d, ussd.Acknowledged, "")
			r.say(d, ussd.Ask, "Renew?")
			r.shows(h, "Renew?")
			equal(t, r.link.Send(d, ussd.Reply{Kind: ussd.Ask, Text: "Well?"}), ussd.ErrOutOfTurn)
			must(t, h.Type("2"))
			r.hear(&d, ussd.Input, "2")
			if r.say(d, last, "Thanks"); last == ussd.End {
				r.shows(h, "Thanks")
				r.hear(&d, ussd.Acknowledged, "")
			} else {
				r.released(h.Wait(deadline(t)))
			}
			r.idle()
		}
	})
}

func TestAPushThatFailsSaysWhy(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		for reason, option := range map[ussd.Reason]simulator.Option{
			ussd.Busy: simulator.Busy(), ussd.Absent: simulator.Absent(), ussd.Failed: simulator.Phase1(),
		} {
			r.gateway.Handset(number, option)
			d := r.push(number, ussd.Ask, "Renew?")
			cause := r.hear(&d, ussd.Released, "").Cause
			equal(t, cause.Reason, reason)
			contains(t, cause.Words, "handset")
		}
		h := r.gateway.Handset(number)
		d := r.push(number, ussd.Ask, "Renew?")
		r.shows(h, "Renew?")
		h.HangUp()
		r.hear(&d, ussd.Released, "")

		_, _, err := r.link.Open("2547 000", "*123#")
		equal(t, err, ussd.ErrNumber)
	})
}

func TestAPushFillsTheLimitsThatOpenGives(t *testing.T) {
	eachBind(t, func(t *testing.T, r rig) {
		for _, character := range []string{"a", "中"} {
			h := r.gateway.Handset(number)
			d, limits, err := r.link.Open(number, "*123*45#")
			must(t, err)
			text := limits.Clip(strings.Repeat(character, 300))
			r.say(d, ussd.End, text)
			r.shows(h, text)
			r.hear(&d, ussd.Acknowledged, "")
			r.idle()
		}
	})
}

func TestSMPPCarriesTheSubscriberAndTheLanguage(t *testing.T) {
	r := startRig(t, simulator.Config{Protocol: "smpp"})
	h := r.gateway.Handset(number, simulator.IMSI("639020000000001"), simulator.HLR("254722000000"), simulator.VLR("255750000000"), simulator.Language("sw"))
	begin := r.dial(h, "*123#")
	equal(t, begin.Subscriber, ussd.Subscriber{MSISDN: number, IMSI: "639020000000001", HLR: "254722000000", VLR: "255750000000", Language: "sw"})
	must(t, r.link.Send(begin.Dialogue, ussd.Reply{Kind: ussd.End, Text: "Merci", Language: "fr"}))
	equal(t, r.shows(h, "Merci").Language, "fr")
	equal(t, r.link.Charge(begin.Dialogue, bundle, nil), ussd.ErrUnsupported)
}

func TestASwitchReachesItsTarget(t *testing.T) {
	for _, dialect := range []string{"uap", "cuap"} {
		for prefix, local := range map[string]bool{"preamble": false, "digits": true, "none": true} {
			r := startRig(t, simulator.Config{Protocol: "ussdc", Dialect: dialect, Settings: settings{"code_prefix": prefix}})
			h := r.gateway.Handset(number, simulator.Phase2Plus())
			d := r.dial(h, "*123#").Dialogue
			to := ussd.Switch{Code: "*456#", Text: "7", Local: local}
			must(t, r.link.Switch(d, to))
			next := r.expect(ussd.Begin).Dialogue
			equal(t, next.Dial, "*456*7#")
			equal(t, next.Phase, ussd.Phase2Plus)
			equal(t, r.gateway.Switches()[0].Switch, to)
			equal(t, r.link.Send(d, ussd.Reply{Kind: ussd.End}), ussd.ErrClosed)
			r.say(next, ussd.End, "Switched")
			r.shows(h, "Switched")
		}
	}
}
