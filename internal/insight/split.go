package insight

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Judge names no winner before every arm has MinSubscribers, and can be expected
// to have MinOutcomes who reach the goal and as many who do not.
const (
	MinSubscribers = 100
	MinOutcomes    = 10
)

// Arm is how one arm of a split did.
type Arm struct {
	Name                string
	Sessions, Converted int64
	// Subscribers is an estimate. It is the size of the sample, because a
	// subscriber always gets the same arm, and their sessions are not independent.
	Subscribers int64
}

// Rate is the share of sessions that reached the goal.
func (a Arm) Rate() float64 { return float64(a.Converted) / float64(max(a.Sessions, 1)) }

// Range is the 95% Wilson interval of the rate.
func (a Arm) Range() (low, high float64) {
	const z = 1.96
	n := float64(max(a.Subscribers, 1))
	p := a.Rate()
	centre, spread := p+z*z/(2*n), z*math.Sqrt(p*(1-p)/n+z*z/(4*n*n))
	return max(0, (centre-spread)/(1+z*z/n)), min(1, (centre+spread)/(1+z*z/n))
}

// Judge returns the arm that beats every other with 95% confidence, or "", and
// whether there is enough data to look for one.
func Judge(arms []Arm) (winner string, enough bool) {
	if len(arms) < 2 {
		return "", false
	}
	var all Arm
	for _, a := range arms {
		all.Sessions, all.Converted = all.Sessions+a.Sessions, all.Converted+a.Converted
	}
	for _, a := range arms {
		if a.Subscribers < MinSubscribers || float64(a.Subscribers)*min(all.Rate(), 1-all.Rate()) < MinOutcomes {
			return "", false
		}
	}
	best := slices.MaxFunc(arms, func(a, b Arm) int { return cmp.Compare(a.Rate(), b.Rate()) })
	// The 5% is shared between all pairs, since the best was picked after looking.
	needed := math.Sqrt2 * math.Erfinv(1-0.05/float64(len(arms)*(len(arms)-1)/2))
	for _, a := range arms {
		n, m := float64(best.Subscribers), float64(a.Subscribers)
		pooled := (best.Rate()*n + a.Rate()*m) / (n + m)
		if a.Name != best.Name && best.Rate()-a.Rate() <= needed*math.Sqrt(pooled*(1-pooled)*(1/n+1/m)) {
			return "", true
		}
	}
	return best.Name, true
}

// Goal is a screen that was reached after a split.
type Goal struct{ ID, Title string }

// Split is an A/B test.
type Split struct {
	ID, Title string
	Arms      []Arm
	Goals     []Goal
}

// ReadSplits compares the arms of each split by how often they led to the step goal.
func ReadSplits(ctx context.Context, reader Reader, q Query, goal string) ([]*Split, error) {
	counts, err := reader.InsightCounts(ctx, q, Armed, Converted)
	if err != nil {
		return nil, err
	}
	var splits []*Split
	n := newNames(reader, q)
	byID := map[string]*Split{}
	for _, c := range counts {
		s := byID[c.Step]
		if s == nil {
			s = &Split{ID: c.Step, Title: n.title(ctx, c.Version, c.Step)}
			byID[c.Step] = s
			splits = append(splits, s)
		}
		at := slices.IndexFunc(s.Arms, func(a Arm) bool { return a.Name == c.Name })
		if at < 0 {
			at = len(s.Arms)
			s.Arms = append(s.Arms, Arm{Name: c.Name})
		}
		if c.Kind == Armed {
			s.Arms[at].Sessions += c.Count
			continue
		}
		if c.Detail == goal {
			s.Arms[at].Converted += c.Count
		}
		if !slices.ContainsFunc(s.Goals, func(g Goal) bool { return g.ID == c.Detail }) {
			s.Goals = append(s.Goals, Goal{c.Detail, n.title(ctx, c.Version, c.Detail)})
		}
	}
	for _, s := range splits {
		sketches, err := reader.InsightSketches(ctx, q, s.ID)
		if err != nil {
			return nil, err
		}
		byArm := mergeBy(sketches, func(s DaySketch) string { return s.Arm })
		for i, arm := range s.Arms {
			if sketch := byArm[arm.Name]; sketch != nil {
				s.Arms[i].Subscribers = min(sketch.Estimate(), arm.Sessions)
			}
		}
		inMenuOrder(ctx, n, s.Goals, func(g Goal) string { return g.ID })
	}
	inMenuOrder(ctx, n, splits, func(s *Split) string { return s.ID })
	return splits, n.err
}
