package smpp

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func drawMessage(t *rapid.T) PDU {
	text := func(longest int) string {
		return rapid.StringOfN(rapid.RuneFrom([]rune("0123456789*#A+ ")), 0, longest, -1).Draw(t, "text")
	}
	octet := func() byte { return rapid.Byte().Draw(t, "octet") }
	address := func() Address { return Address{octet(), octet(), text(20)} }
	return PDU{
		Command: rapid.SampledFrom([]Command{SubmitSM, DeliverSM}).Draw(t, "command"), Sequence: rapid.Uint32().Draw(t, "sequence"),
		ServiceType: text(5), Source: address(), Destination: address(), Class: octet(), Protocol: octet(), Priority: octet(),
		Schedule: text(16), Validity: text(16), Receipt: octet(), Replace: octet(), Coding: octet(), ID: octet(),
		Text: append([]byte{}, rapid.SliceOfN(rapid.Byte(), 0, 255).Draw(t, "message")...),
		Has:  HasOp | HasSessionID | HasInfo | HasReference, Op: Op(octet()), SessionID: rapid.Uint32().Draw(t, "id"),
		Info: rapid.Uint16().Draw(t, "info"), Reference: rapid.Uint16().Draw(t, "reference"),
		Language: octet(), IMSI: text(15), HLR: address(), VLR: address(),
	}
}

func TestAMessageSurvivesTheWire(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sent := drawMessage(t)
		frame := sent.Append([]byte("earlier"))[len("earlier"):]
		var got PDU
		if length, err := Length(frame); err != nil || length != len(frame) || got.Decode(frame) != StatusOK || !reflect.DeepEqual(got, sent) {
			t.Fatalf("got %+v of length %d (%v), want %+v", got, length, err, sent)
		}
		cut := rapid.IntRange(0, len(sent.appendMessage(make([]byte, headerLength)))-1).Draw(t, "cut")
		if got.Decode(frame[:cut]) == StatusOK {
			t.Fatalf("the first %d octets passed for a whole PDU", cut)
		}
	})
}

func TestDecodeADeliverSpeltOut(t *testing.T) {
	frame := "\x00\x00\x00\x00" + "\x00\x00\x00\x05" + "\x00\x00\x00\x00" + "\x00\x00\x01\x02" +
		"\x00" + "\x02\x08" + "0711#B\x00" + "\x00\x00\x00" + "\x00\x00\x00" + "\x00\x00" + "\x00\x00\x01\x00" + "\x04*555" +
		"\x05\x01\x00\x010" + "\x15\x01\x00\x04\x00\xff\xff\xff" + "\x14\x00\x00\x02??" + "\x02\x0d\x00\x01\x0e" +
		"\x15\x02\x00\x0f639020000000001" + "\x18\x00\x00\x01\x01\x18\x01\x00\x01\x06\x18\x02\x00\x0311\x00" +
		"\x15\x03\x00\x01\x02\x15\x04\x00\x01\x01\x15\x05\x00\x0322\x00"
	want := PDU{
		Command: DeliverSM, Sequence: 258, Source: Address{2, 8, "0711#B"}, Coding: 1, Text: []byte("*555"),
		Has: HasOp | HasSessionID, Op: '0', SessionID: 1<<24 - 1, Language: 14,
		IMSI: "639020000000001", HLR: Address{1, 6, "11"}, VLR: Address{2, 1, "22"},
	}
	var got PDU
	if status := got.Decode([]byte(frame)); status != StatusOK || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and status %d, want %+v", got, status, want)
	}
}

func TestABindResponseNamesItsVersion(t *testing.T) {
	response := PDU{Command: BindTransceiver | Response, SystemID: "gw", Version: InterfaceVersion}
	if body := string(response.Append(nil)[headerLength:]); body != "gw\x00"+"\x02\x10\x00\x01\x34" {
		t.Errorf("the body is %q", body)
	}
}

func TestEveryUSSDErrorHasItsOwnWords(t *testing.T) {
	seen := map[string]bool{"the gateway reported an error": true}
	for status := uint32(0x4B1); status <= 0x4C1; status++ {
		words, _, _ := strings.Cut(Cause(status).Words, " (")
		if seen[words] {
			t.Errorf("status 0x%X says only %q", status, words)
		}
		seen[words] = true
	}
}

func FuzzDecode(f *testing.F) {
	for _, pdu := range []PDU{
		{Command: BindTransceiver, SystemID: "app", Password: "pw", Version: InterfaceVersion},
		{Command: BindReceiver | Response, SystemID: "gateway"},
		{Command: SubmitSM | Response, Has: HasSessionID},
		rapid.Custom(drawMessage).Example(1),
	} {
		f.Add(pdu.Append(nil))
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		var first, second PDU
		if first.Decode(frame) != StatusOK {
			return
		}
		again := first.Append(nil)
		if status := second.Decode(again); status != StatusOK || string(second.Append(nil)) != string(again) {
			t.Fatalf("%+v came back as %+v with status %d", first, second, status)
		}
	})
}
