// Package dialog is the one interpreter of menus. It does no I/O, reads no clock and
// starts no goroutine, so live traffic, previews and tests get the same screens.
//
// Start and Step each return a Result, which is a screen to show or an effect to
// carry out. The subscriber's answer, or the effect's outcome, is the next Input:
//
//	state, result := dialog.Start(env, program, dialog.Opening{Parts: parts})
//	result = dialog.Step(env, &state, dialog.Typed("1"))
//	result = dialog.Step(env, &state, dialog.Succeeded()) // after DoCharge
//
// What is safe to record is Screen.Public, an answer that was Understood
// unless Screen.Secret, State.Redact of any other, State.DialParts,
// Call.PublicPath, every Event, and State.Snapshot. Nothing else is.
//
// A step type is one step_*.go file, which registers its behaviour.
package dialog

import (
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// The limits of a dialogue. One that passes them ends politely, with a Mistake.
const (
	// MaxStepsPerTurn counts the steps between one screen and the next.
	MaxStepsPerTurn = 1000
	// MaxStateSize is in bytes, over all variables and what Back would restore.
	MaxStateSize = formula.MaxSize
	// MaxRemembered is the size in bytes of one remembered value.
	MaxRemembered = 1 << 10
	// MaxSubmenuDepth counts menus within menus.
	MaxSubmenuDepth = 8
)

// Mask stands for a secret in whatever may be recorded.
const Mask = formula.Mask

// Price is what a rule costs.
type Price = formula.Price

// Catalog finds what a menu names. A dialogue keeps one catalog to its end.
type Catalog interface {
	Price(rule string) (Price, bool)
	// Offer finds an item of a rule, or with none the terms of its own amount.
	Offer(rule, item string) (Offer, bool)
	// Menu gives nil for an unknown name.
	Menu(name string) *menu.Program
}

// Tables is a Catalog that has tables.
type Tables interface {
	// Table gives a nil definition for an unknown name. Unless rows is nil, it
	// answers the dialogue's reads in place of a DoTable.
	Table(name string) (definition *table.Definition, rows *table.Memory)
}

// Env is what a dialogue reads from outside. The caller may make it afresh for each call.
type Env struct {
	Subscriber ussd.Subscriber
	// SessionID is turned into a string only if the menu uses it. It is "preview" if nil.
	SessionID fmt.Stringer
	// Seed is read when the menu first needs a random number. If it is nil, the numbers are the same in every dialogue.
	Seed fmt.Stringer
	// Code is the service code without a long dial's parts, such as *123#.
	Code string
	// NetworkCode is the network's MCC and MNC, for forward steps.
	NetworkCode string
	Limits      ussd.Limits
	// Now is the present time, in the installation's zone.
	Now     time.Time
	Catalog Catalog
	// OneReply is for a Phase 1 handset. The only screen is then Last, cut to fit,
	// and nothing is charged or changed unless one is sure to follow.
	OneReply bool

	// Memory and Variables are read by Start alone. Variables come from a push.
	Memory    Memory
	Variables map[string]any

	// Meter counts the work of Start and Step. If it stops them, see Result.Stopped.
	Meter formula.Meter

	// Events is appended to by Start and Step. The caller empties it, and may reuse it.
	Events []Event

	// walk is reused by each call, to spare an allocation.
	walk walk
}

func (e *Env) sessionID() string {
	if e.SessionID == nil {
		return "preview"
	}
	return e.SessionID.String()
}

// Memory is what is remembered of a subscriber. Its zero value is a new subscriber.
type Memory struct {
	Language string
	// Values holds those of Remembered events. Reading them back from JSON with
	// UseNumber keeps the spelling of numbers.
	Values map[string]any
	// Resume is the Snapshot of the subscriber's last dialogue with this menu.
	Resume []byte
}

// NeedsMemory reports whether a menu, or any submenu of it, uses Env.Memory.
func NeedsMemory(program *menu.Program, catalog Catalog) bool {
	return anyMenu(program, catalog, func(p *menu.Program) bool { return p.Remembers })
}

func anyMenu(program *menu.Program, catalog Catalog, test func(*menu.Program) bool) bool {
	if len(program.Submenus) == 0 {
		return test(program)
	}
	seen := map[string]bool{}
	for queue := []*menu.Program{program}; len(queue) > 0; queue = queue[1:] {
		if test(queue[0]) {
			return true
		}
		for _, name := range queue[0].Submenus {
			if submenu := catalog.Menu(name); submenu != nil && !seen[name] {
				seen[name] = true
				queue = append(queue, submenu)
			}
		}
	}
	return false
}

// Opening is how a dialogue begins.
type Opening struct {
	// Parts holds what a long dial has after the service code.
	Parts []string
	// Since is Unanswered for a push, and after a switch comes from the dialogue that switched.
	Since Since
}

// Input is an answer to a screen, or the outcome of an effect.
type Input struct {
	// Text is what was typed, or the reply of a forward step's application.
	Text string
	// Gone passes all pages of a screen with Screen.CallFollows, for a subscriber who has left.
	Gone bool
	// OK is set for an effect that succeeded.
	OK bool
	// Status and Reply are a call's HTTP status, or 0, and its decoded body, which without OK is that of a refusal.
	Status int
	Reply  any
	// Charge is the id of a charge that was paid. It is empty if the subscriber did not have to pay.
	Charge string
	// Outcome is that of a DoTable.
	Outcome table.Outcome
}

// Typed is the answer to an Ask. With any text, it also acknowledges a Notice.
func Typed(text string) Input { return Input{Text: text} }

// Succeeded is the outcome of a charge that is paid.
func Succeeded() Input { return Input{OK: true} }

// Failed is the outcome of any effect that failed.
func Failed() Input { return Input{} }

// Start begins a dialogue.
func Start(env *Env, program *menu.Program, opening Opening) (State, Result) {
	state := State{root: program}
	env.walk = walk{env: env, State: &state}
	env.walk.open(opening)
	return state, env.walk.result
}

// Step gives a dialogue what its last Result waits for, and changes the state.
func Step(env *Env, state *State, input Input) Result {
	env.walk = walk{env: env, State: state, working: state.node}
	env.walk.step(input)
	env.walk.result.Understood = env.walk.understood
	return env.walk.result
}

func (w *walk) step(input Input) {
	defer w.afterWork()
	w.Meter().Spend(stepCost)
	switch w.phase {
	case offering:
		w.answer(resumeOffer{}, input.Text)
	case asking:
		if step := behaviourOf(w.node).(screenStep); input.Gone {
			step.take(w, answer{})
		} else {
			w.answer(step, input.Text)
		}
	case waiting:
		behaviourOf(w.node).(effectStep).resume(w, input)
	default:
		w.endWith(menu.WordGoodbye)
	}
	w.run()
}

// Again returns the screen that a dialogue is showing. The dialogue waits for an answer to it.
func Again(env *Env, state *State) Result {
	w := &walk{env: env, State: state}
	var step screenStep = resumeOffer{}
	if state.phase == asking {
		step = behaviourOf(w.node).(screenStep)
	}
	w.show(w.layOut(step), formula.Rendered{})
	return w.result
}

// TimeUp ends a dialogue that has passed its time limit, with a Last screen.
func TimeUp(env *Env, state *State) Result {
	w := &walk{env: env, State: state}
	w.endWith(menu.WordTimeUp)
	return w.result
}
