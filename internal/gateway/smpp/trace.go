package smpp

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// trace shows a PDU to the tap, if there is one. The dialogue may be nil.
func (l *Link) trace(direction wire.Direction, pdu *PDU, d *ussd.Dialogue) {
	tap := l.options.Tap.Load()
	if tap == nil {
		return
	}
	f := wire.Frame{Time: time.Now(), Account: l.options.Account, Direction: direction, Command: pdu.Command.String()}
	f.Add("sequence_number", strconv.FormatUint(uint64(pdu.Sequence), 10))
	if pdu.Command&Response != 0 {
		f.Add("command_status", Cause(pdu.Status).Words)
	}
	f.Add("system_id", wire.Shown(pdu.SystemID))
	if pdu.Command == SubmitSM || pdu.Command == DeliverSM {
		subscriber := pdu.Destination
		service := pdu.Source
		name := "source_addr"
		if pdu.Command == DeliverSM {
			subscriber, service, name = service, subscriber, "destination_addr"
		}
		f.MSISDN = wire.Shown(strings.TrimPrefix(subscriber.Number, "+"))
		f.Text = l.rules.Text(pdu)
		f.Add("service_type", wire.Shown(pdu.ServiceType))
		f.Add("subscriber ton/npi", fmt.Sprintf("%d/%d", subscriber.TON, subscriber.NPI))
		// The address can be a whole dial string, with a secret in it.
		f.Add(name+" (code only)", ShortCode(service.Number))
		f.Add("data_coding", strconv.Itoa(int(pdu.Coding)))
	}
	traceOptional(&f, pdu)
	if d != nil {
		f.Key = d.Key
		if d.MSISDN != "" {
			f.MSISDN = d.MSISDN
		}
	}
	(*tap)(f)
}

func traceOptional(f *wire.Frame, pdu *PDU) {
	if pdu.Has&HasOp != 0 {
		f.Add("ussd_service_op", pdu.Op.String())
	}
	if pdu.Has&HasSessionID != 0 {
		f.Add("ussd_session_id", strconv.FormatUint(uint64(pdu.SessionID), 10))
	}
	if pdu.Has&HasInfo != 0 {
		f.Add("its_session_info", fmt.Sprintf("0x%04X", pdu.Info))
	}
	if pdu.Has&HasReference != 0 {
		f.Add("user_message_reference", strconv.Itoa(int(pdu.Reference)))
	}
	if pdu.Language != 0 {
		f.Add("language_indicator", strconv.Itoa(int(pdu.Language)))
	}
	f.Add("imsi", wire.Shown(pdu.IMSI))
	f.Add("hlr_address", wire.Shown(pdu.HLR.Number))
	f.Add("vlr_number_addr", wire.Shown(pdu.VLR.Number))
}
