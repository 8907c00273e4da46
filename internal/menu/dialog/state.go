package dialog

import (
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// maxHistory is how many screens Back can retrace.
const maxHistory = 24

type phase uint8

const (
	over phase = iota
	// asking waits for the answer to a step's screen, and offering for that to the offer to resume.
	asking
	offering
	// waiting waits for an effect's outcome.
	waiting
)

// State is a dialogue between two calls. Step changes it in place, so a copy is not
// a second dialogue; its JSON is, and Load reads that.
type State struct {
	root *menu.Program
	place
	history []place
	// variables is a log in which the last entry of a name counts, so that Back only cuts it short.
	variables []variable
	language  string
	// first is the first screen that asks. A dialogue that got no further is not offered for resuming.
	first *menu.Node
	// clock is when the screen was shown. Conditions on the time use it, so an answer is matched to the same options.
	clock  int64
	extras *extras
	steps  uint16
	tries  uint8
	phase  phase
	flags
}

// place is a point in a dialogue to which it can return.
type place struct {
	node    *menu.Node
	callers callers
	// letters narrows a list from a table to the entries that begin with them. See wholeList.
	letters string
	// logged is the length of the variables' log, for a place in the history.
	logged int32
	page   uint16
	// private marks every place after a secret was typed.
	private bool
}

type flags struct {
	// Skipped says that a long dial answered the last screen.
	Skipped bool `json:"skipped,omitempty"`
	// SentSecret says that the last call carried a secret.
	SentSecret     bool `json:"sent_secret,omitempty"`
	Delivering     bool `json:"delivering,omitempty"`
	DeliveryFailed bool `json:"delivery_failed,omitempty"`
	// Withheld says that an unanswered push has come to a step that charges or changes something.
	Withheld      bool `json:"withheld,omitempty"`
	HomeReached   bool `json:"home_reached,omitempty"`
	LanguageKnown bool `json:"language_known,omitempty"`
}

// extras holds what few dialogues need. It is allocated on first use, to keep State small.
// CopyTo must know of any part that is changed in place.
type extras struct {
	// Dial holds a long dial's parts, of which Dialled have been used and masked if secret.
	Dial    []string `json:"dial,omitempty"`
	Dialled int      `json:"dialled,omitempty"`
	// Prices holds those that have been shown and not yet paid.
	Prices []quote `json:"prices,omitempty"`
	// Buying holds the terms of the latest charge until it is paid, and Paid from then on.
	Buying *purchase  `json:"buying,omitempty"`
	Paid   []purchase `json:"paid,omitempty"`
	// JustPaid is set from a payment until the next key press.
	JustPaid bool   `json:"just_paid,omitempty"`
	Relay    *relay `json:"relay,omitempty"`
	// Forwarded is the last application that wants to hear of the end.
	Forwarded *Forwarded `json:"forwarded,omitempty"`
	Offer     []byte     `json:"offer,omitempty"`
	Since     Since      `json:"since,omitzero"`
	// Seed is that of Env, from the first random number on.
	Seed string `json:"seed,omitempty"`
	// Shown is what the last list from a table has put on the screen.
	Shown *listing `json:"shown,omitempty"`

	kept []keptLayout
}

type variable struct {
	Name   string `json:"name"`
	Value  any    `json:"value"`
	Secret bool   `json:"secret,omitempty"`
	size   int32
}

func (s *State) ensureExtras() *extras {
	if s.extras == nil {
		s.extras = new(extras)
	}
	return s.extras
}

// Language returns the language that the dialogue is in.
func (s *State) Language() string { return s.language }

// Variables returns the variables by name, with Mask for those that are secret.
func (s *State) Variables() map[string]any {
	values := make(map[string]any, len(s.variables))
	for _, v := range s.variables {
		if strings.HasPrefix(v.Name, visitsPrefix) {
			continue
		}
		values[v.Name] = v.Value
		if v.Secret {
			values[v.Name] = Mask
		}
	}
	return values
}

func (s *State) variable(name string) (value any, secret bool) {
	for _, v := range slices.Backward(s.variables) {
		if v.Name == name {
			return v.Value, v.Secret
		}
	}
	return nil, false
}

// setVariable reports whether the state is still within its limit.
func (s *State) setVariable(v variable) bool {
	s.variables = append(s.variables, v)
	s.private = s.private || v.Secret
	// Drop the oldest history to make room, and fail only when none is left.
	for s.compact() > MaxStateSize {
		if len(s.history) == 0 {
			return false
		}
		s.history = s.history[1:]
	}
	return true
}

// compact drops the values that are not current and that Back cannot restore, and returns the size of the rest.
func (s *State) compact() (size int32) {
	log := s.variables
	kept := log[:0]
	from := 0
	for i := 0; i <= len(s.history); i++ {
		to := len(log)
		if i < len(s.history) {
			to = int(s.history[i].logged)
		}
		for ; from < to; from++ {
			v := log[from]
			if !slices.ContainsFunc(log[from+1:to], func(later variable) bool { return later.Name == v.Name }) {
				kept = append(kept, v)
				size = size + v.size
			}
		}
		if i < len(s.history) {
			s.history[i].logged = int32(len(kept))
		}
	}
	clear(log[len(kept):])
	s.variables = kept
	return size
}

func sizeOf(name string, value any, meter *formula.Meter) int32 {
	// Each entry has a fixed cost, which limits their number and so the work of compact.
	const entry = 256
	return int32(min(entry+len(name)+meter.Size(value), MaxStateSize+1))
}

// pushHistory adds the present screen to the history.
func (s *State) pushHistory() {
	if len(s.history) == maxHistory {
		s.history = slices.Delete(s.history, 0, 1)
	}
	s.logged = int32(len(s.variables))
	s.history = append(s.history, s.place)
}

// back returns to the last screen, with the variables that it had.
func (s *State) back() {
	last := len(s.history) - 1
	s.place = s.history[last]
	s.history = s.history[:last]
	s.tries = 0
	s.variables = s.variables[:s.logged]
}

// closeLoop forgets the screens since the present one was last shown, so that
// Back leads out of a loop rather than round it.
func (s *State) closeLoop() {
	for i, earlier := range s.history {
		if earlier.node == s.node && slices.Equal(earlier.callers.all(), s.callers.all()) {
			s.history = s.history[:i]
			return
		}
	}
}
