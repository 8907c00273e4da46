package smpp

import (
	"fmt"
	"hash/crc32"
	"hash/maphash"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// The adapter keeps three things in a Dialogue. Wire[0] holds the TON and NPI of both addresses.
// Wire[1] holds wirePlus, if the number began with +. Echo holds the latest its_session_info and slot.
const (
	wirePlus = 1 << 0

	echoHasInfo   = 1 << 16
	echoSlotShift = 24
)

// receiptClass is the part of esm_class that marks receipts and acknowledgements.
const receiptClass = 0x3C

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// dialled is what the adapter remembers of a dialogue that a handset began. A reply can be
// sent without it. It serves to recognise repeated messages, stale replies and answers to pushes.
type dialled struct {
	// order is the outbox's order when the dialogue began.
	order     uint64
	lastHeard time.Duration
	// last is the hash of its latest deliver_sm, and via that message's connection.
	last, via uint32
}

// delivery is a deliver_sm in the dialect's terms.
type delivery struct {
	event ussd.Event
	// final marks an answer after which the gateway closes the session.
	final  bool
	parked time.Duration
}

// deliver acts on a deliver_sm and returns the status of its response.
func (p *peer) deliver(pdu *PDU, fault uint32, frame []byte) uint32 {
	l := p.link
	var in delivery
	switch {
	case fault != StatusOK:
		p.health.Failed("the gateway sent a malformed deliver_sm: " + Cause(fault).Words)
	case !p.accepted:
		fault = StatusBindState
	case pdu.Class&receiptClass == 0 || pdu.Has&HasOp != 0:
		fault = p.interpret(pdu, &in)
	}
	if fault != StatusOK || in.event.Kind == 0 {
		l.trace(wire.In, pdu, nil)
		return fault
	}
	d := &in.event.Dialogue
	tableKey := l.tableKey(d.Key)
	session, isDialled := l.dialled.M[tableKey]
	push := l.pushFor(&in, isDialled)
	if push != nil {
		l.trace(wire.In, pdu, &push.dialogue)
	} else {
		l.trace(wire.In, pdu, d)
	}
	hash := maphash.Bytes(l.seed, frame) | 1
	// A gateway may send again what we had not acknowledged when a connection dropped.
	resent := in.event.Kind != ussd.Begin && session.last == uint32(hash) && !l.isBound(session.via)
	if p.repeats(pdu.Sequence, hash) || resent {
		return StatusOK
	}
	switch {
	case in.event.Kind == ussd.Begin:
		l.displacePush(d.Key)
		l.outbox.order++
		session = dialled{order: l.outbox.order}
		isDialled = len(l.dialled.M) < wire.MaxSessions
	case push != nil:
		l.deliverPushed(push, &in)
		return StatusOK
	case !isDialled && l.park(&in):
		return StatusOK
	}
	if in.event.Kind == ussd.Released || in.final {
		delete(l.dialled.M, tableKey)
	} else if isDialled {
		l.dialled.M[tableKey] = dialled{order: session.order, lastHeard: l.now, last: uint32(hash), via: p.serial}
	}
	in.event.Digest = crc32.Checksum(frame, castagnoli) | 1
	in.event.Via = p.serial
	l.events = append(l.events, in.event)
	if in.final && isDialled {
		l.released(*d, wire.HungUp)
	}
	return StatusOK
}

// repeats reports whether this connection has lately carried the very same PDU.
// Another connection counts its own sequence, so the same octets there can be new.
func (p *peer) repeats(sequence uint32, hash uint64) bool {
	if p.seen == nil {
		p.seen = new([1 << 16]uint64)
	}
	seen := &p.seen[uint16(sequence)]
	repeat := *seen == hash
	*seen = hash
	return repeat
}

func (l *Link) isBound(serial uint32) bool {
	return slices.ContainsFunc(l.peers, func(p *peer) bool { return p != nil && p.serial == serial })
}

// interpret fills in a delivery, or returns why the dialect cannot.
func (p *peer) interpret(pdu *PDU, in *delivery) uint32 {
	r := &p.link.rules
	number, plus := strings.CutPrefix(pdu.Source.Number, "+")
	key, hasKey := r.Key(pdu, number)
	kind, phase := r.classify(pdu)
	stage := bind.Answers
	if _, open := p.link.dialled.M[p.link.tableKey(key)]; kind == ussd.Begin || kind == 0 && (!hasKey || !open) {
		stage = bind.Dials
	}
	switch {
	case !hasKey:
		p.health.Mismatched(stage, dialectAdvice(pdu))
		return StatusOptionalMissing
	case kind == 0 && pdu.Has&HasOp == 0:
		p.health.Mismatched(stage, "this gateway sends no ussd_service_op: ask the network whether this login is for USSD")
		return StatusOptionalMissing
	case kind == 0:
		p.health.Mismatched(stage, fmt.Sprintf("this gateway sends ussd_service_op %s: choose another dialect, or add it to begin_ops, input_ops or hangup_ops", pdu.Op))
		return StatusOptionalValue
	case number == "" && kind == ussd.Begin:
		p.health.Mismatched(stage, wire.NoNumberAdvice)
		return StatusSource
	case number == "" && r.Session != ByID && pdu.Has&HasSessionID != 0:
		p.health.Mismatched(stage, "this gateway leaves the number out after the dial: choose the dialect comverse")
		return StatusSource
	case number == "" && r.Session != ByID, len(number) > maxAddress, number != "" && !ussd.IsDigits(number):
		p.health.Failed("the gateway sent a deliver_sm whose source_addr is not a subscriber's number")
		return StatusSource
	case kind != ussd.Released:
		p.health.Matched(stage)
	}
	in.final = kind == ussd.Input && pdu.Op == USSRConfirmLast
	e := &in.event
	e.Kind = kind
	e.Dialogue = ussd.Dialogue{Key: key, MSISDN: number, Phase: phase, Echo: uint32(p.slot+1) << echoSlotShift}
	d := &e.Dialogue
	d.Wire[0] = uint32(pdu.Source.TON)<<24 | uint32(pdu.Source.NPI)<<16 | uint32(pdu.Destination.TON)<<8 | uint32(pdu.Destination.NPI)
	if plus {
		d.Wire[1] |= wirePlus
	}
	if pdu.Has&HasInfo != 0 {
		d.Echo |= echoHasInfo | uint32(pdu.Info&^EndBit)
	}
	d.Address = pdu.Destination.Number
	switch kind {
	case ussd.Begin:
		r.begin(pdu, e)
	case ussd.Input:
		e.Text = r.Typed(pdu)
	case ussd.Released:
		e.Cause = wire.HungUp
	default:
	}
	return StatusOK
}

func (r *Rules) begin(pdu *PDU, e *ussd.Event) {
	d := &e.Dialogue
	d.GatewayID = uint32(d.Key.ID)
	d.Dial = r.Typed(pdu)
	if d.Dial == "" && wire.Printable(d.Address) {
		d.Dial = d.Address
	}
	e.Subscriber = ussd.Subscriber{
		MSISDN: wire.International(d.MSISDN, r.country), IMSI: identity(pdu.IMSI), HLR: identity(pdu.HLR.Number), VLR: identity(pdu.VLR.Number),
		Language: ussd.IndicatedLanguage(pdu.Language),
	}
	e.Limits = r.Limits
	if d.Phase == ussd.Phase1 {
		e.Limits = Phase1Limits
	}
}

// classify returns the kind of event that a deliver_sm reports, or 0. The account's lists
// of operations are tried first, so that they can override the standard meaning of a value.
func (r *Rules) classify(pdu *PDU) (ussd.EventKind, ussd.Phase) {
	hasOp := pdu.Has&HasOp != 0
	switch {
	case hasOp && slices.Contains(r.HangUpOps, pdu.Op):
		return ussd.Released, ussd.Phase2
	case r.HangUpBit && pdu.Info&EndBit != 0 && pdu.Op != USSNConfirm && pdu.Op != USSRConfirmLast:
		return ussd.Released, ussd.Phase2
	case !hasOp:
	case slices.Contains(r.BeginOps, pdu.Op):
		return ussd.Begin, ussd.Phase2
	case slices.Contains(r.InputOps, pdu.Op), pdu.Op == USSRConfirmLast:
		return ussd.Input, ussd.Phase2
	case pdu.Op == USSNConfirm:
		return ussd.Acknowledged, ussd.Phase2
	case pdu.Op == PSSDIndication, pdu.Op == pssdAsDigit:
		return ussd.Begin, ussd.Phase1
	}
	return 0, ussd.Phase2
}

func dialectAdvice(pdu *PDU) string {
	switch {
	case pdu.Has&HasSessionID != 0:
		return "this gateway names sessions with ussd_session_id (0x1501): choose the dialect comverse or eyeline"
	case pdu.Has&HasInfo != 0:
		return "this gateway names sessions with its_session_info (0x1383): choose the dialect generic, tata, 6d or huawei"
	case pdu.Has&HasReference != 0:
		return "this gateway names sessions with user_message_reference (0x0204): choose the dialect mica"
	}
	return "this gateway names sessions by the subscriber's number alone: choose the dialect huawei"
}

// identity keeps an IMSI or a register's number only if it is digits.
func identity(text string) string {
	text = strings.TrimPrefix(text, "+")
	if len(text) > maxAddress || !ussd.IsDigits(text) {
		return ""
	}
	return text
}
