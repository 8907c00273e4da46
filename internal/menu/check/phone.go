package check

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// StandInMSISDN is the number of a phone or a test that names none.
const StandInMSISDN = "254700000001"

// standInCharge is as long as the id of a real charge.
const standInCharge = "00000000-0000-7000-8000-000000000000"

// standInTime is a Monday noon, so that a test gives the same result on any day.
var standInTime = time.Date(2030, time.January, 7, 12, 0, 0, 0, time.UTC)

// Phone runs a menu through the real interpreter, and charges and calls nothing: a
// charge is paid, a call gets its sample, a switch ends the dialogue, and what it writes
// to a table only it can see. Its fields may be changed between turns, and only Program is needed.
type Phone struct {
	Program *menu.Program
	// Env's Memory takes in what the menu remembers, so a second Dial is a redial.
	Env dialog.Env
	// Fail lists the steps whose effect fails, and Replies replaces the samples of calls.
	Fail    []string
	Replies map[string]any
	State   dialog.State

	dialled bool
	written table.Overlay
}

// Turn is what came of a dial or an answer.
type Turn struct {
	// Result is a screen, a refusal, or the switch that ended the dialogue.
	dialog.Result
	// Effects leaves out the reads of tables, unless they failed.
	Effects []Effect
	Events  []dialog.Event
}

// Effect is an effect that was stood in for.
type Effect struct {
	dialog.Result
	Failed bool
	// Outcome is that of a request to a table.
	Outcome table.Outcome
}

// String describes the effect, with no secret in it.
func (e Effect) String() string {
	if e.Kind == dialog.DoTable {
		return e.describeTable()
	}
	var what string
	switch e.Kind {
	case dialog.DoCharge:
		what = e.Charge.String()
	case dialog.DoCall:
		what = e.Call.Service + " " + e.Call.Method + " " + cmp.Or(e.Call.PublicPath, "/")
	case dialog.DoForward:
		what = e.Forward.Service + " " + cmp.Or(e.Forward.Path, "/")
	default:
		what = e.Switch.Code
	}
	if e.Failed {
		what += ": failed"
	}
	return e.Kind.String() + " " + what
}

// Over reports whether the dialogue has ended.
func (t Turn) Over() bool { return t.Kind != dialog.Ask && t.Kind != dialog.Notice }

// Mistake returns the turn's first Mistake event.
func (t Turn) Mistake() (dialog.Event, bool) { return t.first(dialog.Mistake) }

// Dear returns the turn's first Dear event.
func (t Turn) Dear() (dialog.Event, bool) { return t.first(dialog.Dear) }

// Unsold returns the turn's first Unsold event.
func (t Turn) Unsold() (dialog.Event, bool) { return t.first(dialog.Unsold) }

func (t Turn) first(kind dialog.EventKind) (dialog.Event, bool) {
	for _, event := range t.Events {
		if event.Kind == kind {
			return event, true
		}
	}
	return dialog.Event{}, false
}

// Dial begins a dialogue, with the parts of a long dial if any, dropping one that is open.
func (p *Phone) Dial(parts ...string) Turn {
	env := &p.Env
	env.Subscriber.MSISDN = cmp.Or(env.Subscriber.MSISDN, StandInMSISDN)
	env.Code = cmp.Or(env.Code, "*123#")
	env.Limits = cmp.Or(env.Limits, ussd.DefaultLimits)
	if env.Now.IsZero() {
		env.Now = standInTime
	}
	if env.Catalog == nil {
		env.Catalog = (*Catalog)(nil)
	}
	if p.dialled {
		env.Memory.Resume = p.State.Snapshot()
	}
	var result dialog.Result
	p.resetMeter()
	p.State, result = dialog.Start(env, p.Program, dialog.Opening{Parts: parts})
	p.dialled = true
	return p.runEffects(result)
}

// Send answers the screen, or passes a notice.
func (p *Phone) Send(text string) Turn {
	return p.runEffects(p.step(dialog.Typed(text)))
}

// mostWork is several seconds of a core. A phone has no gateway whose deadline would stop a turn.
const mostWork = 200_000_000

func (p *Phone) resetMeter() { p.Env.Meter = formula.Meter{Limit: mostWork} }

func (p *Phone) step(input dialog.Input) dialog.Result {
	p.resetMeter()
	return dialog.Step(&p.Env, &p.State, input)
}

func (p *Phone) runEffects(result dialog.Result) Turn {
	var turn Turn
	for result.Kind.IsEffect() {
		outcome := p.standIn(result)
		if result.Kind != dialog.DoTable || result.Table.Action.Writes() || !outcome.OK {
			turn.Effects = append(turn.Effects, Effect{result, !outcome.OK, outcome.Outcome})
		}
		if result.Kind == dialog.DoSwitch && outcome.OK {
			p.dialled, p.Env.Memory.Resume = false, nil
			break
		}
		result = p.step(outcome)
	}
	turn.Result = result
	turn.Events = p.Env.Events
	p.Env.Events = nil
	p.Env.Meter = formula.Meter{}
	for _, event := range turn.Events {
		p.remember(event)
	}
	return turn
}

func (p *Phone) standIn(effect dialog.Result) dialog.Input {
	switch {
	case slices.Contains(p.Fail, effect.Step) && effect.Kind == dialog.DoCall && effect.Call.WantsError:
		refusal, replaced := p.Replies[effect.Step]
		if !replaced {
			refusal = effect.Call.SampleError
		}
		if refusal == nil {
			return dialog.Failed()
		}
		return dialog.Input{Status: http.StatusBadRequest, Reply: refusal}
	case slices.Contains(p.Fail, effect.Step):
		return dialog.Failed()
	case effect.Kind == dialog.DoTable:
		return p.answerTable(effect.Table.Request)
	case effect.Kind == dialog.DoCall:
		reply, replaced := p.Replies[effect.Step]
		if !replaced {
			reply = effect.Call.Sample
		}
		return dialog.Input{OK: true, Status: http.StatusOK, Reply: reply}
	case effect.Kind == dialog.DoCharge:
		return dialog.Input{OK: true, Charge: standInCharge}
	case effect.Kind == dialog.DoForward:
		return dialog.Input{OK: true, Text: cmp.Or(effect.Forward.Sample, "END The service "+effect.Forward.Service+" answers from here.")}
	}
	return dialog.Succeeded()
}

func (p *Phone) remember(event dialog.Event) {
	memory := &p.Env.Memory
	switch event.Kind {
	case dialog.LanguageChosen:
		memory.Language = event.Name
	case dialog.Remembered:
		if memory.Values == nil {
			memory.Values = map[string]any{}
		}
		memory.Values[event.Name] = event.Value
	default:
	}
}
