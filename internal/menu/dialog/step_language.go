package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

type languageStep menu.LanguagePlan

func init() {
	register(menu.LanguageType, func(p *menu.LanguagePlan) behaviour { return (*languageStep)(p) })
}

func (l *languageStep) enter(w *walk) {
	// A long dial must mean the same from a stranger as from anyone else.
	if l.Known != nil && (w.LanguageKnown || w.dialling() && w.node.LongDial) {
		w.follow(l.Known)
		return
	}
	w.present(l)
}

func (l *languageStep) compose(w *walk) *sheet {
	s := &sheet{kind: Ask, text: w.say(l.Text), navigates: true}
	numbers := numberer{keys: w.program().Keys}
	for i, name := range l.Names {
		s.options = append(s.options, option{key: numbers.next(), line: formula.Rendered{Text: name}, index: i})
	}
	return s
}

func (l *languageStep) accept(_ *walk, s *sheet, typed string) (answer, bool) {
	o := s.find(answers.Tidy(typed))
	return answer{next: l.Next, option: o}, o != nil
}

func (l *languageStep) take(w *walk, a answer) {
	w.language, w.LanguageKnown = w.program().Languages[a.option.index], true
	w.emit(Chose, w.language, a.option.key)
	w.emit(LanguageChosen, w.language, nil)
	if l.Known != nil {
		// Back would only pass over this step again, and the screen after it is the real first.
		if w.history = w.history[:len(w.history)-1]; w.first == w.node {
			w.first = nil
		}
	}
	w.follow(l.Next)
}
