package gateway_test

import (
	"bufio"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

var benchScreen = strings.Repeat("1. Daily 100MB\n", 6)

// answerAtOnce is the least that an engine could do.
func answerAtOnce(link ussd.Link, event ussd.Event) {
	if event.Kind != ussd.Released {
		_ = link.Send(event.Dialogue, ussd.Reply{Kind: ussd.Ask, Text: benchScreen, Language: "en"})
	}
}

// drive keeps 256 sessions busy for b.N screens. The gateway's share of the work is in the figure.
func drive(b *testing.B, g *socket, dial func(id uint32, dst []byte) []byte, answer func(frame, dst []byte) (out []byte, screen bool)) {
	var out []byte
	for id := range uint32(256) {
		out = dial(id, out)
	}
	in := bufio.NewReaderSize(g, 64<<10)
	b.ReportAllocs()
	b.ResetTimer()
	for screens := 0; screens < b.N; {
		if in.Buffered() < 4 && len(out) > 0 {
			g.write(out)
			out = out[:0]
		}
		prefix, err := in.Peek(4)
		if err != nil {
			b.Fatal(err)
		}
		frame, err := in.Peek(int(binary.BigEndian.Uint32(prefix)))
		if err != nil {
			b.Fatal(err)
		}
		var screen bool
		if out, screen = answer(frame, out); screen {
			screens++
		}
		_, _ = in.Discard(len(frame))
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "screens/s")
}

func BenchmarkSMPPScreens(b *testing.B) {
	s := startScript(b, "smpp", "", settings{"keepalive": "1h"})
	s.direct.Store(new(answerAtOnce))
	input := comverse(0, 18, "1")
	drive(b, s.bindSMPP(), func(id uint32, dst []byte) []byte {
		dial := comverse(id, 1, "*123#")
		return dial.Append(dst)
	}, func(frame, dst []byte) ([]byte, bool) {
		var pdu smpp.PDU
		if pdu.Decode(frame); pdu.Command != smpp.SubmitSM {
			return dst, false
		}
		response := smpp.PDU{Command: smpp.SubmitSM | smpp.Response, Sequence: pdu.Sequence}
		input.SessionID, input.Sequence = pdu.SessionID, pdu.Sequence
		return input.Append(response.Append(dst)), true
	})
}

func BenchmarkUSSDCScreens(b *testing.B) {
	s := startScript(b, "ussdc", "", nil)
	s.direct.Store(new(answerAtOnce))
	input := ussdc.Message{Command: ussdc.Continue, Version: 0x20, Op: 3, MSISDN: number, Text: []byte("1")}
	drive(b, s.bindUSSDC(), func(id uint32, dst []byte) []byte {
		return s.format.Append(dst, new(ussdcBegin(id, "*123#")))
	}, func(frame, dst []byte) ([]byte, bool) {
		var m ussdc.Message
		if s.format.Decode(frame, &m) != nil || m.Command != ussdc.Continue {
			return dst, false
		}
		input.Sender, input.Receiver = m.Receiver, m.Sender
		return s.format.Append(dst, &input), true
	})
}
