package insight

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/engine"
)

// Figures sum up a day or a period.
type Figures struct {
	Sessions, Milliseconds int64
	// Subscribers is an estimate.
	Subscribers int64
	Outcomes    map[engine.Outcome]int64
	// Revenue is in thousandths, by currency.
	Revenue map[string]int64
}

// Completed counts the sessions that reached a last screen, or were handed on as the menu meant.
func (f Figures) Completed() int64 { return f.Outcomes[engine.Completed] + f.Outcomes[engine.Switched] }

// Seconds is the mean duration.
func (f Figures) Seconds() float64 {
	return float64(f.Milliseconds) / 1000 / float64(max(f.Sessions, 1))
}

// Add takes in a count of the kind Ended, Milliseconds or Revenue.
func (f *Figures) Add(key Key, count int64) {
	if f.Outcomes == nil {
		f.Outcomes = map[engine.Outcome]int64{}
		f.Revenue = map[string]int64{}
	}
	switch key.Kind {
	case Ended:
		f.Sessions += count
		f.Outcomes[engine.Outcome(key.Name)] += count
	case Revenue:
		f.Revenue[key.Name] += count
	default:
		f.Milliseconds += count
	}
}

// Trend is a period's figures, and those of each of its days.
type Trend struct {
	Figures
	Days []Figures
}

// ReadTrend reports on a period.
func ReadTrend(ctx context.Context, reader Reader, q Query) (Trend, error) {
	counts, err := reader.InsightDays(ctx, q, Ended, Milliseconds, Revenue)
	if err != nil {
		return Trend{}, err
	}
	sketches, err := reader.InsightSketches(ctx, q, "")
	if err != nil {
		return Trend{}, err
	}
	index := func(day time.Time) int { return int(day.Sub(q.First) / (24 * time.Hour)) }
	t := Trend{Days: make([]Figures, index(q.Last)+1)}
	for _, c := range counts {
		t.Add(c.Key, c.Count)
		t.Days[index(c.Day)].Add(c.Key, c.Count)
	}
	var whole Sketch
	for day, sketch := range mergeBy(sketches, func(s DaySketch) int { return index(s.Day) }) {
		t.Days[day].Subscribers = min(sketch.Estimate(), t.Days[day].Sessions)
		whole.Merge(sketch)
	}
	t.Subscribers = min(whole.Estimate(), t.Sessions)
	return t, nil
}

func mergeBy[K comparable](sketches []DaySketch, key func(DaySketch) K) map[K]*Sketch {
	merged := map[K]*Sketch{}
	for _, s := range sketches {
		if into := merged[key(s)]; into != nil {
			into.Merge(s.Sketch)
		} else {
			merged[key(s)] = s.Sketch
		}
	}
	return merged
}
