package dialog

import "slices"

// Money follows a key press. The subscriber acts by dialling, or by typing at a screen
// that asks. A handset may pass a notice by itself, so that does not count.

// Since is what a dialogue has done since the subscriber last acted.
type Since struct {
	// Unanswered marks a push that the subscriber has not answered.
	Unanswered bool `json:"unanswered,omitempty"`
	// Steps lists the steps that have charged, changed something or shown a notice.
	Steps []StepName `json:"steps,omitempty"`
}

// StepName names a step among all menus.
type StepName struct {
	Menu string `json:"menu"`
	Step string `json:"step"`
}

// Since returns what a dialogue that takes over from this one needs in its Opening.
func (s *State) Since() Since {
	if s.extras == nil {
		return Since{}
	}
	return s.extras.Since
}

func (s *State) keyPressed() {
	if s.extras != nil {
		s.extras.Since = Since{}
		s.extras.JustPaid = false
	}
}

// runsAgain reports whether the present step has run since the last key press, and notes that it has now.
func (w *walk) runsAgain() bool {
	since := &w.ensureExtras().Since
	name := StepName{w.program().Name, w.node.ID}
	if slices.Contains(since.Steps, name) {
		return true
	}
	since.Steps = append(since.Steps, name)
	return false
}

// mayChange comes before a step that charges or changes something, and reports
// whether it may happen. If not, it has led the dialogue elsewhere.
func (w *walk) mayChange(fail func()) bool {
	if w.Since().Unanswered {
		w.emit(Mistake, "nothing is charged or changed in a push before the subscriber answers; ask a question first", nil)
		w.Withheld = true
		fail()
		return false
	}
	return w.mayRun()
}

// mayRun is mayChange for a step that a push may begin with.
func (w *walk) mayRun() bool {
	switch {
	case !w.runsAgain():
		return w.commit()
	case w.Skipped && len(w.history) > 0:
		// A long dial counts as one key press, so go back and show the screen that it skipped.
		w.stopDial()
		w.back()
	default:
		w.mistake("this step would run twice for one key press; put a question in the loop")
	}
	return false
}

// commit comes before an effect that changes something, and reports whether it may
// happen. It clears the history, so that Back cannot repeat the effect.
func (w *walk) commit() bool {
	if w.env.OneReply && !w.sureToEnd() {
		w.finish(Result{Kind: Refuse}, over)
	}
	w.history = nil
	return !w.done()
}
