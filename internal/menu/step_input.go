package menu

import (
	"cmp"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/answers"
)

// Input asks for something to be typed.
type Input struct {
	Common
	Text    Text   `json:"text,omitempty"`
	Save    string `json:"save,omitempty"`
	Secret  bool   `json:"secret,omitempty"`
	Expect  Expect `json:"expect,omitzero"`
	Invalid Text   `json:"invalid,omitempty"`
	// Retries caps how often a wrong answer is asked for again; Failed is then taken.
	Retries *int `json:"retries,omitempty"`
	// Back makes the Back and Home keys navigate, rather than be answers.
	Back     bool   `json:"back,omitempty"`
	LongDial *bool  `json:"long_dial,omitempty"`
	Next     string `json:"next,omitempty"`
	Failed   string `json:"failed,omitempty"`
}

// Expect says what an input takes. Package expect explains its keys.
type Expect struct {
	Kind     string `json:"kind,omitempty"`
	Min      Value  `json:"min,omitzero"`
	Max      Value  `json:"max,omitzero"`
	Decimals *int   `json:"decimals,omitempty"`
	Country  string `json:"country,omitempty"`
	Order    string `json:"order,omitempty"`
	Pattern  string `json:"pattern,omitempty"`
}

// UnmarshalNode reads the keys, and corrects a kind that is written alone.
func (e *Expect) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	if n.Kind == yamlfile.Scalar {
		d.Errorf(n.Line, "write the kind with its key, such as {kind: digits, min: 4, max: 4}")
		return
	}
	type keys Expect
	d.Decode(n, (*keys)(e))
}

// InputPlan is a compiled Input. What the author left out is nil.
type InputPlan struct {
	Text, Invalid Phrase
	Save          string
	Secret, Back  bool
	Read          answers.Reader
	// Tries is 0 where there is no cap.
	Tries        int
	Next, Failed *Edge
}

const (
	inputPause = 15 * time.Second
	maxRetries = 20
)

func (s *Input) compile(c *compiler) Plan {
	c.screen(s.LongDial, inputPause)
	plan := &InputPlan{Text: c.phrase("text", s.Text), Invalid: c.optionalPhrase("invalid", s.Invalid), Secret: s.Secret, Back: s.Back}
	plan.Next = c.answer("next", s.Next, plan.Text)
	plan.Save = c.save("save", s.Save, plan.Next)
	if s.Secret {
		c.program.TakesSecrets, c.secret[s.Save] = true, true
	} else {
		c.checkSecretName(s.Save)
	}
	if s.Failed != "" {
		plan.Failed = c.answer("failed", s.Failed, plan.Text)
	}
	switch {
	case s.Retries == nil && s.Failed != "":
		c.errorf("failed", "failed is taken when the retries run out; add retries")
	case s.Retries == nil:
	case *s.Retries < 0 || *s.Retries > maxRetries:
		c.errorf("retries", "write a number from 0 to %d", maxRetries)
	default:
		plan.Tries = *s.Retries + 1
	}
	e := s.Expect
	plan.Read = answers.Compile(answers.Spec{
		Kind: cmp.Or(e.Kind, "text"), Min: e.Min.text(), Max: e.Max.text(),
		Decimals: e.Decimals, Country: e.Country, Order: e.Order, Pattern: e.Pattern,
	}, func(key, message string) { c.errorf("expect."+key, "%s", message) })
	if e.Kind == "date" && e.Order == "" {
		c.report(Warning, c.node, "expect", "a date such as 03/04/2030 will be asked for again; add order: dmy or mdy, and show it in the text")
	}
	return plan
}
