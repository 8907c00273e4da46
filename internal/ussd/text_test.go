package ussd

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

var alphabets = []Alphabet{Latin1, GSM, ASCII, UCS2}

func TestAlphabetsEncode(t *testing.T) {
	for _, c := range []struct {
		alphabet   Alphabet
		text, want string
	}{
		{Latin1, "@£é[\n", "@\xa3\xe9[\n"},
		{Latin1, "€ç`Δ", "????"},
		{GSM, "@£$_é€[Δà", "\x00\x01\x02\x11\x05\x1b\x65\x1b\x3c\x10\x7f"},
		{ASCII, "@é", "@?"},
		{UCS2, "a中😀", "\x00a\x4e\x2d\xd8\x3d\xde\x00"},
	} {
		if got := c.alphabet.Append(nil, c.text); string(got) != c.want {
			t.Errorf("%q in alphabet %d is %x, want %x", c.text, c.alphabet, got, c.want)
		}
	}
	if len(gsmBasic) != 128 {
		t.Errorf("the GSM table has %d characters", len(gsmBasic))
	}
}

func TestMeasure(t *testing.T) {
	gsm := Limits{Alphabet: GSM, Octets: 160, Septets: 182, Wide: 80}
	tagged := DefaultLimits
	tagged.Tagged = true
	for _, c := range []struct {
		limits Limits
		text   string
		want   Size
	}{
		{DefaultLimits, strings.Repeat("é", 160), Size{Used: 160, Max: 160}},
		{DefaultLimits, strings.Repeat("[", 92), Size{Used: 184, Max: 182}},
		{DefaultLimits, "5€", Size{Used: 2, Max: 80, ForcedWide: '€'}},
		{gsm, "5€", Size{Used: 3, Max: 160}},
		{DefaultLimits, "a😀", Size{Used: 3, Max: 80, ForcedWide: '😀'}},
		{tagged.For("ru"), "я", Size{Used: 1, Max: 79, ForcedWide: 'я'}},
		{tagged.For("af"), "я", Size{Used: 1, Max: 80, ForcedWide: 'я'}},
		{tagged.For("sw"), strings.Repeat("[", 90), Size{Used: 180, Max: 179}},
		{tagged.For("en-GB"), strings.Repeat("[", 90), Size{Used: 180, Max: 182}},
	} {
		if got := c.limits.Measure(c.text); got != c.want {
			t.Errorf("%q measures %+v, want %+v", c.text, got, c.want)
		}
	}
}

func TestPrepare(t *testing.T) {
	narrow := Limits{Alphabet: ASCII, Octets: 160, Septets: 182}
	for _, c := range []struct {
		limits     Limits
		text, want string
	}{
		{DefaultLimits, "“It’s” – ok…\r\n\u00a0\x07\ufeff", "\"It's\" - ok...\n "},
		{DefaultLimits, "e\u0301\u200e", "é"},
		{DefaultLimits, "می\u200cشود", "می\u200cشود"},
		{narrow, "Café 中 №1", "Cafe ? No1"},
	} {
		if got := c.limits.Prepare(c.text); got != c.want {
			t.Errorf("%q becomes %q, want %q", c.text, got, c.want)
		}
	}
}

func TestLanguages(t *testing.T) {
	for language, want := range map[string]byte{"en": 1, "pt-BR": 5, "PT_br": 5, "zh": 6, "sw": 14, "he": 16, "am": 61, "af": 0, "": 0} {
		if got := LanguageIndicator(language); got != want {
			t.Errorf("%q has indicator %d, want %d", language, got, want)
		}
	}
	for indicator, want := range map[byte]string{0: "", 7: "zh", 9: "id", 29: "", 255: ""} {
		if got := IndicatedLanguage(indicator); got != want {
			t.Errorf("indicator %d is %q, want %q", indicator, got, want)
		}
	}
}

// checkClip holds what Clip gives to what the link and the air can take.
func checkClip(t interface{ Fatalf(string, ...any) }, limits Limits, text string) {
	clipped := limits.Clip(text)
	alphabet, room := limits.Alphabet, int(limits.Octets)
	if !alphabet.Carries(clipped) {
		alphabet, room = UCS2, 2*int(limits.Wide)
	} else if septets := GSM.Append(nil, clipped); len(septets) > int(limits.Septets) {
		t.Fatalf("%q takes %d septets", clipped, len(septets))
	}
	if octets := alphabet.Append(nil, clipped); len(octets) > room || alphabet.Decode(octets) != clipped {
		t.Fatalf("%q takes %d of %d octets and comes back as %q", clipped, len(octets), room, alphabet.Decode(octets))
	}
}

func TestClippedTextAlwaysFitsAndSurvives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limits := Limits{
			Alphabet: rapid.SampledFrom(alphabets[:3]).Draw(t, "alphabet"), Octets: rapid.Uint8().Draw(t, "octets"),
			Septets: rapid.Uint8().Draw(t, "septets"), Wide: rapid.Uint8Range(0, 80).Draw(t, "wide"),
		}
		checkClip(t, limits, rapid.OneOf(rapid.String(), rapid.StringOfN(rapid.RuneFrom([]rune("a@é[€’\n")), 0, 300, -1)).Draw(t, "text"))
	})
}

func FuzzAlphabets(f *testing.F) {
	f.Add("Café [5€] ’中😀\x1b\r\n", uint8(0), uint8(80))
	f.Fuzz(func(t *testing.T, text string, alphabet, wide uint8) {
		for _, a := range alphabets {
			if decoded := a.Decode([]byte(text)); !utf8.ValidString(decoded) {
				t.Fatalf("alphabet %d decodes %x as invalid UTF-8", a, text)
			}
		}
		checkClip(t, Limits{Alphabet: alphabets[alphabet%3], Octets: 160, Septets: 182, Wide: wide % 81}, text)
	})
}
