package dialog

import (
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

// screenStep is a step that shows something. Paging, navigation and long dials
// are the same for all of them.
type screenStep interface {
	// compose reads only through expressions, or else keptLayout must learn of what it reads.
	compose(w *walk) *layout
	// accept says what an answer would mean, and changes nothing.
	accept(w *walk, s *layout, typed string) (answer, bool)
	take(w *walk, a answer)
}

// answer is an answer that fits.
type answer struct {
	// next is the edge that it leads along, if that is known.
	next *menu.Edge
	// option is nil on a screen with none.
	option *option
	value  any
	// complaint says why an answer does not fit, where the usual words would say less.
	complaint string
}

// present arrives at a screen.
func (w *walk) present(step screenStep) {
	// Back leads from a narrowed list to the question for its first letters, which is the same step.
	if w.letters == "" {
		w.closeLoop()
	}
	if w.node == w.root.Home {
		w.HomeReached = true
	}
	s := w.layOut(step)
	if w.first == nil && s.kind == Ask {
		w.first = w.node
	}
	if w.letters == "" {
		w.emit(Reached, "", nil)
	}
	if w.done() || w.dialThrough(step, s) {
		return
	}
	w.show(s, formula.Rendered{})
	if s.kind == Notice {
		w.result.Screen.Repeated = w.runsAgain()
	}
}

// show finishes with the present page, under a complaint if there is one.
func (w *walk) show(s *layout, complaint formula.Rendered) {
	w.page = min(w.page, uint16(len(s.pages)-1))
	shown := s.pages[w.page].Rendered
	kind, next := s.kind, asking
	if w.node == nil {
		next = offering
	}
	switch {
	case w.env.OneReply && kind != Last:
		w.finish(Result{Kind: Refuse}, over)
		return
	case w.env.OneReply:
		shown = s.onOnePage()
		next = over
	case !w.onLastPage(s):
		kind = Ask
	case kind == Last:
		next = over
	}
	if complaint.Text != "" {
		shown = s.complain(int(w.page), complaint)
	}
	screen := Screen{Text: shown.Text, Masked: shown.Masked, Language: s.language, Secret: s.secret, Ending: s.kind == Last}
	screen.CallFollows = s.kind == Notice && w.callFollows()
	w.finish(Result{Kind: kind, Screen: screen}, next)
}

func (w *walk) onLastPage(s *layout) bool { return int(w.page) >= len(s.pages)-1 }

// answer handles what was typed at a screen.
func (w *walk) answer(step screenStep, typed string) {
	s := w.layOut(step)
	if s.kind == Ask {
		w.keyPressed()
	}
	if w.done() {
		return
	}
	if w.navigate(s, w.navigationKey(s, typed)) {
		w.understood = true
		return
	}
	if s.kind != Ask && !w.onLastPage(s) {
		w.show(s, formula.Rendered{})
		w.result.NextPage = true
		return
	}
	a, fits := step.accept(w, s, typed)
	if s.kind == Ask && answers.Garbled(typed) {
		fits = false
	}
	w.understood = fits
	switch {
	case !fits:
		w.refuse(s, a.complaint)
	case a.next != nil && a.next.Guarded && int(w.page) < s.pageOf(a.option):
		// The price may be on a page that has not been shown.
		w.page++
		w.show(s, formula.Rendered{})
	default:
		w.leave(step, s, a)
	}
}

func (w *walk) navigate(s *layout, key string) bool {
	keys := w.program().Keys
	switch {
	case strings.EqualFold(key, keys.More) && !w.onLastPage(s):
		w.page++
		w.show(s, formula.Rendered{})
		w.result.NextPage = true
	case key == "" || !s.navigates:
		return false
	case strings.EqualFold(key, keys.Back) && w.page > 0:
		w.page--
		w.show(s, formula.Rendered{})
	case strings.EqualFold(key, keys.Back) && len(w.history) > 0:
		w.back()
	case strings.EqualFold(key, keys.Home):
		w.goHome()
	default:
		return false
	}
	return true
}

// goHome starts again, as a new dial would but with the variables, so that it
// cannot bypass the author's conditions.
func (w *walk) goHome() {
	home := w.root.Start.To
	if w.HomeReached {
		home = w.root.Home
	}
	if home.Acts {
		// Home must not pay or send again, so it goes as far as Back can.
		for len(w.history) > 0 {
			w.back()
		}
		w.page = 0
		return
	}
	w.history = w.history[:0]
	w.place = place{node: home, private: w.private}
	w.tries = 0
}

// refuse asks again, unless the tries have run out.
func (w *walk) refuse(s *layout, complaint string) {
	w.emit(Invalid, "", nil)
	if s.tries > 0 {
		w.tries++
	}
	switch {
	case s.tries == 0 || int(w.tries) < s.tries:
		said := w.sayOr(s.invalid, menu.WordInvalid)
		if said.Unpriced {
			said = formula.Rendered{Text: w.word(menu.WordInvalid)}
		}
		if s.invalid == nil && complaint != "" {
			said.Text = complaint
		}
		w.show(s, said)
	case s.afterTries == nil:
		w.endWith(menu.WordTooManyTries)
	default:
		w.history = nil
		w.follow(s.afterTries)
	}
}

func (w *walk) leave(step screenStep, s *layout, a answer) {
	if s.kind == Ask {
		w.pushHistory()
	}
	w.private = w.private || s.secret
	step.take(w, a)
}
