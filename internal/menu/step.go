package menu

import (
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Step is one step of a document.
type Step struct {
	ID   string
	Body Body

	// source is a map with this step alone, which spares a search of all steps for its line.
	source *yamlfile.Node
}

// Type returns the description of the step's type.
func (s Step) Type() *StepType { return TypeNamed(s.Body.Head().Type) }

// Body is what a step does: a *Choice, an *Input and so on.
type Body interface {
	// Head returns the keys that every step has.
	Head() *Common
	compile(c *compiler) Plan
}

// Question is a Body whose screen takes an answer that the menu understands.
type Question interface {
	// SampleAnswers lists what is worth typing, for a search for the way to a screen.
	// Language is an index in Program.Languages.
	SampleAnswers(language int, now time.Time) []string
	// SavesAnswer reports whether insight gets the answer.
	SavesAnswer() bool
}

// Chooser is a Question with options.
type Chooser interface {
	// OptionName returns the words for the name in a dialog.Chose event. Language is the menu's default.
	OptionName(name, language string) string
}

// Plan is a compiled Body: a *ChoicePlan, an *InputPlan and so on. It is nil in a
// draft's step of unknown type.
type Plan any

// Common holds the keys that every step has.
type Common struct {
	Type string `json:"type"`
	// Title names the step for its authors. Subscribers never see it.
	Title string `json:"title,omitempty"`
}

// Head returns the keys that every step has.
func (h *Common) Head() *Common { return h }

type unknownStep struct{ Common }

func (u *unknownStep) compile(c *compiler) Plan {
	c.errorf("type", "%s", u.complaint())
	c.node.ends = true
	return nil
}

func (u *unknownStep) complaint() string {
	if u.Type == "" {
		return "the step has no type; " + yamlfile.Suggest("", StepTypes())
	}
	return "unknown type " + yamlfile.Quote(u.Type) + "; " + yamlfile.Suggest(u.Type, StepTypes())
}

// UnmarshalNode reads the body that the step's type calls for.
func (s *Step) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	if !d.Expect(n, yamlfile.Map) {
		return
	}
	unknown := new(unknownStep)
	d.DecodeAt("type", n.Get("type"), &unknown.Type)
	if t := stepTypesByName[unknown.Type]; t != nil {
		s.Body = t.New()
		d.Decode(n, s.Body)
		return
	}
	s.Body = unknown
	d.ErrorfAt("type", s.source.LineAt(s.ID, "type"), "%s", unknown.complaint())
}

// Steps is the steps of a document in their order, written as a map by id.
type Steps []Step

// UnmarshalNode reads the map.
func (s *Steps) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	if !d.Expect(n, yamlfile.Map) {
		return
	}
	*s = make(Steps, len(n.Fields))
	for i, field := range n.Fields {
		(*s)[i] = Step{ID: field.Key, Body: new(unknownStep), source: &yamlfile.Node{Fields: n.Fields[i : i+1]}}
		d.DecodeAt(field.Key, field.Value, &(*s)[i])
	}
}

// MarshalJSON writes the map.
func (s Steps) MarshalJSON() ([]byte, error) {
	return marshalInOrder(len(s), func(i int) (string, any) { return s[i].ID, s[i].Body })
}

func marshalInOrder(count int, entry func(int) (string, any)) ([]byte, error) {
	out := []byte{'{'}
	for i := range count {
		key, value := entry(i)
		pair, err := json.Marshal(map[string]any{key: value})
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, pair[1:len(pair)-1]...)
	}
	return append(out, '}'), nil
}
