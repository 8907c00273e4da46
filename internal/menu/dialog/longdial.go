package dialog

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu/answers"
)

// DialParts returns Opening.Parts as they may be recorded. A part that answered a
// secret input is masked. So is one that was not used, if the menu has any such
// input, and one that is still waiting behind an effect.
func (s *State) DialParts() []string {
	if s.extras == nil {
		return nil
	}
	parts := slices.Clone(s.extras.Dial)
	maskAll(parts[s.extras.Dialled:])
	return parts
}

func maskAll(parts []string) {
	for i := range parts {
		parts[i] = Mask
	}
}

func (w *walk) dialling() bool { return w.extras != nil && w.extras.Dialled < len(w.extras.Dial) }

// dialThrough answers a screen from a long dial, and reports whether it could.
func (w *walk) dialThrough(step screenStep, s *layout) bool {
	if !w.dialling() || !w.node.LongDial || s.kind == Last {
		return false
	}
	dial := w.extras
	for s.kind == Ask && w.dialling() && !w.onLastPage(s) && strings.EqualFold(dial.Dial[dial.Dialled], w.program().Keys.More) {
		dial.Dialled++
		w.page++
	}
	if !w.dialling() {
		return false
	}
	part := dial.Dial[dial.Dialled]
	if keys := w.program().Keys; s.navigates && (strings.EqualFold(part, keys.Back) || strings.EqualFold(part, keys.Home)) {
		return false
	}
	a, fits := step.accept(w, s, part)
	if a.next != nil && a.next.Guarded {
		w.page = 0
		return false
	}
	if !fits || w.done() || s.kind == Ask && answers.Garbled(part) {
		return false
	}
	if s.kind == Ask {
		if s.secret {
			dial.Dial[dial.Dialled] = Mask
		}
		dial.Dialled++
	}
	w.Skipped = true
	w.leave(step, s, a)
	return true
}

// stopDial gives up the parts that are left.
func (w *walk) stopDial() {
	if !w.dialling() {
		return
	}
	if w.takesSecrets(w.env.Catalog) {
		maskAll(w.extras.Dial[w.extras.Dialled:])
	}
	w.extras.Dialled = len(w.extras.Dial)
}
