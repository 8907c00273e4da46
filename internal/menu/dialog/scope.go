package dialog

import (
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Lookup makes a walk the scope of its expressions.
func (w *walk) Lookup(name string) (value any, secret bool) {
	if name == menu.Item {
		return w.item, w.itemSecret
	}
	w.Meter().Spend(len(w.variables) / 8)
	w.noteRead(name, false)
	switch name {
	case "msisdn":
		return w.MSISDN(), false
	case "imsi":
		return w.env.Subscriber.IMSI, false
	case "hlr":
		return w.env.Subscriber.HLR, false
	case "vlr":
		return w.env.Subscriber.VLR, false
	case "language":
		return w.program().Languages[w.lang()], false
	case "service_code":
		return w.env.Code, false
	case "session_id":
		return w.env.sessionID(), false
	case "today":
		return w.Today(), false
	case "now":
		w.Meter().Spend(40)
		return formula.Now(w.now()), false
	}
	return w.variable(name)
}

// Dialogue gives a walk to the functions that need one.
func (w *walk) Dialogue() formula.Dialogue { return w }

// MSISDN and Today make a walk the context of an input.
func (w *walk) MSISDN() string { return w.env.Subscriber.MSISDN }

// Today is the local date.
func (w *walk) Today() string { return w.now().Format(time.DateOnly) }

func (w *walk) now() time.Time { return time.Unix(w.clock, 0).In(w.env.Now.Location()) }

// holds reports whether a condition is met. No condition always is.
func (w *walk) holds(condition *formula.Expr) bool {
	if condition == nil || w.previewing {
		return true
	}
	value, _, err := condition.Eval(w)
	return w.check(err) && formula.Truthy(value)
}

func (w *walk) render(template *formula.Template, escape func(string) string) formula.Rendered {
	rendered, err := template.Render(w, escape)
	w.check(err)
	return rendered
}

// say gives a phrase in the dialogue's language, or nothing if the author left it out.
func (w *walk) say(phrase menu.Phrase) formula.Rendered {
	if phrase == nil {
		return formula.Rendered{}
	}
	return w.render(phrase[w.lang()], nil)
}

// sayOr is say with a word of the menu in place of nothing.
func (w *walk) sayOr(phrase menu.Phrase, word menu.Word) formula.Rendered {
	if phrase == nil {
		return formula.Rendered{Text: w.word(word)}
	}
	return w.say(phrase)
}

func (w *walk) eval(shape *menu.Shape) (value any, secret bool) {
	if shape == nil {
		return nil, false
	}
	value, secret, err := shape.Eval(w)
	if w.check(err) && w.Meter().Size(value) > MaxStateSize {
		w.mistake("a value is larger than %d KB", MaxStateSize>>10)
	}
	if w.done() {
		return nil, false
	}
	return value, secret
}
