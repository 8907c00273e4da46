package ussdc

import (
	"bytes"
	"reflect"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestEachMessageHasItsLength(t *testing.T) {
	for command, lengths := range map[Command][2]int{
		Bind: {57, 57}, BindResp: {31, 31}, UnBind: {20, 20}, UnBindResp: {20, 20}, Shake: {20, 20}, ShakeResp: {20, 20},
		Begin: {48, 65}, Continue: {48, 65}, End: {48, 65}, Abort: {20, 20}, Switch: {46, 84},
		ChargeInd: {50, 50}, ChargeIndResp: {20, 20}, SwitchBegin: {52, 86},
	} {
		for i, format := range []Format{{}, {Wide: true}} {
			if got := len(format.Append(nil, &Message{Command: command})); got != lengths[i] {
				t.Errorf("%s in %+v has %d octets, want %d", command, format, got, lengths[i])
			}
		}
	}
}

func TestMessagesSpeltOut(t *testing.T) {
	pad := func(text string, width int) string { return text + string(make([]byte, width-len(text))) }
	for _, c := range []struct {
		format  Format
		message Message
		want    string
	}{
		{Format{Little: true}, Message{Command: ChargeInd, Sender: 1, Receiver: 0x0203, Ratio: 150, ChargeType: 2, Source: "DAY", Location: 3},
			"\x32\x00\x00\x00\x75\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x03\x02\x00\x00\x96\x00\x00\x00\x02\x00\x00\x00" + pad("DAY", 21) + "\x03"},
		{Format{}, Message{Command: End, Sender: 1, Receiver: 2, Version: PhaseI, Op: Response, MSISDN: "77", Code: "*55", Scheme: Scheme7Bit, Text: []byte("Hi")},
			"\x00\x00\x00\x32\x00\x00\x00\x71\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02\x10\x03" + pad("77", 21) + "*55\x00\x0fHi"},
		{Format{Wide: true}, Message{Command: Switch, Sender: 1, Receiver: 2, Mode: 1, MSISDN: "77", Origin: "*1", Code: "*2", Text: []byte("x")},
			"\x00\x00\x00\x55\x00\x00\x00\x74\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02\x01" + pad("77", 21) + pad("*1", 21) + pad("*2", 21) + "x"},
	} {
		if got := c.format.Append(nil, &c.message); string(got) != c.want {
			t.Errorf("%s is\n%x, want\n%x", c.message.Command, got, c.want)
		}
	}
}

func TestAMessageSurvivesTheWire(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		format := Format{Wide: rapid.Bool().Draw(t, "wide"), Little: rapid.Bool().Draw(t, "little")}
		digits := func(longest int) string {
			return rapid.StringOfN(rapid.RuneFrom([]rune("0123456789*#")), 0, longest, -1).Draw(t, "digits")
		}
		sent := Message{
			Command: rapid.SampledFrom([]Command{Begin, Continue, End, SwitchBegin}).Draw(t, "command"),
			Sender:  rapid.Uint32().Draw(t, "sender"), Receiver: rapid.Uint32().Draw(t, "receiver"),
			Version: rapid.Byte().Draw(t, "version"), Op: Op(rapid.Byte().Draw(t, "op")), Scheme: rapid.Byte().Draw(t, "scheme"),
			MSISDN: digits(20), Code: digits(format.CodeWidth()),
			Text: append([]byte{}, rapid.SliceOfN(rapid.Byte(), 0, MaxText).Draw(t, "text")...),
		}
		frame := format.Append([]byte("earlier"), &sent)[len("earlier"):]
		var got Message
		if length, err := format.Length(frame); err != nil || length != len(frame) || format.Decode(frame, &got) != nil || !reflect.DeepEqual(got, sent) {
			t.Fatalf("got %+v of length %d (%v), want %+v", got, length, err, sent)
		}
		if cut := rapid.IntRange(0, len(frame)-len(sent.Text)-1).Draw(t, "cut"); format.Decode(frame[:cut], &got) == nil {
			t.Fatalf("the first %d octets passed for a whole message", cut)
		}
	})
}

func TestABeginShowsItsWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		format := Format{Wide: rapid.Bool().Draw(t, "wide")}
		dial := rapid.StringMatching(`[*#]{1,3}[0-9]{1,5}(\*[0-9]{1,9}){0,6}#`).Draw(t, "dial")
		frame := format.Append(nil, &Message{
			Command: Begin, MSISDN: "77", Text: []byte(dial), Code: dial[:rapid.IntRange(0, min(len(dial), format.CodeWidth()-1)).Draw(t, "code")],
			Scheme: rapid.SampledFrom([]byte{Scheme7Bit, Scheme8Bit}).Draw(t, "scheme"),
		})
		for _, reading := range []Format{{}, {Wide: true}} {
			var m Message
			if plausible := reading.Decode(frame, &m) == nil && opensWithDial(&m); plausible != (reading == format) {
				t.Fatalf("read as %+v, plausible is %t", reading, plausible)
			}
		}
	})
}

func FuzzDecode(f *testing.F) {
	for command := range commandNames {
		f.Add(Format{}.Append(nil, &Message{Command: command, MSISDN: "77", Scheme: Scheme16Bit, Text: []byte("@*1@2")}), false, false)
	}
	f.Fuzz(func(t *testing.T, frame []byte, wide, little bool) {
		rules := Rules{Format: Format{Wide: wide, Little: little}, gbk: len(frame)%3 == 0}
		var first, second Message
		if rules.Decode(frame, &first) != nil {
			return
		}
		if err := rules.Decode(rules.Append(nil, &first), &second); err != nil || !reflect.DeepEqual(first, second) {
			t.Fatalf("%+v came back as %+v (%v)", first, second, err)
		}
		if dial := []byte(rules.dialString(&first)); bytes.IndexByte(dial, 0) >= 0 || !utf8.Valid(dial) {
			t.Fatalf("the dial string %q cannot be stored", dial)
		}
	})
}
