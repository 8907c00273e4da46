package insight

import (
	"context"
)

// Step is what sessions did at a screen or a split.
type Step struct {
	ID       string `json:"-"`
	Title    string `json:"-"`
	Reached  int64  `json:"reached"`
	Left     int64  `json:"left"`
	TimedOut int64  `json:"timed_out"`
	Invalid  int64  `json:"invalid"`
	// Choices are summed over versions by label, since options get reordered.
	Choices []Share `json:"choices,omitempty"`
}

// Funnel is how sessions went through a menu.
type Funnel struct {
	Sessions int64
	Steps    []*Step
}

// ReadFunnel reports on each step that was reached, in the menu's order.
func ReadFunnel(ctx context.Context, reader Reader, q Query) (Funnel, error) {
	counts, err := reader.InsightCounts(ctx, q, Ended, Reached, Left, TimedOut, Invalid, Chose, Armed)
	if err != nil {
		return Funnel{}, err
	}
	var f Funnel
	n := newNames(reader, q)
	steps := map[string]*Step{}
	for _, c := range counts {
		if c.Kind == Ended {
			f.Sessions += c.Count
			continue
		}
		s := steps[c.Step]
		if s == nil {
			s = &Step{ID: c.Step, Title: n.title(ctx, c.Version, c.Step)}
			steps[c.Step] = s
			f.Steps = append(f.Steps, s)
		}
		switch c.Kind {
		case Reached:
			s.Reached += c.Count
		case Left:
			s.Left += c.Count
		case TimedOut:
			s.TimedOut += c.Count
		case Invalid:
			s.Invalid += c.Count
		default:
			if c.Kind == Armed {
				s.Reached += c.Count
			}
			s.Choices = addShare(s.Choices, n.option(ctx, c.Version, c.Step, c.Name), c.Count)
		}
	}
	inMenuOrder(ctx, n, f.Steps, func(s *Step) string { return s.ID })
	return f, n.err
}
