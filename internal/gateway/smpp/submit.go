package smpp

import "github.com/starhash/starhash/internal/ussd"

// compose makes the submit_sm of a reply. Its text is valid until the next call.
func (l *Link) compose(s *submit, pdu *PDU) {
	r, d := &l.rules, &s.dialogue
	*pdu = PDU{Command: SubmitSM, ServiceType: r.ServiceType, Has: HasOp}
	var ends bool
	pdu.Op, ends = r.operation(d, s.kind)

	if d.Echo&echoHasInfo != 0 && !r.GatewayNumbers() {
		pdu.Has |= HasInfo
		pdu.Info = uint16(d.Echo)
	}
	switch {
	case s.push == nil:
		r.SetID(pdu, d.Key.ID)
	case !s.opens || !r.GatewayNumbers():
		r.SetID(pdu, s.push.id)
	}
	if ends && r.EndBit {
		pdu.Has |= HasInfo
		pdu.Info |= EndBit
	}

	if r.Addressing != NoAddresses || s.opens {
		pdu.Destination = Address{TON: byte(d.Wire[0] >> 24), NPI: byte(d.Wire[0] >> 16), Number: d.MSISDN}
		if d.Wire[1]&wirePlus != 0 {
			pdu.Destination.Number = "+" + d.MSISDN
		}
	}
	dial := d.Dial
	if dial == "" {
		dial = d.Address
	}
	pdu.Source.Number = r.SourceFor(dial, d.Address)
	if pdu.Source.Number != "" {
		pdu.Source.TON, pdu.Source.NPI = byte(d.Wire[0]>>8), byte(d.Wire[0])
	}

	r.SetText(pdu, l.text, s.text, d.Phase)
	if r.Limits.Tagged && d.Phase != ussd.Phase1 {
		pdu.Language = s.language
	}
}

// operation chooses a reply's ussd_service_op, and says whether it ends the session.
func (r *Rules) operation(d *ussd.Dialogue, kind ussd.ReplyKind) (op Op, ends bool) {
	switch {
	case kind == ussd.AskLast && r.LastMessage:
		return USSRRequestLast, false
	case kind == ussd.Ask, kind == ussd.AskLast:
		return r.AskOp, false
	case kind == ussd.End && d.Pushed && r.LastMessage:
		return USSNRequestLast, false
	case kind == ussd.Notify, kind == ussd.End && d.Pushed:
		return USSNRequest, false
	case kind == ussd.Release && len(r.ReleaseOps) > 0:
		return r.ReleaseOps[0], true
	case d.Phase == ussd.Phase1:
		return PSSDResponse, true
	}
	return r.EndOp, true
}
