package ussdc

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
)

// trace shows a message to the tap, if there is one. The id is ours, or NoSession.
func (l *Link) trace(direction wire.Direction, m *Message, id uint32) {
	tap := l.options.Tap.Load()
	if tap == nil {
		return
	}
	f := wire.Frame{
		Time: time.Now(), Account: l.options.Account, Direction: direction, Command: m.Command.String(),
		MSISDN: wire.Shown(strings.TrimPrefix(m.MSISDN, "+")),
	}
	f.Text = l.rules.Screen(m)
	if direction == wire.In {
		f.Text = l.rules.Text(m)
	}
	if id != NoSession {
		f.Key = keyOf(id)
	}
	if m.Status != 0 || m.Command == BindResp || m.Command == ChargeIndResp {
		f.Add("CommandStatus", Cause(m.Status).Words)
	}
	if m.Sender != NoSession || m.Receiver != NoSession {
		f.Add("SenderCB", fmt.Sprintf("%08X", m.Sender))
		f.Add("ReceiverCB", fmt.Sprintf("%08X", m.Receiver))
	}
	f.Add("AccountName", wire.Shown(m.Account))
	if m.Version != 0 {
		f.Add("UssdVersion", fmt.Sprintf("0x%02X", m.Version))
		f.Add("UssdOpType", m.Op.String())
		f.Add("CodeScheme", fmt.Sprintf("0x%02X", m.Scheme))
	}
	// The field can hold the start of a long dial string, with a secret in it.
	code, _, _ := strings.Cut(strings.TrimLeft(m.Code, "*#"), "*")
	f.Add("ServiceCode (code only)", wire.Shown(code))
	if m.Command == Switch {
		f.Add("SwitchMode", strconv.Itoa(int(m.Mode)))
	}
	if m.Command == ChargeInd {
		f.Add("ChargeRatio", strconv.FormatUint(uint64(m.Ratio), 10))
		f.Add("ChargeType", strconv.FormatUint(uint64(m.ChargeType), 10))
		f.Add("ChargeSource", wire.Shown(m.Source))
		f.Add("ChargeLocation", strconv.Itoa(int(m.Location)))
	}
	(*tap)(f)
}
