// Package menu owns the menu document: its types, reading and writing it, compiling
// it, and the checks that need nothing but the document.
//
// Parse reads YAML or JSON into a Document, which marshals to JSON with the same
// keys. The order of keys matters, so a database keeps that JSON as text. Compile
// makes the immutable Program that package dialog runs; Inspect does the same for a
// draft, and lists its problems. Publishing goes through package check.
//
// A step type is one step_*.go file, which holds its StepType, its Body and the Plan
// that it compiles to, and one line of stepTypes.
package menu

import (
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Format is the version of the file format.
const Format = 1

// The limits of a document, beyond those of package yamlfile.
const (
	MaxSteps     = 10_000
	MaxLanguages = 32
	MaxTests     = 200
)

// Document is a menu as its author writes it.
type Document struct {
	Format int    `json:"format"`
	Name   string `json:"name"`
	Title  string `json:"title,omitempty"`
	// Languages starts with the default, which fills in for a missing translation.
	Languages []string `json:"languages,omitempty"`
	// Given names the variables that a push or a calling menu supplies.
	Given       []string   `json:"given,omitempty"`
	Resume      Duration   `json:"resume,omitempty"`
	IdleTimeout Duration   `json:"idle_timeout,omitempty"`
	TimeLimit   Duration   `json:"time_limit,omitempty"`
	Navigation  Navigation `json:"navigation,omitzero"`
	// Words replaces the built-in words, by the names in WordNames.
	Words map[string]Text `json:"words,omitempty"`
	Start string          `json:"start"`
	Steps Steps           `json:"steps"`
	Tests []Test          `json:"tests,omitempty"`

	source *yamlfile.Node
}

// Parse reads a menu file. The document is nil only if the file cannot be read at
// all; otherwise it holds whatever was understood. The problems are those of
// reading, all errors, and checking the document does not find them again.
func Parse(data []byte) (*Document, Problems) { return parseTree(yamlfile.Parse(data)) }

// ParseStored is Parse for a menu that may have been stored with Unstorable text, and must still open.
func ParseStored(data []byte) (*Document, Problems) { return parseTree(yamlfile.ParseStored(data)) }

// Unstorable lists the texts that Parse would have refused.
func (d *Document) Unstorable() (problems Problems) {
	for _, mistake := range yamlfile.Unstorable(d.source) {
		problems = append(problems, readingProblem(mistake))
	}
	return problems
}

func parseTree(root *yamlfile.Node, err error) (*Document, Problems) {
	if err != nil {
		var mistake *yamlfile.Error
		errors.As(err, &mistake)
		return nil, Problems{readingProblem(mistake)}
	}
	return ParseNode(root)
}

// ParseNode is Parse for a menu that is part of a larger file.
func ParseNode(root *yamlfile.Node) (*Document, Problems) {
	if root.Kind != yamlfile.Map {
		return nil, Problems{{Line: root.Line, Severity: Error, Message: "this is not a menu; a menu has the keys format, name, start and steps"}}
	}
	if root.Get("steps") == nil && (root.Get("accounts") != nil || root.Get("menus") != nil || root.Get("codes") != nil) {
		return nil, Problems{{Line: root.Line, Severity: Error, Message: "this is a setup file, not a menu; give a menu file here"}}
	}
	if steps := root.Get("steps"); steps != nil && len(steps.Fields) > MaxSteps {
		return nil, Problems{{Line: root.LineAt("steps"), Severity: Error, Field: "steps", Message: tooManySteps}}
	}
	doc := &Document{source: root}
	var problems Problems
	for _, mistake := range yamlfile.Decode(root, doc) {
		problems = append(problems, readingProblem(mistake))
	}
	return doc, problems
}

const tooManySteps = "a menu has at most 10,000 steps; move some to a submenu"

func readingProblem(mistake *yamlfile.Error) Problem {
	problem := Problem{Line: mistake.Line, Severity: Error, Message: mistake.Message}
	path := mistake.Path
	if len(path) >= 2 && path[0] == "steps" {
		problem.Step = path[1]
		path = path[2:]
	}
	problem.Field = strings.Join(path, ".")
	return problem
}

// UnmarshalJSON is ParseStored, with any problem as its error.
func (d *Document) UnmarshalJSON(data []byte) error {
	doc, problems := ParseStored(data)
	if err := problems.Err(); err != nil {
		return err
	}
	*d = *doc
	return nil
}

// YAML writes the document as a tidy file.
func (d *Document) YAML() ([]byte, error) { return yamlfile.Marshal(d) }

// Step returns the step with an id, or nil.
func (d *Document) Step(id string) *Step {
	for i := range d.Steps {
		if d.Steps[i].ID == id {
			return &d.Steps[i]
		}
	}
	return nil
}

// LanguagesOrDefault returns the menu's languages; a menu that names none is in English.
func (d *Document) LanguagesOrDefault() []string {
	if len(d.Languages) == 0 {
		return []string{"en"}
	}
	return d.Languages
}

// Problem makes a problem at a field of a step, or of the document if step is nil.
func (d *Document) Problem(severity Severity, step *Step, field, message string) Problem {
	problem := Problem{Severity: severity, Field: field, Message: message}
	switch path := strings.Split(field, "."); {
	case step == nil:
		problem.Line = d.source.LineAt(path...)
	case step.source != nil:
		problem.Step = step.ID
		problem.Line = step.source.LineAt(append([]string{step.ID}, path...)...)
	default:
		problem.Step = step.ID
	}
	return problem
}

// sourceAt returns what the file has at a field of a step or of the document, or nil.
func (d *Document) sourceAt(step *Step, field string) *yamlfile.Node {
	if step == nil {
		return d.source.At(strings.Split(field, ".")...)
	}
	return step.source.Get(step.ID).At(strings.Split(field, ".")...)
}

// Duration is a length of time, written as 90s or 5m.
type Duration time.Duration

// UnmarshalNode reads a duration with its unit.
func (t *Duration) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	d.Decode(n, (*time.Duration)(t))
}

func (t Duration) String() string {
	text := time.Duration(t).String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}

// MarshalJSON writes the duration as people do.
func (t Duration) MarshalJSON() ([]byte, error) { return json.Marshal(t.String()) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (t *Duration) UnmarshalJSON(data []byte) error {
	duration, err := time.ParseDuration(strings.Trim(string(data), `"`))
	*t = Duration(duration)
	return err
}

// Test is a saved walk through the menu, with stand-ins for charges and calls.
type Test struct {
	Name     string `json:"name"`
	MSISDN   string `json:"msisdn,omitempty"`
	Language string `json:"language,omitempty"`
	// Time is the local date and time, as 2030-01-31 14:00.
	Time string `json:"time,omitempty"`
	// Dial holds the parts of a long dial after the service code.
	Dial      []string         `json:"dial,omitempty"`
	Variables map[string]Value `json:"variables,omitempty"`
	// Seed chooses the numbers that random gives.
	Seed string `json:"seed,omitempty"`
	// Prices stand in for those of the rules, and under rule/item for those of their items.
	Prices map[string]string `json:"prices,omitempty"`
	// Replies stand in for the samples of call steps, by step id.
	Replies map[string]Value `json:"replies,omitempty"`
	// Tables holds the only rows that the test sees. A table that is left out is empty.
	Tables map[string]TestTable `json:"tables,omitempty"`
	// Fail lists the steps whose charge, call, forward, switch or table fails.
	Fail  []string `json:"fail,omitempty"`
	Turns []Turn   `json:"turns"`
}

// Turn is what a test types, and what the screen must then be like.
type Turn struct {
	// Send is nil for the first screen, and to pass a notice.
	Send  *string  `json:"send,omitempty"`
	Shows []string `json:"shows,omitempty"`
	Hides []string `json:"hides,omitempty"`
	Ends  *bool    `json:"ends,omitempty"`
	// Charges lists all that the turn must pay, if it is not nil.
	Charges []Purchase `json:"charges,omitzero"`
	// Recorded and Claimed, unless nil, have some cells of a row for each table that the turn must write in that way.
	Recorded map[string]Cells `json:"recorded,omitzero"`
	Claimed  map[string]Cells `json:"claimed,omitzero"`
	// Fail replaces the test's Fail from this turn on, if it is not nil.
	Fail []string `json:"fail,omitzero"`
}

// Purchase is a charge that a test expects. What it leaves out is not compared, and its Amount is the total.
type Purchase struct {
	Rule     string `json:"rule,omitempty"`
	Item     string `json:"item,omitempty"`
	Quantity int    `json:"quantity,omitempty"`
	Amount   string `json:"amount,omitempty"`
}
