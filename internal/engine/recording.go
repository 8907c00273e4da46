package engine

import (
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// maxAnswer is the length in bytes of the longest value in an Action.
	maxAnswer = 500
	// A longer transcript loses lines from its middle.
	maxTranscript = 400
)

func newRecord(s *session) *Record {
	return &Record{
		ID: uuid.Must(uuid.NewV7()), Account: s.link.Profile().Account, MSISDN: s.subscriber.MSISDN, Pushed: s.dialogue.Pushed,
		Transcript: make([]Entry, 0, 3),
	}
}

func (r *Record) setOutcome(outcome Outcome, detail string) { r.Outcome, r.Detail = outcome, detail }

// attend notes a sign of life from the subscriber.
func (r *Record) attend(now time.Time) { r.Attended = now.Sub(StartOf(r.ID)) }

// setDial notes what was dialled. What follows the code could be a PIN, so it is
// masked. When the session ends, the menu gives back the parts that are not secret.
func (r *Record) setDial(dial ussd.Dial, decision routing.Decision) {
	known := dial.Parts[:1]
	if decision.Code != nil {
		r.Code = decision.Code.Code
		known = dial.Parts[:len(dial.Parts)-len(decision.Rest)]
	}
	r.Dial = r.Code
	if decision.Code == nil || len(decision.Rest) > 0 {
		masked := ussd.Dial{Preamble: dial.Preamble, Parts: append([]string{}, known...)}
		for range dial.Parts[len(known):] {
			masked.Parts = append(masked.Parts, dialog.Mask)
		}
		r.Dial = masked.String()
	}
}

func (r *Record) addEntry(at time.Time, kind EntryKind, step, text string) Entry {
	entry := Entry{At: uint32(max(at.Sub(StartOf(r.ID)).Milliseconds(), 0)), Kind: kind, Step: step, Text: text}
	if len(r.Transcript) == maxTranscript {
		r.Transcript = slices.Delete(r.Transcript, maxTranscript/2, maxTranscript/2+1)
	}
	r.Transcript = append(r.Transcript, entry)
	return entry
}

func isAction(kind dialog.EventKind) bool {
	return kind == dialog.Saved || kind == dialog.Reached || kind == dialog.Chose || kind == dialog.Invalid || kind == dialog.Armed
}

func (r *Record) addAction(event *dialog.Event) {
	action := Action{Kind: event.Kind, Step: event.Step, Name: event.Name}
	if event.Menu != r.Menu {
		action.Menu = event.Menu
	}
	if event.Kind == dialog.Saved {
		action.Value = formula.Text(event.Value)
	}
	if len(action.Value) > maxAnswer {
		action.Value = strings.ToValidUTF8(action.Value[:maxAnswer], "") + "…"
	}
	r.Actions = r.Actions.With(action)
}

func (r *Record) countScreen(billable bool) {
	r.Screens++
	if billable {
		r.MenuScreens++
	}
}

// dropScreen takes back the latest screen, which could not be sent.
func (r *Record) dropScreen(billable bool) {
	r.Screens--
	if billable {
		r.MenuScreens--
	}
	r.Transcript = r.Transcript[:len(r.Transcript)-1]
}

func (r *Record) origin() billing.Origin {
	return billing.Origin{Session: r.ID, MSISDN: r.MSISDN, Account: r.Account, Code: r.Code, Menu: r.Menu}
}
