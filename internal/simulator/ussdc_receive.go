package simulator

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// receive acts on a message of a dialogue.
func (g *ussdcSide) receive(c *connection, m *ussdc.Message) {
	s := g.find(c, m)
	var problem string
	switch m.Command {
	case ussdc.Begin:
		s = nil
		problem = g.push(c, m)
	case ussdc.Abort:
		if s != nil {
			g.end(s, fmt.Errorf("%w: %s", ErrReleased, ussdc.Cause(m.Status).Words))
		}
	case ussdc.ChargeInd:
		problem = g.charge(c, s, m)
	case ussdc.Continue, ussdc.End, ussdc.Switch:
		if s == nil {
			g.missing(m)
			g.abort(c, m.Receiver, m.Sender, ussdc.StatusNoSession)
		} else {
			problem = g.proceed(s, m)
		}
	default:
		g.violation("a %s, which an application may not send", m.Command)
	}
	if problem != "" {
		g.refuse(s, problem)
		g.abort(c, m.Receiver, m.Sender, ussdc.StatusSystemFailure)
	}
}

// find returns the session that a message names, on its own connection.
func (g *ussdcSide) find(c *connection, m *ussdc.Message) *session {
	s := g.sessions.M[m.Receiver-g.base]
	if m.Command == ussdc.Abort && m.Receiver == ussdc.NoSession {
		for _, candidate := range g.sessions.M {
			if candidate.theirs == m.Sender && candidate.connection == c {
				return candidate
			}
		}
	}
	if s == nil || s.connection != c {
		return nil
	}
	if s.theirs == ussdc.NoSession {
		s.theirs = m.Sender
	}
	if s.theirs != m.Sender && (m.Sender != ussdc.NoSession || m.Command != ussdc.Abort) {
		g.violation("a %s whose SenderCB is not the one that its session had", m.Command)
		return nil
	}
	return s
}

func (g *ussdcSide) missing(m *ussdc.Message) {
	if g.endedByApplication(m.Receiver - g.base) {
		g.violation("a %s in a session that the application had ended", m.Command)
	}
}

func (g *ussdcSide) push(c *connection, m *ussdc.Message) (problem string) {
	switch {
	case m.Sender == ussdc.NoSession || m.Receiver != ussdc.NoSession:
		return "a Begin with no SenderCB, or with a ReceiverCB"
	case m.Op != ussdc.Request && m.Op != ussdc.Notify:
		return "a Begin that is neither a Request nor a Notify"
	case m.Version != ussdc.PhaseII && m.Version != ussdc.PhaseIIPlus:
		return "a Begin from the application in Phase I"
	case !ussd.IsDigits(m.MSISDN):
		return "a Begin with no subscriber's number"
	}
	if problem := g.inspectText(m, g.rules.Limits); problem != "" {
		return problem
	}
	h := g.handset(m.MSISDN)
	status := h.unreachable(ussdc.StatusAbsent, ussdc.StatusBusy, ussdc.StatusUnsupported)
	if g.throttled() || len(g.sessions.M) >= maxSessions {
		status = ussdc.StatusTooMany
	}
	if status != 0 {
		g.abort(c, ussdc.NoSession, m.Sender, status)
		return ""
	}
	s := g.open(h)
	s.pushed = true
	s.connection = c
	s.theirs = m.Sender
	s.version = m.Version
	s.code = m.Code
	_, text, _ := ussdc.CutPrefix(g.rules.Screen(m))
	g.show(s, Screen{Text: text, Notice: m.Op == ussdc.Notify})
	return ""
}

func (g *ussdcSide) proceed(s *session, m *ussdc.Message) (problem string) {
	limits := g.rules.Limits
	endOp := ussdc.Response
	if s.phase1 {
		limits = g.rules.Phase1Limits
	}
	if s.pushed {
		endOp = ussdc.Release
	}
	switch ends := m.Command == ussdc.End; {
	case s.turn != application:
		return fmt.Sprintf("a %s before the handset answered the last screen", m.Command)
	case m.Sender == ussdc.NoSession || m.MSISDN != s.handset.msisdn:
		return fmt.Sprintf("a %s with no SenderCB, or another number than its Begin", m.Command)
	case m.Command == ussdc.Switch:
		return g.switchService(s, m)
	case m.Version != s.version:
		return fmt.Sprintf("a %s with another UssdVersion than its Begin", m.Command)
	case ends && (m.Op != endOp || m.Code != s.code):
		return fmt.Sprintf("an End that is not a %s with the ServiceCode of its Begin", endOp)
	case !ends && (m.Op != ussdc.Request && m.Op != ussdc.Notify || m.Code != ""):
		return "a Continue that is not a Request or a Notify with an empty ServiceCode"
	case !ends && s.phase1:
		return "a Continue to a Phase I handset"
	}
	if problem := g.inspectText(m, limits); problem != "" {
		return problem
	}
	if m.Op == ussdc.Release {
		g.end(s, ErrReleased)
	} else {
		g.show(s, Screen{Text: g.rules.Screen(m), Notice: m.Op == ussdc.Notify, Last: m.Command == ussdc.End})
	}
	return ""
}

func (g *ussdcSide) inspectText(m *ussdc.Message, limits ussd.Limits) string {
	switch {
	case ussdc.IsWide(m.Scheme) && strings.HasPrefix(g.values["wide_coding"], "gbk"):
		return inspectText(ussd.UCS2.Append(nil, g.rules.Screen(m)), ussd.UCS2, limits)
	case m.Scheme == ussdc.Scheme16Bit:
		return inspectText(m.Text, ussd.UCS2, limits)
	case m.Scheme == ussdc.Scheme8Bit:
		limits.Octets = min(limits.Octets, 160)
	case m.Scheme != ussdc.Scheme7Bit:
		return fmt.Sprintf("a screen in CodeScheme 0x%02X", m.Scheme)
	}
	return inspectText(m.Text, g.rules.Limits.Alphabet, limits)
}

// switchService ends the application's session and begins another for the target
// code. The bound application is the only service, so it gets that one too.
func (g *ussdcSide) switchService(s *session, m *ussdc.Message) (problem string) {
	code, text, _ := ussdc.CutPrefix(g.rules.Screen(m))
	dial, err := ussd.ParseDial(cmp.Or(code, m.Code))
	if err != nil || m.Mode > 1 || len(m.Text) > ussdc.MaxText {
		return "a Switch with no target code, an unknown mode or too long a text"
	}
	record(&g.records.switches, Switch{s.handset.msisdn, ussd.Switch{Code: dial.String(), Text: text, Local: m.Mode == 1}}, keepOthers)
	g.report("switch of %s to %s", s.handset.msisdn, dial)
	g.end(s, nil)
	next := g.open(s.handset)
	next.dial = dial.String()
	next.phase1 = s.phase1
	next.connection = s.connection
	next.version = s.version
	command := ussdc.Begin
	target := strings.TrimSuffix(next.dial, "#")
	if g.rules.Wide {
		command = ussdc.SwitchBegin
	}
	opening := g.opening(next, command, "@"+target+"@"+text)
	opening.Origin = s.code
	next.connection.write(g.encode(&opening))
	return ""
}

func (g *ussdcSide) charge(c *connection, s *session, m *ussdc.Message) (problem string) {
	f := g.faults.Faults
	seen := Charge{
		Charge: ussd.Charge{Amount: m.Ratio, Source: m.Source}, Time: time.Now(),
		Answered: !f.IgnoreCharges && !f.DropOnCharge, Status: f.ChargeStatus,
	}
	if f.RefuseCharges && seen.Status == 0 {
		seen.Status = ussdc.StatusLowBalance
	}
	location := int(m.Location - g.rules.FirstLocation)
	if m.ChargeType >= uint32(len(ussdc.ChargeTypes)) || location >= len(ussdc.ChargeLocations) || len(m.Source) > ussd.MaxChargeSource {
		problem = "a ChargeInd with an unknown type or location, or too long a source"
	} else {
		seen.Type = ussdc.ChargeTypes[m.ChargeType]
		seen.Location = ussdc.ChargeLocations[location]
	}
	if s == nil {
		g.missing(m)
		seen.Status = ussdc.StatusNoSession
	} else {
		seen.MSISDN = s.handset.msisdn
		if s.charging {
			problem = "a second ChargeInd before the first was answered"
		}
	}
	if problem != "" {
		seen.Status = ussdc.StatusChargeRefused
	}
	record(&g.records.charges, seen, keepCharges)
	g.report("%s", seen)
	if s != nil {
		s.charging = true
	}
	answer := ussdc.Message{Command: ussdc.ChargeIndResp, Status: seen.Status, Sender: m.Receiver, Receiver: m.Sender}
	switch {
	case f.DropOnCharge:
		g.drop(c)
	case seen.Answered:
		g.after(f.ChargeDelay, func() {
			if s != nil {
				s.charging = false
			}
			c.write(g.encode(&answer))
		})
	}
	return problem
}
