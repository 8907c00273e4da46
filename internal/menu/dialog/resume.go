package dialog

import (
	"encoding/json"
	"slices"

	"github.com/starhash/starhash/internal/menu"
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
		return s.ensureExtras().Offer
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
	if earlier.node == s.first || earlier.node == s.root.Home || s.extras != nil && s.extras.Relay != nil {
		return nil
	}
	earlier.phase = asking
	earlier.steps = 0
	earlier.extras = nil
	earlier.flags = flags{HomeReached: s.HomeReached, LanguageKnown: s.LanguageKnown}
	if s.extras != nil {
		earlier.extras = &extras{Prices: s.extras.Prices, Seed: s.extras.Seed}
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
	w.Meter().Spend(len(snapshot) / 2)
	earlier, err := Load(snapshot, w.root, w.env.Catalog)
	if err != nil || earlier.phase != asking || w.env.Now.Unix()-earlier.clock > int64(w.root.Resume.Seconds()) {
		return false
	}
	w.ensureExtras().Offer = slices.Clone(snapshot)
	w.language = earlier.language
	w.show(w.layOut(resumeOffer{}), formula.Rendered{})
	return true
}

// resumeOffer is a screen that belongs to no step.
type resumeOffer struct{}

func (resumeOffer) compose(w *walk) *layout {
	s := &layout{kind: Ask, text: formula.Rendered{Text: w.word(menu.WordResume)}}
	numbers := numberer{keys: w.root.Keys}
	for i, word := range []menu.Word{menu.WordContinue, menu.WordRestart} {
		s.options = append(s.options, option{key: numbers.next(), line: formula.Rendered{Text: w.word(word)}, index: i})
	}
	return s
}

func (resumeOffer) accept(w *walk, s *layout, typed string) (answer, bool) {
	o := w.choose(s, typed)
	return answer{option: o}, o != nil
}

func (resumeOffer) take(w *walk, a answer) {
	w.Meter().Spend(len(w.ensureExtras().Offer) / 2)
	earlier, err := Load(w.extras.Offer, w.root, w.env.Catalog)
	w.extras.Offer, w.history = nil, nil
	if a.option.index != 0 || err != nil {
		w.follow(w.root.Start)
		return
	}
	*w.State = earlier
	w.emit(Resumed, "", nil)
}
