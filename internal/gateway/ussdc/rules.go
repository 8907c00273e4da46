package ussdc

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Rules is an account's dialect and settings, ready for use on either side of a link.
type Rules struct {
	Format
	// Limits is a Phase II screen, and Phase1Limits the one reply of Phase I.
	Limits, Phase1Limits ussd.Limits
	// FirstLocation is the ChargeLocation of ussd.AtBoth.
	FirstLocation byte

	scheme, wideScheme byte
	gbk                bool
	prefix, country    string
}

// NewRules reads a dialect's name and the values of Settings.
func NewRules(dialect string, v setting.Values) Rules {
	octets := uint8(v.Int("screen_octets"))
	r := Rules{
		Format:        Format{Wide: dialect == "cuap", Little: v["byte_order"] == "little"},
		FirstLocation: byte(v.Int("charge_locations")),
		scheme:        Scheme7Bit, wideScheme: Scheme16Bit, prefix: v["code_prefix"],
		gbk: strings.HasPrefix(v["wide_coding"], "gbk"), country: v["country"],
	}
	if v["code_scheme"] == "8-bit" {
		r.scheme = Scheme8Bit
		octets = min(octets, 160)
	}
	r.Limits = ussd.Limits{Alphabet: setting.Alphabets[v["alphabet"]], Octets: octets, Septets: MaxText, Wide: min(octets/2, 80)}
	r.Phase1Limits = ussd.Limits{Alphabet: ussd.ASCII, Octets: octets, Septets: MaxText}
	switch v["wide_coding"] {
	case "gbk-11":
		r.wideScheme = schemeGBK
	case "none":
		r.Limits.Wide = 0
	}
	return r
}

// IsWide reports whether a scheme labels text of two octets a character.
func IsWide(scheme byte) bool { return scheme == Scheme16Bit || scheme == schemeGBK }

// Text decodes what a gateway sent. It may label plain digits with any scheme.
func (r *Rules) Text(m *Message) string {
	if keys := bytes.TrimSuffix(m.Text, []byte{0}); IsWide(m.Scheme) && len(bytes.Trim(keys, "0123456789*#")) == 0 {
		return string(keys)
	}
	if IsWide(m.Scheme) {
		return r.Screen(m)
	}
	return r.Limits.Alphabet.DecodeTyped(m.Text)
}

// Screen decodes text as its scheme says, without a trailing NUL.
func (r *Rules) Screen(m *Message) string {
	octets := m.Text
	var text string
	switch {
	case !IsWide(m.Scheme):
		text = r.Limits.Alphabet.Decode(octets)
	case r.gbk:
		// The decoder replaces what it cannot read, and never fails.
		text, _ = simplifiedchinese.GBK.NewDecoder().String(string(octets))
	default:
		if len(octets)%2 == 1 {
			octets = bytes.TrimSuffix(octets, []byte{0})
		}
		text = ussd.UCS2.Decode(octets)
	}
	return wire.WithoutNUL(text)
}

// SetText encodes text into buffer, in the wide scheme if the narrow one cannot carry it.
func (r *Rules) SetText(m *Message, buffer []byte, text string) {
	m.Scheme = r.wideScheme
	m.Text = buffer[:0]
	switch {
	case r.Limits.Wide == 0 || r.Limits.Alphabet.Carries(text):
		m.Scheme = r.scheme
		m.Text = r.Limits.Alphabet.Append(m.Text, text)
	case r.gbk:
		encoder := simplifiedchinese.GBK.NewEncoder()
		for _, character := range text {
			encoded, err := encoder.String(string(character))
			if err != nil {
				encoded = "?"
			}
			m.Text = append(m.Text, encoded...)
		}
	default:
		m.Text = ussd.UCS2.Append(m.Text, text)
	}
}

// Addressed says how a push or a switch names a service code: in ServiceCode, and
// before its text. An empty code is named nowhere.
func (r *Rules) Addressed(code string) (field, prefix string, err error) {
	if code == "" {
		return "", "", nil
	}
	dial, err := ussd.ParseDial(code)
	if err != nil {
		return "", "", err
	}
	digits := strings.Join(dial.Parts, "*")
	if strings.Trim(digits, "0123456789*") != "" || len(digits) > 30 {
		return "", "", ussd.ErrDial
	}
	field = digits
	if r.Wide && r.prefix != "digits" {
		field = dial.Preamble + digits
	}
	fits := len(field) < r.CodeWidth()
	field = field[:min(len(field), r.CodeWidth()-1)]
	switch {
	case r.prefix == "preamble":
		prefix = "@" + dial.Preamble + digits + "@"
	case r.prefix == "digits":
		prefix = "@" + digits + "@"
	case !fits:
		return "", "", errCodeTooLong
	}
	return field, prefix, nil
}

// CutPrefix takes apart a text of the form @code@rest.
func CutPrefix(text string) (code, rest string, found bool) {
	if after, marked := strings.CutPrefix(text, "@"); marked {
		if code, rest, found = strings.Cut(after, "@"); found && ussd.IsDigits(strings.NewReplacer("*", "", "#", "").Replace(code)) {
			return code, rest, true
		}
	}
	return "", text, false
}
