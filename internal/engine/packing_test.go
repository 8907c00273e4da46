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

func TestATrailGivesBackItsMarks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		marks := rapid.SliceOfN(rapid.Make[Mark](), 0, 20).Draw(t, "marks")
		if got := slices.Collect(Trail(nil).With(marks...).All()); !slices.Equal(got, marks) {
			t.Errorf("got %v", got)
		}
	})
}

func TestALongTrailKeepsItsEnds(t *testing.T) {
	var trail Trail
	for i := range 1000 {
		trail = trail.With(Mark{Kind: dialog.Saved, Step: strconv.Itoa(i), Value: strings.Repeat("x", 200)})
	}
	if marks := slices.Collect(trail.All()); len(trail) > maxTrail+300 || marks[0].Step != "0" || marks[len(marks)-1].Step != "999" {
		t.Errorf("%d bytes, from %s to %s", len(trail), marks[0].Step, marks[len(marks)-1].Step)
	}
}

func TestAlarmsRingOnceAtTheEarliestTimeSet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// With due set, no goroutine starts.
		a := &alarms{due: map[uint32]*session{}, began: time.Now(), next: 1}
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
					t.Fatalf("an alarm for minute %d rang in minute %d", want[s], minute)
				}
				delete(want, s)
			}
		}
		if len(want) > 0 || a.due != nil {
			t.Errorf("%d alarms never rang", len(want))
		}
	})
}
