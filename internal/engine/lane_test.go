package engine

import (
	"strings"
	"testing"
)

// idleLane seems to have all its workers, so it runs nothing until the test serves it.
func idleLane() *slowLane { return &slowLane{workers: 1 << 20} }

func TestTheSlowLaneIsSharedByMenusAndThenBySteps(t *testing.T) {
	lane := idleLane()
	var ran strings.Builder
	add := func(name string, key laneKey, slices int) {
		lane.add(key, func(pause func()) {
			ran.WriteString(name)
			for range slices - 1 {
				pause()
				ran.WriteString(name)
			}
		})
	}
	add("a", laneKey{menu: "hog", step: "list"}, 4)
	add("b", laneKey{menu: "hog", step: "list"}, 2)
	add("c", laneKey{menu: "hog", step: "other"}, 1)
	add("P", laneKey{menu: "hog", step: "list", paid: true}, 2)
	add("X", laneKey{menu: "modest"}, 2)
	lane.serve()
	if got, want := ran.String(), "aPXcPXaaabb"; got != want || lane.length() != 0 {
		t.Errorf("the slices ran as %s, want %s, and %d wait", got, want, lane.length())
	}
}

func TestAFullSlowLaneRefusesOnlyTheMenuThatFilledIt(t *testing.T) {
	lane := idleLane()
	takes := func(key laneKey) bool { return lane.add(key, func(func()) {}) }
	for range maxWaitingInLane {
		takes(laneKey{menu: "hog"})
	}
	if takes(laneKey{menu: "hog"}) || !takes(laneKey{menu: "hog", paid: true}) || !takes(laneKey{menu: "modest"}) {
		t.Errorf("%d wait", lane.length())
	}
}
