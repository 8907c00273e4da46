package dialog

import (
	"encoding/json"
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Snapshot returns what to keep in Memory.Resume when the session has ended, however
// it ended. Nil means that the older snapshot must go too: it may be from before a
// charge. A snapshot holds no secret, so it resumes before the first one was typed.
func (s *State) Snapshot() []byte {
	if s.root.Resume == 0 || s.phase == over {
		return nil
	}
	if s.phase == offering {
		return s.more().Offer
	}
	// A last screen and a switch both finish the dialogue.
	if s.node.Switches || s.phase == asking && !s.node.Screen {
		return nil
	}
	earlier := *s
	for inEffect := s.phase == waiting; inEffect || earlier.private; inEffect = false {
		if len(earlier.history) == 0 {
			return nil
		}
		earlier.back()
	}
	if earlier.node == s.first || earlier.node == s.root.Home || s.rare != nil && s.rare.Relay != nil {
		return nil
	}
	earlier.phase, earlier.steps, earlier.rare = asking, 0, nil
	earlier.flags = flags{HomeReached: s.HomeReached, LanguageKnown: s.LanguageKnown}
	if s.rare != nil {
		earlier.rare = &rare{Prices: s.rare.Prices}
	}
	// Values are those of JSON, so this cannot fail.
	data, _ := json.Marshal(earlier)
	return data
}

// offer asks whether to resume, if there is something to resume, and reports whether it did.
func (w *walk) offer() bool {
	snapshot := w.env.Memory.Resume
	if w.root.Resume == 0 || len(snapshot) == 0 || w.env.OneReply || w.done() {
		return false
	}
	earlier, err := Load(snapshot, w.root, w.env.Catalog)
	if err != nil || earlier.phase != asking || w.env.Now.Unix()-earlier.clock > int64(w.root.Resume.Seconds()) {
		return false
	}
	w.more().Offer, w.language = slices.Clone(snapshot), earlier.language
	w.show(w.layOut(resumeOffer{}), formula.Rendered{})
	return true
}

// resumeOffer is a screen that belongs to no step.
type resumeOffer struct{}

func (resumeOffer) compose(w *walk) *sheet {
	s := &sheet{kind: Ask, text: formula.Rendered{Text: w.word(menu.WordResume)}}
	numbers := numberer{keys: w.root.Keys}
	for i, word := range []menu.Word{menu.WordContinue, menu.WordRestart} {
		s.options = append(s.options, option{key: numbers.next(), line: formula.Rendered{Text: w.word(word)}, index: i})
	}
	return s
}

func (resumeOffer) accept(_ *walk, s *sheet, typed string) (answer, bool) {
	o := s.find(answers.Tidy(typed))
	return answer{option: o}, o != nil
}

func (resumeOffer) take(w *walk, a answer) {
	earlier, err := Load(w.more().Offer, w.root, w.env.Catalog)
	w.rare.Offer, w.history = nil, nil
	if a.option.index != 0 || err != nil {
		w.follow(w.root.Start)
		return
	}
	*w.State = earlier
	w.emit(Resumed, "", nil)
}
