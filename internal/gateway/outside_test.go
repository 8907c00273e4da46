package gateway_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/ussd"
)

func TestAgainstTheNpmPackage(t *testing.T) {
	for _, c := range []struct {
		dialect string
		given   settings
		read    []string
	}{
		{"comverse", settings{"bind": "transceiver"}, []string{
			`op 2 from "" to "" id 0: "Café @ £1\n[1] Yes"`, `op 2 from "" to "" id 0: "Вы уверены?"`, `op 17 from "" to "" id 0: "Done"`,
			`op 3 from "" to "254700000001" id none: "Notice"`, `op 128 from "" to "" id 77: ""`,
		}},
		{"generic", settings{"bind": "pair", "alphabet": "gsm"}, []string{
			`op 2 from "123" to "254700000001" id 0000: "Café @ £1\n[1] Yes"`, `op 2 from "123" to "254700000001" id 0002: "Вы уверены?"`,
			`op 17 from "123" to "254700000001" id 0004: "Done"`, `00: "Notice"`, `02: ""`,
		}},
	} {
		t.Run(c.dialect, func(t *testing.T) {
			node := testenv.Start(t, testenv.Node(t, "testdata/gateway.js", c.dialect))
			c.given["keepalive"] = "100ms"
			a := startApp(t, gateway.Account{
				Name: "north", Protocol: "smpp", Dialect: c.dialect, Address: node.WaitFor(`listening on (\S+)`)[1],
				Login: "app", Password: password, Settings: c.given,
			})
			begin := a.expect(ussd.Begin)
			d := begin.Dialogue
			equal(t, begin.Subscriber, ussd.Subscriber{MSISDN: number, IMSI: "639020000000001", Language: "sw"})
			a.say(d, ussd.Ask, "Café @ £1\n[1] Yes")
			a.hear(&d, ussd.Input, "me@é")
			a.say(d, ussd.Ask, "Вы уверены?")
			a.hear(&d, ussd.Input, "да")
			a.say(d, ussd.End, "Done")

			d = a.push(number, ussd.Notify, "Notice")
			a.hear(&d, ussd.Acknowledged, "")
			node.WaitFor("answered enquire_link")
			a.say(d, ussd.Release, "")
			node.WaitFor("unbound by the gateway")
			a.rebound(2)
			must(t, a.pool.Close(deadline(t)))
			node.WaitFor("answered unbind")
			for _, line := range append(c.read, "generic_nack 3") {
				contains(t, node.Output(), line)
			}
			equal(t, strings.Contains(node.Output(), "refused"), false)
		})
	}
}

// everyPDU makes an app of one dialect send each kind of PDU, and returns the frames.
func everyPDU(t *testing.T, dialect string) [][]byte {
	s := startScript(t, "smpp", dialect, settings{"system_type": "USSD"})
	g := s.bindSMPP()
	dial := comverse(1, 1, "*123#")
	dial.Has, dial.Info = dial.Has|smpp.HasInfo|smpp.HasReference, 0x0102
	g.deliver(dial)
	d := s.expect(ussd.Begin).Dialogue
	for _, reply := range []ussd.Reply{
		{Kind: ussd.Ask, Text: "Menu", Language: "en"}, {Kind: ussd.Ask, Text: strings.Repeat("я", 80)},
		{Kind: ussd.Notify, Text: strings.Repeat("a", 160)}, {Kind: ussd.End, Text: "Bye"}, {Kind: ussd.Release},
	} {
		must(t, s.link.Send(d, reply))
		g.pdu(smpp.SubmitSM)
	}
	d.Phase = ussd.Phase1
	s.say(d, ussd.End, "Old phone")
	g.pdu(smpp.SubmitSM)
	for _, kind := range []ussd.ReplyKind{ussd.AskLast, ussd.End} {
		s.push(number, kind, "Push")
		g.pdu(smpp.SubmitSM)
	}
	g.send(smpp.PDU{Command: 0x103})
	g.pdu(smpp.GenericNack)
	s.pool.Sync(nil)
	g.pdu(smpp.Unbind)
	g.send(smpp.PDU{Command: smpp.Unbind})
	g.pdu(smpp.Unbind | smpp.Response)
	return g.sent
}

func TestTsharkFindsNothingMalformed(t *testing.T) {
	var frames [][]byte
	for _, dialect := range smpp.Dialects {
		frames = append(frames, everyPDU(t, dialect.Name)...)
	}
	pair := startScript(t, "smpp", "", settings{"bind": "pair", "keepalive": "10ms"})
	for range 2 {
		g := pair.accept()
		var bind smpp.PDU
		bind.Decode(g.frame(smpp.Length))
		g.respond(bind, smpp.StatusOK)
		g.pdu(smpp.EnquireLink)
		frames = append(frames, g.sent...)
	}
	// The last frame is broken on purpose, to show that tshark would say so.
	broken := append([]byte(nil), frames[3][:len(frames[3])-1]...)
	binary.BigEndian.PutUint32(broken, uint32(len(broken)))
	path := filepath.Join(t.TempDir(), "sent.pcap")
	must(t, os.WriteFile(path, pcap(append(frames, broken)), 0o600))

	result := testenv.Run(t, exec.CommandContext(t.Context(), "tshark", "-n", "-r", path, "-d", "tcp.port==2775,smpp", "-T", "fields", "-E", "separator=|",
		"-e", "smpp.command_id", "-e", "smpp.ussd_service_op", "-e", "smpp.destination_addr", "-e", "smpp.sm_length", "-e", "_ws.malformed", "-e", "_ws.expert"))
	equal(t, result.Code, 0)
	lines := strings.Split(strings.TrimSpace(result.Stdout), "\n")
	equal(t, len(lines), len(frames)+1)
	for i, frame := range frames {
		var pdu smpp.PDU
		pdu.Decode(frame)
		want := fmt.Sprintf("0x%08x|||||", uint32(pdu.Command))
		if pdu.Command == smpp.SubmitSM {
			want = fmt.Sprintf("0x00000004|%d|%s|%d||", pdu.Op, pdu.Destination.Number, len(pdu.Text))
			// Some versions of tshark print the operation in hexadecimal.
			lines[i] = strings.Replace(lines[i], fmt.Sprintf("|0x%02x|", uint8(pdu.Op)), fmt.Sprintf("|%d|", pdu.Op), 1)
		}
		equal(t, lines[i], want)
	}
	contains(t, lines[len(frames)], "Malformed")
}

// pcap wraps each frame in a TCP segment of one stream, in a capture of raw IPv4.
func pcap(frames [][]byte) []byte {
	put := binary.BigEndian.AppendUint32
	var file []byte
	for _, word := range []uint32{0xA1B2C3D4, 2<<16 | 4, 0, 0, 65535, 228} {
		file = put(file, word)
	}
	sequence := uint32(1)
	for i, frame := range frames {
		size := uint32(40 + len(frame))
		for _, word := range []uint32{
			uint32(i), 0, size, size,
			0x4500<<16 | size, 0, 64<<24 | 6<<16, 0x7F000001, 0x7F000002,
			40000<<16 | 2775, sequence, 1, 0x5018<<16 | 65535, 0,
		} {
			file = put(file, word)
		}
		file, sequence = append(file, frame...), sequence+uint32(len(frame))
	}
	return file
}
