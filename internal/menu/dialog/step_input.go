package dialog

import (
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

type inputStep menu.InputPlan

func init() {
	register(menu.InputType, func(p *menu.InputPlan) behaviour { return (*inputStep)(p) })
}

func (i *inputStep) enter(w *walk) { w.present(i) }

func (i *inputStep) compose(w *walk) *layout {
	return &layout{
		kind: Ask, text: w.say(i.Text), navigates: i.Back, secret: i.Secret,
		invalid: i.Invalid, tries: i.Tries, afterTries: i.Failed,
	}
}

func (i *inputStep) accept(w *walk, _ *layout, typed string) (answer, bool) {
	value, fits := i.Read(typed, w)
	if fits && i.Bounds != nil {
		if complaint, within := i.bounded(w, formula.Text(value)); !within {
			return answer{complaint: complaint}, false
		}
	}
	return answer{next: i.Next, value: value}, fits
}

// bounded compares a date with the input's bounds. One that comes to nothing does not count.
func (i *inputStep) bounded(w *walk, date string) (complaint string, within bool) {
	for at, template := range []*formula.Template{i.Bounds.Earliest, i.Bounds.Latest} {
		if template == nil {
			continue
		}
		late := at == 1
		rendered := w.render(template, nil)
		bound, err := time.Parse(time.DateOnly, rendered.Text)
		switch {
		case rendered.Text == "":
		case err != nil:
			w.mistake("the bound %.40q is not a date such as 2030-01-31", rendered.Public())
		case late && date <= rendered.Text || !late && date >= rendered.Text:
		case rendered.Masked != "":
			return "", false
		default:
			return w.program().BoundComplaint(w.lang(), late, answers.WriteDate(bound, i.Bounds.Order)), false
		}
	}
	return "", true
}

func (i *inputStep) take(w *walk, a answer) {
	w.save(i.Save, a.value, i.Secret)
	w.follow(i.Next)
}
