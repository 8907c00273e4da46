package smpp

import (
	"cmp"
	"slices"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// handleResponse handles a submit_sm_resp or a generic_nack.
func (p *peer) handleResponse(pdu *PDU) {
	l := p.link
	s := p.pending.M[pdu.Sequence]
	if s == nil {
		l.trace(wire.In, pdu, nil)
		return
	}
	l.trace(wire.In, pdu, &s.dialogue)
	delete(p.pending.M, pdu.Sequence)
	if i := slices.Index(p.inWindow, s); i >= 0 {
		p.inWindow = slices.Delete(p.inWindow, i, i+1)
	}
	switch {
	case pdu.Status == StatusThrottled || pdu.Status == StatusQueueFull:
		l.retry(s)
		return
	case pdu.Status == StatusTerminated && s.push == nil:
		// This is how a gateway answers a screen whose subscriber has left. It may come before the hang-up, or in its place.
		cause := Cause(pdu.Status)
		cause.Reason = ussd.HungUp
		l.fail(s, cause)
	case pdu.Status != StatusOK || pdu.Command == GenericNack:
		p.refused(s, pdu.Status)
		l.fail(s, Cause(pdu.Status))
	case s.push != nil:
		l.reportFate(s, ussd.Taken, ussd.Cause{})
		l.pushTaken(s, pdu)
	case s.kind != ussd.Release:
		l.reportFate(s, ussd.Taken, ussd.Cause{})
		p.health.Matched(bind.Replies)
	}
	if s.retried {
		l.outbox.pause = 0
	}
	l.outbox.recycle(s)
	if l.outbox.perTick == 0 {
		l.drain(wire.MaxWaiting)
	}
}

// refused tells the operator of a refusal that is not about one subscriber. The
// session of a last screen is already recorded, so nothing else would show it.
func (p *peer) refused(s *submit, status uint32) {
	switch {
	case s.push != nil || s.kind == ussd.Release || s.again || status >= firstVendorStatus:
	case slices.Contains(dialectErrors, status):
		p.health.Mismatched(bind.Replies, "this gateway refuses our replies, so check the dialect and addresses: "+Cause(status).Words)
	default:
		p.health.Failed("the gateway refused a screen: " + Cause(status).Words)
	}
}

// retry puts a throttled reply back in its place, and slows everything down.
func (l *Link) retry(s *submit) {
	o := &l.outbox
	if l.now >= o.resume {
		o.pause = min(max(2*o.pause, firstPause), longestPause)
		o.resume = l.now + o.pause
	}
	o.perTick = 1
	if s.opens && s.push.abandoned {
		l.reportFate(s, ussd.Refused, wire.Outlived)
		l.forgetPush(s.push)
		return
	}
	if len(o.waiting) >= wire.MaxWaiting {
		l.fail(s, Cause(StatusThrottled))
		return
	}
	s.retried = true
	if s.opens {
		s.push.sent = false
	}
	at, _ := slices.BinarySearchFunc(o.waiting, s.order, func(w *submit, order uint64) int { return cmp.Compare(w.order, order) })
	o.waiting = slices.Insert(o.waiting, at, s)
}

// expire takes replies that have waited for window_hold out of the window, and gives up on
// responses that never came.
func (p *peer) expire() {
	l := p.link
	p.inWindow = slices.DeleteFunc(p.inWindow, func(s *submit) bool { return l.now-s.sent > l.windowHold })
	p.pending.Sweep(func(sequence uint32, s *submit) bool {
		if l.now-s.sent <= l.submitTimeout {
			return false
		}
		delete(p.pending.M, sequence)
		l.reportFate(s, ussd.InDoubt, ussd.Cause{Reason: ussd.TimedOut, Words: "the gateway did not answer the screen"})
		if s.push != nil && (s.opens && !s.push.answered || l.endsAtResponse(s)) {
			l.fail(s, ussd.Cause{Reason: ussd.TimedOut, Words: "the gateway did not answer the push"})
		}
		return true
	})
}
