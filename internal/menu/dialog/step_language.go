package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

type languageStep menu.LanguagePlan

func init() {
	register(menu.LanguageType, func(p *menu.LanguagePlan) behaviour { return (*languageStep)(p) })
}

func (l *languageStep) enter(w *walk) {
	// A long dial must mean the same from a new subscriber as from a known one.
	if l.Known != nil && (w.LanguageKnown || w.dialling() && w.node.LongDial) {
		w.follow(l.Known)
		return
	}
	w.present(l)
}

func (l *languageStep) compose(w *walk) *layout {
	s := &layout{kind: Ask, text: w.say(l.Text), navigates: true}
	numbers := numberer{keys: w.program().Keys}
	for i, name := range l.Names {
		s.options = append(s.options, option{key: numbers.next(), line: formula.Rendered{Text: name}, index: i})
	}
	return s
}

func (l *languageStep) accept(w *walk, s *layout, typed string) (answer, bool) {
	o := w.choose(s, typed)
	return answer{next: l.Next, option: o}, o != nil
}

func (l *languageStep) take(w *walk, a answer) {
	w.language = w.program().Languages[a.option.index]
	w.LanguageKnown = true
	w.emit(Chose, w.language, a.option.key)
	w.emit(LanguageChosen, w.language, nil)
	if l.Known != nil {
		// This step is skipped from now on, so it leaves the history and no longer counts as the first screen.
		w.history = w.history[:len(w.history)-1]
		if w.first == w.node {
			w.first = nil
		}
	}
	w.follow(l.Next)
}
