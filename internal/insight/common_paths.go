package insight

import (
	"slices"

	"github.com/starhash/starhash/internal/engine"
)

// At most maxCommonPaths are kept for a batch, each of up to maxCommonActions bytes.
const (
	maxCommonPaths   = 1000
	maxCommonActions = 1000
)

// commonPaths counts sessions that went the same way as an earlier one of their batch.
// Most do, and each then costs one look-up in place of one for every key.
type commonPaths map[way]*commonPath

// way is all that decides a session's keys.
type way struct {
	scope                   Scope
	outcome                 engine.Outcome
	step, stepMenu, actions string
}

type commonPath struct {
	tally       *Tally
	keys        []Key
	subscribers *Sketch
	// sessions and milliseconds have yet to be added to the tally.
	sessions, milliseconds int64
}

// count reports whether a session went a known way, and has been counted.
func (c commonPaths) count(scope Scope, r *engine.Record) bool {
	known := c[way{scope, r.Outcome, r.Step, r.StepMenu, string(r.Actions)}]
	if known == nil || len(r.Paid) > 0 {
		return false
	}
	known.sessions++
	known.milliseconds += r.Duration.Milliseconds()
	known.subscribers.Add(r.MSISDN)
	return true
}

// learn follows the counting of a session in a tally. A path with answers or a split needs more than a count.
func (c commonPaths) learn(scope Scope, r *engine.Record, p path, tally *Tally) {
	split := slices.ContainsFunc(p.keys, func(key Key) bool { return key.Kind == Armed })
	if split || p.answers != nil || len(r.Paid) > 0 || len(r.Actions) > maxCommonActions || len(c) >= maxCommonPaths {
		return
	}
	c[way{scope, r.Outcome, r.Step, r.StepMenu, string(r.Actions)}] = &commonPath{
		tally:       tally,
		keys:        slices.Clone(p.keys),
		subscribers: tally.Subscribers[Group{}],
	}
}

// settle adds what has been counted to the tallies, and forgets the paths.
func (c commonPaths) settle() {
	for _, known := range c {
		known.tally.Counts[Key{Kind: Milliseconds}] += known.milliseconds
		for _, key := range known.keys {
			known.tally.Counts[key] += known.sessions
		}
	}
	clear(c)
}
