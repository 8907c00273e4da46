package dialog

import "github.com/starhash/starhash/internal/menu"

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
	return answer{next: i.Next, value: value}, fits
}

func (i *inputStep) take(w *walk, a answer) {
	w.save(i.Save, a.value, i.Secret)
	w.follow(i.Next)
}
