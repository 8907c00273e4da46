package dialog

import "github.com/starhash/starhash/internal/menu"

type endStep menu.EndPlan

func init() {
	register(menu.EndType, func(p *menu.EndPlan) behaviour { return (*endStep)(p) })
}

func (e *endStep) enter(w *walk) { w.present(e) }

func (e *endStep) compose(w *walk) *layout {
	return &layout{kind: Last, text: w.sayOr(e.Text, menu.WordGoodbye)}
}

// The last page ends the dialogue and the others take only More, so no answer is ever taken.
func (e *endStep) accept(*walk, *layout, string) (answer, bool) { return answer{}, false }

func (e *endStep) take(*walk, answer) {}
