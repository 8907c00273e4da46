package engine

import (
	"errors"
	"strconv"
	"testing"
)

func numbers(first, count int) (list []string) {
	for i := range count {
		list = append(list, strconv.Itoa(first+i))
	}
	return list
}

func TestAFilterNeverOverlooksASubscriber(t *testing.T) {
	r := &subscriberFilter{pending: func() []string { return []string{"waiting"} }}
	r.Begin(0)
	if r.lacks("stranger") {
		t.Fatal("it answered before it was complete")
	}
	r.Complete()
	noted := numbers(254_700_000_000, perWord*fewestWords-1)
	if err := r.Add(noted); err != nil {
		t.Fatal(err)
	}
	for _, number := range append(noted, "waiting") {
		if r.lacks(number) {
			t.Fatalf("it overlooked %s", number)
		}
	}
	mistaken := 0
	for _, number := range numbers(254_800_000_000, 10_000) {
		if !r.lacks(number) {
			mistaken++
		}
	}
	if mistaken > 200 {
		t.Errorf("it took %d of 10,000 strangers for subscribers with notes", mistaken)
	}

	noted = append(noted, numbers(254_900_000_000, 5000)...)
	if err := r.Add(noted); !errors.Is(err, errFilterFull) {
		t.Fatalf("past its size it gave %v", err)
	}
	r.Begin(0)
	if err := r.Add(noted); err != nil {
		t.Errorf("made again, it gave %v", err)
	}
}
