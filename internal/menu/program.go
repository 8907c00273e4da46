package menu

import (
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/menu/formula"
)

// DefaultTimeLimit is how long a session may last unless its menu says otherwise.
const DefaultTimeLimit = 3 * time.Minute

// Program is a compiled menu. Nothing changes it, so any number of sessions share it.
type Program struct {
	Name      string
	Languages []string
	// Fingerprint differs between documents that could run differently.
	Fingerprint string

	// Rules, Services, Submenus and Tables list what the menu uses, sorted.
	Rules, Services, Submenus, Tables []string
	// Uses lists each place where one of those is named.
	Uses []Use
	// Sales lists each place where a rule is charged or its price is read.
	Sales []Sale
	// WrittenTables lists those of Tables that it records in or claims from, and Columns each place where a column is named.
	WrittenTables []string
	Columns       []ColumnUse
	// Rows gives the table of each variable that only ever holds one of its rows.
	Rows map[string]string
	// Secrets lists each place where a service's secret is read.
	Secrets []SecretUse

	// IdleTimeout is 0 where the account's applies, and Resume is 0 where it is off.
	IdleTimeout, TimeLimit, Resume time.Duration
	// Remembers is set if this menu, not counting its submenus, needs what is
	// remembered of a subscriber.
	Remembers bool
	// TakesSecrets is set if this menu, not counting its submenus, has a secret input.
	TakesSecrets bool
	// Loops is set in a draft that has a loop with no screen.
	Loops bool

	Keys  Keys
	Start *Edge
	// Home is the step that the Home key leads to once it has been reached, or nil.
	Home  *Node
	Nodes []*Node

	words [wordCount][]string
	byID  map[string]*Node
}

// UseKind is a kind of thing outside the menu.
type UseKind string

// The kinds of use.
const (
	UsesRule    UseKind = "rule"
	UsesService UseKind = "service"
	UsesMenu    UseKind = "menu"
	UsesTable   UseKind = "table"
)

// Use is a place where a menu names something outside it.
type Use struct {
	Kind  UseKind
	Name  string
	Node  *Node
	Field string
}

// Node returns the step with an id, or nil.
func (p *Program) Node(id string) *Node { return p.byID[id] }

// Language returns the index of the menu's language that best serves a wanted
// one, such as pt for pt-BR, or -1.
func (p *Program) Language(wanted string) int {
	if exact := slices.Index(p.Languages, wanted); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(p.Languages, func(have string) bool {
		return strings.EqualFold(baseLanguage(have), baseLanguage(wanted))
	})
}

func baseLanguage(language string) string {
	base, _, _ := strings.Cut(language, "-")
	return base
}

// Node is a compiled step. Only the type's own code reads its Plan. The other fields,
// which the type's compile method fills, tell the checks and the interpreter what it does.
type Node struct {
	ID      string
	Program *Program
	// Index is the step's place in Document.Steps and Program.Nodes.
	Index int
	Type  *StepType
	Plan  Plan
	Edges []*Edge
	// Screen marks a step that waits for the subscriber.
	Screen bool
	// Fixed marks a step with no expression, whose screen is the same for everyone.
	Fixed bool
	// Draws counts the step's expressions that call random.
	Draws int
	// LongDial says whether a long dial may answer this screen, or pass this charge.
	LongDial bool
	// Acts marks a step that can change something outside the dialogue before the next screen.
	Acts bool
	// Changes marks a step that takes money or changes something outside, and so runs once for a key press.
	Changes bool
	// MayCharge marks a step from which a charge, or another menu, can be reached.
	MayCharge bool
	// Sells marks a step on a way from the start to the first charge, which is therefore no receipt.
	Sells bool
	// Submenu is set on a step that runs another menu, and Returns on one that goes back from it.
	Submenu *SubmenuPlan
	Returns bool
	// Table is set on a step that reads or writes one.
	Table *TablePlan
	// Switches marks a step that hands the session to another service code.
	Switches bool
	// Complaint is shown after a wrong answer, and must fit on a screen. It may be nil.
	Complaint Phrase
	// Sample is an example of what the step saves in the variable SampleOf, or nil.
	Sample   any
	SampleOf string
	// PageCache is where the interpreter keeps the pages of a fixed screen.
	PageCache atomic.Value

	// ends marks a step at which the dialogue, or this menu's part in it, can finish.
	ends bool
	// leaves marks a step after which another menu runs.
	leaves bool
	// passive marks a screen that a handset may pass by itself.
	passive bool
	// remembers marks a step that keeps what it reads for later sessions.
	remembers bool
	// charge is set on a step that takes a payment, and choice on one that offers the author's options.
	charge *ChargePlan
	choice *ChoicePlan
	// call is set on a call step.
	call *CallPlan
	// readingTime is how long a subscriber is likely to spend on the screen.
	readingTime time.Duration
	// mentions has every variable that the step reads, and reads those that it needs to be set.
	reads, mentions []read
	incoming        []*Edge
}

type read struct{ name, field string }

// Mentions reports whether one of the step's expressions reads a variable.
func (n *Node) Mentions(variable string) bool {
	return slices.ContainsFunc(n.mentions, func(r read) bool { return r.name == variable })
}

// Edge is a way from one step to another.
type Edge struct {
	// Field is where the step names it, as in Problem.
	Field string
	// To is nil for a broken link of a draft.
	To *Node
	// Guarded marks an answer that leads to a charge, and so counts only from a
	// subscriber who has seen the screen.
	Guarded bool

	from *Node
	// answered marks a way that is taken only after its step's screen.
	answered bool
	// quotes lists the rules whose price that screen shows in every language,
	// and mentions those whose price it shows in at least one.
	quotes, mentions []string
	// totals lists those of quotes whose total it shows.
	totals []string
	// sets lists the variables that are set along this edge.
	sets []string
}

// NeedsKey reports whether the way is taken only after the subscriber has pressed a key.
func (e *Edge) NeedsKey() bool { return e.answered && !e.from.passive }

// Phrase is a compiled Text: a template for each language of the program.
type Phrase []*formula.Template

// inEveryLanguage lists the rules that each of the phrase's templates lists.
func (p Phrase) inEveryLanguage(rules func(*formula.Template) []string) []string {
	if len(p) == 0 {
		return nil
	}
	return slices.DeleteFunc(rules(p[0]), func(rule string) bool {
		return slices.ContainsFunc(p[1:], func(t *formula.Template) bool { return !slices.Contains(rules(t), rule) })
	})
}
