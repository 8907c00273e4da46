// Package preview owns the builder's phone. It replays a walk through a draft on the real
// interpreter, finds a walk to any screen, and measures that screen. It keeps nothing between calls.
package preview

import (
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// MaxMoves is the length of the longest walk.
const MaxMoves = 200

// Move is a dial or an answer, and the steps whose effects fail after it.
type Move struct {
	Send string   `json:"send"`
	Fail []string `json:"fail"`
}

// Walk is who dials, and what they do.
type Walk struct {
	MSISDN   string `json:"msisdn"`
	Language string `json:"language"`
	// Dial holds the parts of a long dial.
	Dial      []string       `json:"dial,omitempty"`
	Variables map[string]any `json:"variables,omitempty"`
	Replies   map[string]any `json:"replies,omitempty"`
	// Seed chooses the numbers that random gives.
	Seed string `json:"seed,omitempty"`
	// Tables, unless nil, replaces the real rows, as in a saved test.
	Tables map[string]menu.TestTable `json:"tables,omitempty"`
	// Prices come before the rules' own, as in a saved test.
	Prices map[string]string `json:"prices,omitempty"`
	// From is a step to begin at, in place of the menu's first.
	From string `json:"from"`
	// Moves begins with the dial, whose Send is ignored.
	Moves []Move `json:"moves"`
}

// Turn is what the phone shows after a move.
type Turn struct {
	// Step is empty inside another menu.
	Step    string   `json:"step"`
	Text    string   `json:"text"`
	Notice  bool     `json:"notice"`
	Over    bool     `json:"over"`
	Effects []string `json:"effects"`
	Mistake string   `json:"mistake"`
	// Recorded and Claimed are what a saved test would expect of the turn.
	Recorded map[string]menu.Cells `json:"recorded,omitempty"`
	Claimed  map[string]menu.Cells `json:"claimed,omitempty"`
	// Dear names a step that was a lot of work, with advice.
	Dear string `json:"dear,omitempty"`
}

// View is a walk, as far as the menu lets it go, with what came of it.
type View struct {
	From      string            `json:"from"`
	Moves     []Move            `json:"moves"`
	Turns     []Turn            `json:"turns"`
	Variables map[string]string `json:"variables"`
	// Tables holds the rows that the walk has read, for a test that is saved from it.
	Tables map[string]menu.TestTable `json:"tables,omitempty"`
	// Meter is nil unless the walk stands at a screen of this menu.
	Meter *Meter `json:"meter"`
}

// Stage is a draft, with the catalog, screen limits and time to run it with.
type Stage struct {
	Document *menu.Document
	Catalog  *check.Catalog
	Limits   ussd.Limits
	Now      time.Time

	reads *reads
}

// Show replays a walk. If step is not empty and the walk does not end there, it finds one that
// does; for a step with no screen, one that ends at the screen before it.
func (s Stage) Show(walk Walk, step string) View {
	s = s.withTables(walk)
	// The checker reports a price that cannot be read.
	s.Catalog, _ = s.Catalog.WithPrices(walk.Prices)
	program, _ := menu.Inspect(s.Document)
	if len(walk.Moves) == 0 {
		walk.Moves = []Move{{}}
	}
	target := screenAt(program, program.Node(step))
	if walk.From != "" && (target != nil && target.ID != walk.From || program.Node(walk.From) == nil) {
		walk.From = ""
	}
	if target != nil {
		if _, turns := s.play(program, walk); walk.From != "" || turns[len(turns)-1].Step != target.ID {
			walk = s.route(program, walk, target)
		}
	}
	running := program
	if walk.From != "" {
		moved := *s.Document
		moved.Start = walk.From
		running, _ = menu.Inspect(&moved)
		walk.Dial = nil
		walk.Variables = s.withRows(program, withSamples(program, walk.Variables))
	}
	s.reads.seen = nil
	phone, turns := s.play(running, walk)
	view := View{From: walk.From, Moves: walk.Moves[:len(turns)], Turns: turns, Variables: map[string]string{}}
	view.Tables = s.reads.forTest()
	env := phone.Env
	env.Variables = phone.State.Variables()
	env.Memory.Language = phone.State.Language()
	for name, value := range env.Variables {
		describe(view.Variables, name, value)
	}
	if node := program.Node(turns[len(turns)-1].Step); node != nil {
		view.Meter = measure(&env, phone.State.Preview(&env, node).Pages)
	}
	return view
}

// describe gives each field of a value its own line, and a list its length.
func describe(lines map[string]string, name string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for field, inner := range value {
			describe(lines, name+"."+field, inner)
		}
	case []any:
		lines[name] = "a list of " + strconv.Itoa(len(value))
	default:
		lines[name] = formula.Text(value)
	}
}

func (s Stage) play(program *menu.Program, walk Walk) (*check.Phone, []Turn) {
	phone := &check.Phone{Program: program, Replies: walk.Replies, Env: dialog.Env{
		Subscriber: ussd.Subscriber{MSISDN: walk.MSISDN, Language: walk.Language},
		Limits:     s.Limits, Now: s.Now, Catalog: s.Catalog, Variables: walk.Variables, Seed: dialog.FixedSeed(walk.Seed),
	}}
	var turns []Turn
	for i, move := range walk.Moves {
		var turn check.Turn
		phone.Fail = move.Fail
		if i == 0 {
			turn = phone.Dial(walk.Dial...)
		} else {
			turn = phone.Send(move.Send)
		}
		turns = append(turns, turnOf(turn, program))
		if turn.Over() {
			break
		}
	}
	return phone, turns
}

func turnOf(turn check.Turn, program *menu.Program) Turn {
	shown := Turn{Text: turn.Screen.Text, Notice: turn.Kind == dialog.Notice, Over: turn.Over()}
	shown.Recorded = writesOf(turn, table.Record)
	shown.Claimed = writesOf(turn, table.Claim)
	if turn.Menu == program.Name {
		shown.Step = turn.Step
	}
	for _, effect := range turn.Effects {
		shown.Effects = append(shown.Effects, effect.String())
	}
	if unsold, is := turn.Unsold(); is {
		shown.Effects = append(shown.Effects, "charge "+unsold.Name)
	}
	if dear, is := turn.Dear(); is {
		shown.Dear = dear.Step + ": " + dialog.DearAdvice
	}
	if mistake, made := turn.Mistake(); made {
		shown.Mistake = mistake.Name
	}
	return shown
}

// withSamples adds the calls' sample replies, for a walk that begins after them.
func withSamples(program *menu.Program, given map[string]any) map[string]any {
	variables := map[string]any{}
	for _, node := range slices.Backward(program.Nodes) {
		if node.SampleOf != "" && node.Sample != nil {
			variables[node.SampleOf] = node.Sample
		}
	}
	maps.Copy(variables, given)
	return variables
}
