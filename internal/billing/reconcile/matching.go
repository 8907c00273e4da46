package reconcile

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

// longestLine is the longest span that a line with only a date can cover: a day on which clocks go back.
const longestLine = 25 * time.Hour

// matching gives one subscriber's charges a line each. A charge takes the nearest
// free line, and makes others move if it must, so that as many as possible get one.
type matching struct {
	lines []*Line
	// taken holds each line's charge, or nil.
	taken  []*Ours
	placed map[*Ours]bool
	slack  time.Duration
	// span is the longest that any of the lines covers.
	span time.Duration
	// tried marks the lines through which no match was found, so that the search skips them until the next match.
	tried map[int]bool
}

func newMatching(lines []*Line, slack time.Duration) *matching {
	slices.SortStableFunc(lines, func(a, b *Line) int { return a.Time.Compare(b.Time) })
	m := &matching{lines: lines, taken: make([]*Ours, len(lines)), placed: map[*Ours]bool{}, tried: map[int]bool{}, slack: slack}
	if slices.ContainsFunc(lines, func(l *Line) bool { return l.DateOnly }) {
		m.span = longestLine
	}
	return m
}

func (m *matching) place(ours *Ours, sameAmount bool) {
	if m.findLine(ours, sameAmount) {
		m.placed[ours] = true
		clear(m.tried)
	}
}

func distance(line *Line, ours *Ours) time.Duration {
	return max(0, line.Time.Sub(ours.Time), ours.Time.Sub(line.end()))
}

func (m *matching) findLine(ours *Ours, sameAmount bool) bool {
	away := func(i int) time.Duration { return distance(m.lines[i], ours) }
	var free, busy []int
	earliest, latest := ours.Time.Add(-m.slack-m.span), ours.Time.Add(m.slack)
	i := sort.Search(len(m.lines), func(i int) bool { return !m.lines[i].Time.Before(earliest) })
	for ; i < len(m.lines) && !m.lines[i].Time.After(latest); i++ {
		switch {
		case away(i) > m.slack || sameAmount && !agree(m.lines[i], ours):
		case !sameAmount && m.lines[i].Amount.Minor < 0:
			// A refund is not a charge of another amount.
		case m.taken[i] == nil:
			free = append(free, i)
		default:
			busy = append(busy, i)
		}
	}
	if len(free) > 0 {
		m.taken[slices.MinFunc(free, func(a, b int) int { return cmp.Compare(away(a), away(b)) })] = ours
		return true
	}
	for _, i := range busy {
		if sameAmount && !m.tried[i] {
			m.tried[i] = true
			if m.findLine(m.taken[i], true) {
				m.taken[i] = ours
				return true
			}
		}
	}
	return false
}
