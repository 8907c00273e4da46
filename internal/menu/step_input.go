package menu

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

// InputType describes Input.
var InputType = &StepType{
	Type:        "input",
	Name:        "Question",
	Help:        "Asks for an amount, a PIN, a name.",
	Icon:        "M3 7h18v10H3zM7 10v4",
	OutlineName: "Empty question",
	New:         func() Body { return new(Input) },
	Keys: []Key{
		screenKey(""),
		{Path: "expect", Kind: KindGroup, Words: "the answer"},
		{Path: "expect.kind", Kind: KindLine},
		{Path: "expect.min", Kind: KindLine, Words: "the minimum"},
		{Path: "expect.max", Kind: KindLine, Words: "the maximum"},
		{Path: "expect.decimals", Kind: KindCount},
		{Path: "expect.country", Kind: KindLine},
		{Path: "expect.currency", Kind: KindLine},
		{Path: "expect.order", Kind: KindLine},
		{Path: "expect.pattern", Kind: KindLine},
		{
			Path: "save", Kind: KindVariable, Start: "answer",
			Label: "Save the answer as", Help: "Its name in Insight's Answers, and in later screens.",
		},
		{
			Path: "secret", Kind: KindFlag,
			Label: "Keep it secret", Help: "For a PIN: the answer stays out of every record.",
		},
		nextKey("Then"),
		complaintKey,
		{Path: "retries", Kind: KindCount, Advanced: true, Label: "Times to ask again", Help: "Empty for no limit."},
		{
			Path: "failed", Kind: KindExit, Advanced: true, Beside: true, Way: "Too many tries",
			Label: "After too many tries", Empty: "Say so and end",
		},
		{
			Path: "back", Kind: KindFlag, Advanced: true,
			Label: "Offer Back and Home", Help: "Otherwise 0 is an answer like any other.",
		},
		longDialKey,
	},
}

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

// Expect says what an input takes. Package answers explains its keys.
type Expect struct {
	Kind     string `json:"kind,omitempty"`
	Min      Value  `json:"min,omitzero"`
	Max      Value  `json:"max,omitzero"`
	Decimals *int   `json:"decimals,omitempty"`
	Country  string `json:"country,omitempty"`
	Currency string `json:"currency,omitempty"`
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
	Bounds        *DateBounds
	// Tries is 0 where there is no cap.
	Tries        int
	Next, Failed *Edge
}

const (
	inputReadingTime = 15 * time.Second
	maxRetries       = 20
)

func (s *Input) compile(c *compiler) Plan {
	c.screen(s.LongDial, inputReadingTime)
	plan := &InputPlan{Text: c.phrase("text", s.Text), Invalid: c.optionalPhrase("invalid", s.Invalid), Secret: s.Secret, Back: s.Back}
	c.node.Complaint = plan.Invalid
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
	spec := answers.Spec{
		Kind: cmp.Or(e.Kind, "text"), Min: e.Min.text(), Max: e.Max.text(),
		Decimals: e.Decimals, Country: e.Country, Currency: e.Currency, Order: e.Order, Pattern: e.Pattern,
	}
	plan.Bounds = c.dateBounds(&spec)
	plan.Read = answers.Compile(spec, func(key, message string) { c.errorf("expect."+key, "%s", message) })
	if e.Kind == "date" && e.Order == "" {
		c.report(Warning, c.node, "expect", "a date such as 03/04/2030 will be asked for again; add order: dmy or mdy, and show it in the text")
	}
	return plan
}

// SavesAnswer implements Question.
func (s *Input) SavesAnswer() bool { return s.Save != "" && !s.Secret }

// SampleAnswers implements Question.
func (s *Input) SampleAnswers(_ int, now time.Time) []string {
	least, most := formula.Text(s.Expect.Min.Data()), formula.Text(s.Expect.Max.Data())
	length, _ := strconv.Atoi(least)
	length = min(max(length, 0), 200)
	switch s.Expect.Kind {
	case "number", "money":
		return []string{"50", cmp.Or(least, "1"), cmp.Or(most, "100000")}
	case "phone":
		return []string{"+254712345678"}
	case "date":
		return []string{now.Format("2006-01-02"), sampleDate(least, now), sampleDate(most, now)}
	case "digits", "pattern":
		return []string{strings.Repeat("1234567890", 20)[:cmp.Or(length, 4)], "1"}
	}
	return []string{"Example", strings.Repeat("x", max(length, 1))}
}
