package ussd

import (
	"errors"
	"strings"
)

// Dial is a dial string taken apart: *123*1*2# has the preamble "*" and the
// parts "123", "1" and "2".
type Dial struct {
	Preamble string
	// Parts holds the service's number, then whatever follows it.
	Parts []string
}

// ErrDial is the error for a string that no handset would send as USSD.
var ErrDial = errors.New("a dial string is one to three of * and #, then digits, such as *123#")

// ParseDial reads a dial string. Some gateways leave out the last #, or the
// preamble, which is then taken to be *.
func ParseDial(text string) (Dial, error) {
	text = strings.TrimSpace(text)
	rest := strings.TrimLeft(text, "*#")
	dial := Dial{
		Preamble: text[:len(text)-len(rest)],
		Parts:    strings.Split(strings.TrimSuffix(rest, "#"), "*"),
	}
	if len(dial.Preamble) > 3 || !IsDigits(dial.Parts[0]) {
		return Dial{}, ErrDial
	}
	if dial.Preamble == "" {
		dial.Preamble = "*"
	}
	return dial, nil
}

// String gives the dial string in full.
func (d Dial) String() string { return d.Preamble + strings.Join(d.Parts, "*") + "#" }
