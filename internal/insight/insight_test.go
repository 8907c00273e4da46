package insight

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"strconv"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// flaky keeps each batch once, and can lose its answer after keeping it.
type flaky struct {
	batches map[uuid.UUID]*Batch
	err     error
}

func (f *flaky) AddInsight(_ context.Context, b *Batch) error {
	f.batches[b.ID] = b
	return f.err
}

func (f *flaky) count(key Key) (sum int64) {
	for _, b := range f.batches {
		for _, tally := range b.Tallies {
			sum += tally.Counts[key]
		}
	}
	return sum
}

func newCounter() (*Counter, *flaky) {
	writer := &flaky{batches: map[uuid.UUID]*Batch{}}
	return NewCounter(writer, func() *time.Location { return time.UTC }, slog.New(slog.DiscardHandler)), writer
}

func session() *engine.Record {
	return &engine.Record{
		ID: uuid.Must(uuid.NewV7()), Menu: "shop", Version: 1, MSISDN: "254700000001", Outcome: engine.TimedOut, Step: "ask", StepMenu: "help",
		Paid: []billing.Money{{Minor: 150, Decimals: 2, Currency: "KES"}, {Minor: 7, Currency: "UGX"}},
		Actions: engine.Actions{}.With([]engine.Action{
			{Kind: dialog.Reached, Menu: "shop", Step: "home"},
			{Kind: dialog.Chose, Menu: "shop", Step: "home", Name: "options.1"},
			{Kind: dialog.Saved, Menu: "shop", Step: "note", Name: "computed", Value: "1"},
			{Kind: dialog.Armed, Menu: "shop", Step: "offer", Name: "a"},
			{Kind: dialog.Reached, Menu: "help", Step: "ask"},
		}...),
	}
}

func TestWhatCountsAcrossAFailedWrite(t *testing.T) {
	c, writer := newCounter()
	c.Ended(session())
	writer.err = errors.New("the answer was lost")
	if c.Flush(t.Context()) == nil {
		t.Fatal("the failure was not reported")
	}
	tester, absent := session(), session()
	tester.Test, absent.Pushed, absent.Outcome = true, true, engine.Failed
	for _, r := range []*engine.Record{session(), tester, absent} {
		c.Ended(r)
	}
	writer.err = nil
	if err := c.Flush(t.Context()); err != nil {
		t.Fatal(err)
	}
	for key, want := range map[Key]int64{
		{Reached, "home", "", ""}: 2, {TimedOut, "help/ask", "", ""}: 2, {Left, "help/ask", "", ""}: 0,
		{Revenue, "", "KES", ""}: 3000, {Revenue, "", "UGX", ""}: 14000, {Answered, "note", "computed", "1"}: 0,
		{Converted, "offer", "a", "help/ask"}: 2, {Converted, "offer", "a", "home"}: 0,
	} {
		if got := writer.count(key); got != want {
			t.Errorf("%v is %d, want %d", key, got, want)
		}
	}
}

func TestSessionsThatGoTheSameWayCountAsTheyWouldApart(t *testing.T) {
	together, inOneBatch := newCounter()
	apart, inMany := newCounter()
	for i := range 60 {
		r := session()
		r.MSISDN = strconv.Itoa(254700000000 + i)
		r.Duration = time.Duration(i) * time.Second
		r.Outcome = engine.Outcomes[i%3]
		r.Version = 1 + i%2
		r.Actions = engine.Actions{}.With(engine.Action{Kind: dialog.Reached, Step: "home"})
		if i%7 != 0 {
			r.Paid = nil
		}
		together.Ended(r)
		apart.Ended(r)
		if err := apart.Flush(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	if err := together.Flush(t.Context()); err != nil {
		t.Fatal(err)
	}
	var subscribers Sketch
	for _, batch := range inOneBatch.batches {
		for _, tally := range batch.Tallies {
			subscribers.Merge(tally.Subscribers[Group{}])
			for key := range tally.Counts {
				if got, want := inOneBatch.count(key), inMany.count(key); got != want {
					t.Errorf("%v is %d, want %d", key, got, want)
				}
			}
		}
	}
	if got := subscribers.Estimate(); got < 59 || got > 61 {
		t.Errorf("60 subscribers are counted as %d", got)
	}
}

func TestTypedAnswersAndWaitingResponsesAreBounded(t *testing.T) {
	c, _ := newCounter()
	r := session()
	for i := range maxResponses + 10 {
		r.Actions = r.Actions[:0].With(
			engine.Action{Kind: dialog.Reached, Step: "ask"}, engine.Action{Kind: dialog.Saved, Step: "ask", Name: "n", Value: strconv.Itoa(i * (1 + i/1000))})
		c.Ended(r)
	}
	for _, tally := range c.open.Tallies {
		if len(tally.Counts) > 70 || len(c.open.Responses) != maxResponses || c.lostResponses != 10 {
			t.Errorf("%d counts, %d responses, %d lost", len(tally.Counts), len(c.open.Responses), c.lostResponses)
		}
	}
	for value, want := range map[string]string{"0": "0", "10": "10", "11": "11–19", "250.50": "200–299", "007": "", "254700000001": "", "-3": "", "1.x": ""} {
		if got := band(value); got != want {
			t.Errorf("%q is in the band %q, want %q", value, got, want)
		}
	}
}

func TestSketchesCountOverlappingDaysOnce(t *testing.T) {
	for _, size := range []int{3, 300, 30_000, 600_000} {
		var monday, tuesday Sketch
		for i := range size * 2 / 3 {
			monday.Add(strconv.Itoa(254700000000 + i))
			tuesday.Add(strconv.Itoa(254700000000 + size/3 + i))
		}
		if monday.Merge(&tuesday); math.Abs(float64(monday.Estimate())/float64(size)-1) > 0.03 {
			t.Errorf("%d subscribers are estimated as %d", size, monday.Estimate())
		}
	}
}

func TestVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		arms   []Arm
		winner string
		enough bool
	}{
		"few subscribers":       {[]Arm{{"a", 50, 45, 50}, {"b", 50, 5, 50}}, "", false},
		"a few who dial often":  {[]Arm{{"a", 5000, 4500, 20}, {"b", 5000, 500, 20}}, "", false},
		"a rare goal":           {[]Arm{{"a", 1000, 9, 1000}, {"b", 1000, 1, 1000}}, "", false},
		"z is 1.77":             {[]Arm{{"a", 1000, 100, 1000}, {"b", 1000, 125, 1000}}, "", true},
		"z is 2.10":             {[]Arm{{"a", 1000, 100, 1000}, {"b", 1000, 130, 1000}}, "b", true},
		"z is 2.10, three arms": {[]Arm{{"a", 1000, 100, 1000}, {"b", 1000, 130, 1000}, {"c", 1000, 100, 1000}}, "", true},
	} {
		if winner, enough := Judge(c.arms); winner != c.winner || enough != c.enough {
			t.Errorf("%s: winner %q, enough %t", name, winner, enough)
		}
	}
}

func TestDaysFollowTheZone(t *testing.T) {
	// Santiago's clocks went from 24:00 on 7 September 2024 to 01:00.
	zone, err := time.LoadLocation("America/Santiago")
	if err != nil {
		t.Fatal(err)
	}
	day, start := time.Date(2024, 9, 8, 0, 0, 0, 0, time.UTC), time.Date(2024, 9, 8, 4, 0, 0, 0, time.UTC)
	if got := billing.StartOfDay(day, zone); !got.Equal(start) || !DayOf(start, zone).Equal(day) || DayOf(start.Add(-time.Second), zone).Day() != 7 {
		t.Errorf("the day starts at %v", got)
	}
}

func BenchmarkCountASession(b *testing.B) {
	c, _ := newCounter()
	r := session()
	b.ReportAllocs()
	for b.Loop() {
		c.Ended(r)
	}
}
