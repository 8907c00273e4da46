package engine

import (
	"iter"
	"runtime"
	"slices"
	"sync"
)

// maxWaitingInLane bounds the work of one menu that waits in the slow lane.
const maxWaitingInLane = 2000

// slowLane runs dear work in slices, on at most half of the cores. Menus take slices in turn, and so do
// the steps of a menu. The work of one step is finished in order, so little of it is half done at any time.
type slowLane struct {
	mu sync.Mutex
	// menus holds those that have work waiting, with the next to be served first.
	menus            []*laneMenu
	workers, waiting int
}

// laneKey is whose share a piece of work is taken from.
type laneKey struct {
	menu, step string
	// paid work delivers a purchase. It has a share apart from the rest of its menu, and is never refused.
	paid bool
}

type laneMenu struct {
	name    string
	paid    bool
	steps   []*laneStep
	waiting int
}

type laneStep struct {
	id   string
	work []*laneWork
}

type laneWork struct {
	key laneKey
	// run yields after each slice, and must not panic.
	run iter.Seq[struct{}]
	// next is nil until the work has begun.
	next func() (struct{}, bool)
}

// add queues work, which calls pause after each slice. It reports false if the menu has too much waiting.
func (l *slowLane) add(key laneKey, work func(pause func())) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !key.paid && l.menuOf(key).waiting >= maxWaitingInLane {
		return false
	}
	l.put(&laneWork{key: key, run: func(yield func(struct{}) bool) { work(func() { yield(struct{}{}) }) }})
	if l.workers < max(runtime.GOMAXPROCS(0)/2, 1) {
		l.workers++
		go l.serve()
	}
	return true
}

func (l *slowLane) menuOf(key laneKey) *laneMenu {
	at := slices.IndexFunc(l.menus, func(m *laneMenu) bool { return m.name == key.menu && m.paid == key.paid })
	if at < 0 {
		at = len(l.menus)
		l.menus = append(l.menus, &laneMenu{name: key.menu, paid: key.paid})
	}
	return l.menus[at]
}

// put places new work last among its step's, and work that has begun first.
func (l *slowLane) put(work *laneWork) {
	m := l.menuOf(work.key)
	at := slices.IndexFunc(m.steps, func(s *laneStep) bool { return s.id == work.key.step })
	if at < 0 {
		at = len(m.steps)
		m.steps = append(m.steps, &laneStep{id: work.key.step})
	}
	if step := m.steps[at]; work.next == nil {
		step.work = append(step.work, work)
	} else {
		step.work = slices.Insert(step.work, 0, work)
	}
	m.waiting++
	l.waiting++
}

// take gives back unfinished work unless that is nil, and returns the next. With none left, the worker ends.
func (l *slowLane) take(unfinished *laneWork) *laneWork {
	l.mu.Lock()
	defer l.mu.Unlock()
	if unfinished != nil {
		l.put(unfinished)
	}
	if len(l.menus) == 0 {
		l.workers--
		return nil
	}
	m := l.menus[0]
	step := m.steps[0]
	work := step.work[0]
	step.work = slices.Delete(step.work, 0, 1)
	m.steps = rotate(m.steps, len(step.work) > 0)
	l.menus = rotate(l.menus, len(m.steps) > 0)
	m.waiting--
	l.waiting--
	return work
}

// rotate takes off the first of a list, and puts it last if it stays.
func rotate[T any](list []T, stays bool) []T {
	first := list[0]
	list = slices.Delete(list, 0, 1)
	if stays {
		return append(list, first)
	}
	return list
}

func (l *slowLane) serve() {
	for work := l.take(nil); work != nil; work = l.take(work) {
		if work.next == nil {
			// The work is always run to its end, so it needs no stop.
			work.next, _ = iter.Pull(work.run)
		}
		if _, unfinished := work.next(); !unfinished {
			work = nil
		}
		runtime.Gosched()
	}
}

func (l *slowLane) length() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.waiting
}
