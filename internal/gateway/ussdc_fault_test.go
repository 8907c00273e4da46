package gateway_test

import (
	"encoding/binary"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

const nobody = ussdc.NoSession

func (s script) dialUSSDC(g *socket, theirs uint32) (d ussd.Dialogue, ours uint32) {
	s.t.Helper()
	g.tell(ussdcBegin(theirs, "*123#"))
	d = s.expect(ussd.Begin).Dialogue
	return d, uint32(d.Key.ID)
}

func TestABeginWithGarbageInItsPadding(t *testing.T) {
	s := startScript(t, "ussdc", "cuap", nil)
	g := s.bindUSSDC()
	equal(t, s.reach(gateway.Bound).Connections[0].Gateway, "other-name")
	for _, theirs := range []uint32{0, 0xFFFFFFFE} {
		begin := ussdcBegin(theirs, "*12345*6#\x00")
		begin.MSISDN, begin.Code = number+"\x00\x7f9\xff", "*12\x00D*9#"
		g.tell(begin)
		d := s.expect(ussd.Begin).Dialogue
		equal(t, [2]string{d.MSISDN, d.Dial}, [2]string{number, "*12345*6#"})
		s.say(d, ussd.End, "Bye @")
		end := g.message(ussdc.End)
		equal(t, [4]uint32{end.Receiver, uint32(end.Op), uint32(end.Scheme), uint32(len(g.sent[len(g.sent)-1]))}, [4]uint32{theirs, 3, 0x0F, 65 + 5})
		equal(t, end.Code+" "+string(end.Text), "*12 Bye @")
	}
}

func TestAnAbortMayNameEitherID(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	g := s.bindUSSDC()
	for _, hide := range []func(*ussdc.Message){
		func(m *ussdc.Message) { m.Sender = nobody }, func(m *ussdc.Message) { m.Receiver = nobody }, func(*ussdc.Message) {},
	} {
		d, ours := s.dialUSSDC(g, 7)
		abort := ussdc.Message{Command: ussdc.Abort, Status: 2007, Sender: 7, Receiver: ours}
		hide(&abort)
		g.tell(abort)
		contains(t, s.hear(&d, ussd.Released, "").Cause.Words, "application did not answer in time")
		equal(t, s.link.Send(d, ussd.Reply{Kind: ussd.End, Text: "Too late"}), ussd.ErrClosed)
	}
	g.quietUSSDC()
}

func TestANewDialWithAnIDStillInUse(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	g := s.bindUSSDC()
	old, oldID := s.dialUSSDC(g, 7)
	g.tell(ussdcBegin(7, "*456#"))
	s.hear(&old, ussd.Released, "")
	d := s.expect(ussd.Begin).Dialogue
	g.tell(ussdc.Message{Command: ussdc.Abort, Status: 2008, Sender: 7, Receiver: oldID})
	g.tell(ussdc.Message{Command: ussdc.Continue, Sender: 7, Receiver: oldID})
	abort := g.message(ussdc.Abort)
	equal(t, [3]uint32{abort.Status, abort.Sender, abort.Receiver}, [3]uint32{2004, oldID, nobody})
	s.say(d, ussd.End, "Fresh")
	g.message(ussdc.End)
}

func TestAWrongWidthSaysWhichToChoose(t *testing.T) {
	for dialect, advice := range map[string]string{
		"uap": "this gateway sends 21-octet service codes: choose the dialect cuap", "cuap": "this gateway sends 4-octet service codes: choose the dialect uap",
	} {
		for _, c := range [][2]string{{"*12", "*123#"}, {"*1234*56", "*1234*56#"}, {"", "#1*23456789012345*6789#"}} {
			s := startScript(t, "ussdc", dialect, nil)
			g := s.bindUSSDC()
			begin := ussdcBegin(7, c[1])
			begin.Code = c[0]
			g.write(ussdc.Format{Wide: dialect == "uap"}.Append(nil, &begin))
			equal(t, g.message(ussdc.Abort).Receiver, 7)
			equal(t, s.reach(gateway.Mismatched).Problem, advice)
			g.tell(begin)
			equal(t, s.expect(ussd.Begin).Dialogue.Dial, c[1])
		}
	}
}

func TestAWrongByteOrderSaysWhichToChoose(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	s.accept().write(ussdc.Format{Little: true}.Append(nil, &ussdc.Message{Command: ussdc.BindResp}))
	contains(t, s.reach(gateway.Mismatched).Problem, "set “Byte order” (byte_order) to little")
}

func TestAMalformedMessageEndsOnlyItsSession(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	g := s.bindUSSDC()
	bad, badID := s.dialUSSDC(g, 1)
	good, _ := s.dialUSSDC(g, 2)
	frame := g.format.Append(nil, &ussdc.Message{Command: ussdc.Continue, Sender: 1, Receiver: badID})[:30]
	binary.BigEndian.PutUint32(frame, 30)
	g.write(frame)
	equal(t, g.message(ussdc.Abort).Receiver, 1)
	contains(t, s.hear(&bad, ussd.Released, "").Cause.Words, "malformed")
	g.tell(ussdc.Message{Command: 0x99})
	g.quietUSSDC()

	g.write([]byte{0x7F, 0xFF, 0xFF, 0xFF})
	g.closed()
	equal(t, s.hear(&good, ussd.Released, "").Cause.Reason, ussd.LinkLost)
	s.bindUSSDC()
}

func TestAPushOnTheWire(t *testing.T) {
	for _, c := range []struct {
		given      settings
		text, want string
		scheme     byte
	}{
		{nil, "Hi", "@*123@Hi", 0x0F},
		{settings{"code_prefix": "digits", "code_scheme": "8-bit"}, "Hi", "@123@Hi", 0x44},
		{settings{"code_prefix": "none"}, "中", "\x4e\x2d", 0x48},
		{settings{"wide_coding": "gbk"}, "中", "@*123@\xd6\xd0", 0x48},
		{settings{"wide_coding": "gbk-11", "code_prefix": "none"}, "中ก", "\xd6\xd0?", 0x11},
	} {
		s := startScript(t, "ussdc", "", c.given)
		g := s.bindUSSDC()
		d := s.push(number, ussd.End, c.text)
		begin := g.message(ussdc.Begin)
		equal(t, begin.Code+" "+string(begin.Text), "123 "+c.want)
		equal(t, [3]uint32{begin.Receiver, uint32(begin.Op), uint32(begin.Scheme)}, [3]uint32{nobody, 2, uint32(c.scheme)})
		g.quietUSSDC()
		g.tell(ussdc.Message{Command: ussdc.Continue, Sender: 9, Receiver: begin.Sender, Op: 3, MSISDN: number})
		s.hear(&d, ussd.Acknowledged, "")
		end := g.message(ussdc.End)
		equal(t, [2]uint32{end.Receiver, uint32(end.Op)}, [2]uint32{9, 4})
	}
}

func TestALateAnswerSettlesOnlyItsOwnCharge(t *testing.T) {
	s := startScript(t, "ussdc", "", nil)
	g := s.bindUSSDC()
	first, firstID := s.dialUSSDC(g, 7)
	late := s.charge(first)
	g.message(ussdc.ChargeInd)
	must(t, g.Close())
	equal(t, receive(t, late).Verdict, ussd.ChargeUnknown)
	s.hear(&first, ussd.Released, "")

	g = s.bindUSSDC()
	second, secondID := s.dialUSSDC(g, 7)
	open := s.charge(second)
	g.message(ussdc.ChargeInd)
	answer := func(status, sender, receiver uint32) {
		g.tell(ussdc.Message{Command: ussdc.ChargeIndResp, Status: status, Sender: sender, Receiver: receiver})
		g.quietUSSDC()
	}
	answer(0, 7, nobody)
	answer(0, 8, secondID)
	answer(0, nobody, firstID)
	equal(t, len(late)+len(open), 0)
	answer(0, 7, firstID)
	answer(2020, 7, firstID)
	equal(t, receive(t, late).Verdict, ussd.ChargeConfirmed)
	equal(t, len(late)+len(open), 0)

	answer(1079, 7, secondID)
	answer(1079, 7, secondID)
	answer(2020, nobody, secondID)
	equal(t, receive(t, open).Verdict, ussd.ChargeUnknown)
	equal(t, receive(t, open).Verdict, ussd.ChargeRefused)
}

func TestShakesContinueUnderTraffic(t *testing.T) {
	s := startScript(t, "ussdc", "", settings{"keepalive": "20ms"})
	g := s.bindUSSDC()
	for theirs := range uint32(3) {
		s.dialUSSDC(g, theirs)
		shake := g.message(ussdc.Shake)
		equal(t, shake.Sender&shake.Receiver, nobody)
	}
}
