package dialog

import (
	"fmt"
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// behaviour is what a step does when the dialogue arrives: it follows an edge, or
// finishes the walk with a result.
type behaviour interface{ enter(w *walk) }

// effectStep is a step that waits for the outcome of an effect.
type effectStep interface {
	resume(w *walk, outcome Input)
}

// behaviours is indexed by StepType.Index, and filled by the step_*.go files.
var behaviours = slices.Repeat([]func(menu.Plan) behaviour{
	func(menu.Plan) behaviour { return unknownStep{} },
}, len(menu.Descriptions())+1)

// register says which behaviour runs the plans of a step type.
func register[P any](t *menu.StepType, convert func(*P) behaviour) {
	behaviours[t.Index] = func(plan menu.Plan) behaviour { return convert(plan.(*P)) }
}

func behaviourOf(node *menu.Node) behaviour { return behaviours[node.Type.Index](node.Plan) }

type unknownStep struct{}

func (unknownStep) enter(w *walk) { w.mistake("the step has no known type") }

// walk is one call of Start or Step. Once it has a result, later calls on it do
// nothing, so a step need not check for failure after each expression.
type walk struct {
	*State
	env    *Env
	result Result
	// item is the current entry of a choice's list.
	item       any
	itemSecret bool
	// previewing passes over mistakes and conditions, to show all that a screen can hold.
	previewing bool
	// understood is set once what was typed has proved to be an answer or a navigation key.
	understood bool

	// ownQuotes lists the rules whose quoted items this walk has copied.
	ownQuotes []string

	// inputs collects what is read while composing is set.
	composing bool
	inputs    []layoutInput

	// working is the step whose work began when the meter stood at blamed. See blame.
	working, dearest *menu.Node
	blamed           int
	workByStep       map[*menu.Node]int
}

func (w *walk) done() bool { return w.result.Kind != 0 }

func (w *walk) run() {
	for !w.done() {
		w.steps++
		if w.steps > MaxStepsPerTurn {
			w.mistake("more than %d steps ran with no screen", MaxStepsPerTurn)
			return
		}
		w.clock = w.env.Now.Unix()
		w.blame()
		w.working = w.node
		w.Meter().Spend(stepCost)
		behaviourOf(w.node).enter(w)
	}
}

func (w *walk) open(opening Opening) {
	defer w.afterWork()
	w.prepare()
	if opening.Since.Unanswered || len(opening.Since.Steps) > 0 {
		w.ensureExtras().Since = opening.Since
	}
	if len(opening.Parts) > 0 {
		w.ensureExtras().Dial = slices.Clone(opening.Parts)
	} else if w.offer() {
		return
	}
	w.follow(w.root.Start)
	w.run()
}

// prepare takes in what is known of the subscriber.
func (w *walk) prepare() {
	language := w.root.Language(w.env.Memory.Language)
	w.LanguageKnown = language >= 0
	if !w.LanguageKnown {
		language = w.root.Language(w.env.Subscriber.Language)
	}
	w.language = w.root.Languages[max(language, 0)]
	for _, values := range [...]map[string]any{w.env.Memory.Values, w.env.Variables} {
		if len(values) == 0 {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(values)) {
			value, err := formula.Normalise(values[name])
			if w.check(err) {
				w.store(name, value, false)
			}
		}
	}
}

// program is the menu that the dialogue is in.
func (w *walk) program() *menu.Program {
	if w.node == nil {
		return w.root
	}
	return w.node.Program
}

// lang is the index of the dialogue's language in its present menu.
func (w *walk) lang() int { return max(w.program().Language(w.language), 0) }

func (w *walk) word(word menu.Word) string { return w.program().Word(word, w.lang()) }

func (w *walk) stepID() string {
	if w.node == nil {
		return ""
	}
	return w.node.ID
}

func (w *walk) emit(kind EventKind, name string, value any) {
	if !w.done() {
		w.env.Events = append(w.env.Events, Event{kind, w.program().Name, w.stepID(), name, value})
	}
}

func (w *walk) follow(edge *menu.Edge) {
	if w.node != nil && w.node.Draws > 0 {
		w.countVisit()
	}
	switch {
	case w.done():
	case edge.To == nil:
		w.mistake("%s leads to no step", edge.Field)
	default:
		w.node = edge.To
		w.page = 0
		w.letters = ""
		w.tries = 0
	}
}

// fail takes a failed path, which the author may have left out.
func (w *walk) fail(edge *menu.Edge) { w.failWith(edge, menu.WordSorry) }

func (w *walk) failWith(edge *menu.Edge, word menu.Word) {
	w.DeliveryFailed = w.Delivering
	if edge == nil {
		w.endWith(word)
		return
	}
	w.follow(edge)
}

func (w *walk) finish(result Result, next phase) {
	if w.done() {
		return
	}
	w.result, w.phase = result, next
	w.result.Menu = w.program().Name
	w.result.Step = w.stepID()
	w.result.DeliveryFailed = w.DeliveryFailed
	if !result.Kind.IsEffect() {
		w.stopDial()
		w.steps = 0
		w.Skipped = false
		w.Delivering = result.Screen.CallFollows
		w.DeliveryFailed = false
		w.Withheld = false
	}
}

func (w *walk) endWith(word menu.Word) {
	language := w.program().Languages[w.lang()]
	text := w.env.Limits.For(language).Clip(w.word(word))
	w.finish(Result{Kind: Last, Screen: Screen{Text: text, Language: language, Ending: true}, Withheld: w.Withheld}, over)
}

func (w *walk) mistake(format string, args ...any) {
	if w.done() || w.previewing {
		return
	}
	w.emit(Mistake, fmt.Sprintf(format, args...), nil)
	w.fail(nil)
}

func (w *walk) check(err error) bool {
	if err != nil {
		w.mistake("%v", err)
	}
	return err == nil
}

// store sets a variable, unless the step names none.
func (w *walk) store(name string, value any, secret bool) {
	if name == "" || w.done() {
		return
	}
	// Making room compares each variable with those after it.
	w.Meter().Spend(stepCost + len(w.variables)*len(w.variables)/16)
	if !w.setVariable(variable{name, value, secret, sizeOf(name, value, w.Meter())}) {
		w.mistake("%s makes the variables larger than %d KB; keep less of it", name, MaxStateSize>>10)
	}
}

// save is store for a value that insight counts.
func (w *walk) save(name string, value any, secret bool) {
	w.store(name, value, secret)
	if name != "" && !secret && !w.done() {
		// The caller will write the value out.
		w.Meter().SpendOnText(int(w.variables[len(w.variables)-1].size))
		w.emit(Saved, name, value)
	}
}
