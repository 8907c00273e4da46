package ussdc

import (
	"errors"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// lateFor is how long a charge with no verdict may still get one.
	lateFor = 15 * time.Minute
	// maxCharges bounds each of the two queues.
	maxCharges = 200_000
)

var errCharge = errors.New("a charge needs a known type and location, and a source of at most 20 ASCII characters")

// ChargeTypes lists the types by their ChargeType, and ChargeLocations the
// locations from Rules.FirstLocation.
var (
	ChargeTypes     = []ussd.ChargeType{ussd.Free, ussd.PerMessage, ussd.Monthly, ussd.MonthlyDownlink}
	ChargeLocations = []ussd.ChargeLocation{ussd.AtBoth, ussd.AtGateway, ussd.AtPlatform}
)

// charge is a ChargeInd that has been sent. Its answer names only the session, so
// a session has one at a time, and the session's id is not reused while it is open.
type charge struct {
	ours, theirs uint32
	// peer is the connection that carried it, until that is lost.
	peer *peer
	// frame is its position among the frames sent on that connection.
	frame  uint64
	answer func(ussd.ChargeAnswer)
	// until is the end of the wait, first for an answer and then for a late one.
	until         time.Duration
	late, settled bool
}

type charges struct {
	open map[uint32]*charge
	// due and late are in the order of until.
	due, late []*charge
}

// Charge implements ussd.Link.
func (l *Link) Charge(d ussd.Dialogue, c ussd.Charge, answer func(ussd.ChargeAnswer)) error {
	kind := slices.Index(ChargeTypes, c.Type)
	location := slices.Index(ChargeLocations, c.Location)
	if kind < 0 || location < 0 || len(c.Source) > ussd.MaxChargeSource || !wire.Printable(c.Source) {
		return errCharge
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	id, s, p, err := l.open(&d)
	switch {
	case err != nil:
		return err
	case !s.hasGatewayID:
		return ussd.ErrOutOfTurn
	case s.charged:
		return ussd.ErrChargeOpen
	case len(l.charges.due) >= maxCharges:
		return ussd.ErrLinkFull
	}
	// A charge skips the queue for the rate, so that the caller knows at once whether it was sent.
	if err := l.write(p, &Message{
		Command: ChargeInd, Sender: id, Receiver: s.theirs,
		Ratio: c.Amount, ChargeType: uint32(kind), Source: c.Source, Location: l.rules.FirstLocation + byte(location),
	}); err != nil {
		return err
	}
	l.pace.Borrow()
	s.charged = true
	l.save(id, s)
	sent := &charge{ours: id, theirs: s.theirs, peer: p, frame: p.conn.Out.Load(), answer: answer, until: time.Since(l.started) + l.responseTimeout}
	l.charges.open[id] = sent
	l.charges.due = append(l.charges.due, sent)
	return nil
}

// handleChargeResponse handles a ChargeIndResp. It must carry our id, because the gateway reuses its own.
// If it comes on another connection than the charge went on, it must carry both ids.
func (p *peer) handleChargeResponse(m *Message) {
	l := p.link
	c := l.charges.open[m.Receiver]
	if c == nil || m.Sender != c.theirs && (m.Sender != NoSession || c.peer != p) {
		p.health.Failed("the gateway answered a charge that is not open here: compare the unknown charges with the network's records")
		return
	}
	if c.peer == p {
		p.read = max(p.read, c.frame)
	}
	result := ussd.ChargeAnswer{Verdict: ussd.ChargeConfirmed}
	if m.Status != 0 {
		result = ussd.ChargeAnswer{Verdict: ussd.ChargeRefused, Code: m.Status, Words: Cause(m.Status).Words}
	}
	// After a time-out inside the network, the subscriber may still have been charged.
	if Cause(m.Status).Reason == ussd.TimedOut {
		l.reportUnknown(c, result.Code, result.Words)
		return
	}
	l.answerCharge(c, result)
	c.settled = true
	c.answer = nil
	delete(l.charges.open, c.ours)
	if s, open := l.sessions.M[c.ours]; open {
		s.charged = false
		l.save(c.ours, s)
	}
}

// reportUnknown reports a charge as unknown, once, and goes on waiting for its verdict.
func (l *Link) reportUnknown(c *charge, code uint32, words string) {
	if c.late || c.settled {
		return
	}
	c.late = true
	c.until = l.now + lateFor
	l.charges.late = append(l.charges.late, c)
	l.answerCharge(c, ussd.ChargeAnswer{Verdict: ussd.ChargeUnknown, Code: code, Words: words})
}

func (l *Link) answerCharge(c *charge, result ussd.ChargeAnswer) {
	answer := c.answer
	l.reports = append(l.reports, report{call: func() { answer(result) }})
}

func (l *Link) abandonCharges(p *peer) {
	for _, c := range l.charges.open {
		if c.peer == p {
			c.peer = nil
			l.reportUnknown(c, 0, "the connection was lost before the gateway answered the charge")
		}
	}
}

func (l *Link) tickCharges() {
	q := &l.charges
	for len(q.due) > 0 && (q.due[0].settled || q.due[0].late || q.due[0].until <= l.now) {
		l.reportUnknown(q.due[0], 0, "the gateway did not answer the charge in time")
		q.due[0], q.due = nil, q.due[1:]
	}
	for len(q.late) > 0 && (q.late[0].until <= l.now || len(q.late) > maxCharges) {
		if c := q.late[0]; !c.settled {
			delete(q.open, c.ours)
		}
		q.late[0], q.late = nil, q.late[1:]
	}
}
