package engine

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/starhash/starhash/internal/menu/dialog"
)

func TestASessionStaysSmall(t *testing.T) {
	if size := unsafe.Sizeof(session{}); size > 512 {
		t.Errorf("a session takes %d bytes, and the next size that Go allocates is 576", size)
	}
}

func TestActionsAreGivenBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		actions := rapid.SliceOfN(rapid.Make[Action](), 0, 20).Draw(t, "actions")
		if got := slices.Collect(Actions(nil).With(actions...).All()); !slices.Equal(got, actions) {
			t.Errorf("got %v", got)
		}
	})
}

func TestTooManyActionsKeepTheirEnds(t *testing.T) {
	var packed Actions
	for i := range 1000 {
		packed = packed.With(Action{Kind: dialog.Saved, Step: strconv.Itoa(i), Value: strings.Repeat("x", 200)})
	}
	if actions := slices.Collect(packed.All()); len(packed) > maxActions+300 || actions[0].Step != "0" || actions[len(actions)-1].Step != "999" {
		t.Errorf("%d bytes, from %s to %s", len(packed), actions[0].Step, actions[len(actions)-1].Step)
	}
}

func TestTimersFireOnceAtTheEarliestTimeSet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// With due set, no goroutine starts.
		a := &idleTimers{due: map[uint32]*session{}, began: time.Now(), next: 1}
		sessions, want := make([]session, 6), map[*session]int{}
		for range rapid.IntRange(0, 30).Draw(t, "changes") {
			s, minute := &sessions[rapid.IntRange(0, 5).Draw(t, "session")], rapid.IntRange(0, 3).Draw(t, "minute")
			if minute == 0 {
				a.stop(s)
				delete(want, s)
			} else if a.set(s, a.began.Add(time.Duration(minute)*time.Minute)); want[s] == 0 || minute < want[s] {
				want[s] = minute
			}
		}
		a.began = a.began.Add(-time.Second)
		for minute := 1; minute <= 3; minute++ {
			a.began = a.began.Add(-time.Minute)
			for s, _ := a.take(); s != nil; s, _ = a.take() {
				if want[s] != minute {
					t.Fatalf("a timer for minute %d fired in minute %d", want[s], minute)
				}
				delete(want, s)
			}
		}
		if len(want) > 0 || a.due != nil {
			t.Errorf("%d timers never fired", len(want))
		}
	})
}
