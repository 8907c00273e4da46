package engine

import (
	"maps"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// dearSteps keeps what operators and authors are told of dear steps.
type dearSteps struct {
	mu     sync.Mutex
	turns  map[dialog.StepName]uint64
	logged map[dialog.StepName]time.Time
}

func (d *dearSteps) count(step dialog.StepName) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.turns == nil {
		d.turns = map[dialog.StepName]uint64{}
	}
	d.turns[step]++
}

func (d *dearSteps) counts() map[dialog.StepName]uint64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return maps.Clone(d.turns)
}

// dueInLog reports whether to log a step, and if so notes that it has been.
func (d *dearSteps) dueInLog(step dialog.StepName) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if time.Since(d.logged[step]) < dearLogInterval {
		return false
	}
	if d.logged == nil {
		d.logged = map[dialog.StepName]time.Time{}
	}
	d.logged[step] = time.Now()
	return true
}

func (s *session) logDear(event *dialog.Event) {
	if s.engine.dear.dueInLog(dialog.StepName{Menu: event.Menu, Step: event.Step}) {
		s.engine.log.Warn("a step is a lot of work, and runs in the slow lane", "menu", event.Menu, "step", event.Step, "session", s.record.ID)
	}
}
