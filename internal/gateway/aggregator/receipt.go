package aggregator

import (
	"context"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

const (
	// receiptWait is how long a screen that costs money may stay unwritten, in case the aggregator asks again, before it is in doubt.
	receiptWait = 5 * time.Second
	// lastReceipts is that time once the link is closing.
	lastReceipts = time.Second
)

var notWritten = ussd.Cause{Reason: ussd.LinkLost, Words: "the aggregator had stopped waiting for the reply"}

// watches holds the screens that await a receipt.
type watches struct{ pending sync.Map }

// watch tells the engine, once, what became of a screen.
type watch struct {
	all     *watches
	watcher ussd.Watcher
	doubt   *time.Timer
	once    sync.Once
	told    chan struct{}
}

func (all *watches) add(watcher ussd.Watcher) *watch {
	w := &watch{all: all, watcher: watcher, told: make(chan struct{})}
	all.pending.Store(w, nil)
	w.doubt = time.AfterFunc(receiptWait, func() { w.tell(ussd.InDoubt, notWritten) })
	return w
}

// settle leaves no screen without a fate, or its charges would be in no queue after a stop.
func (all *watches) settle(aborted context.Context) {
	waiting, cancel := context.WithTimeout(aborted, lastReceipts)
	defer cancel()
	var pending []*watch
	for w := range all.pending.Range {
		pending = append(pending, w.(*watch))
	}
	for _, w := range pending {
		select {
		case <-w.told:
		case <-waiting.Done():
			w.tell(ussd.InDoubt, notWritten)
		}
	}
}

func (w *watch) tell(fate ussd.Fate, cause ussd.Cause) {
	w.once.Do(func() {
		w.watcher.Heard(fate, cause)
		w.all.pending.Delete(w)
		close(w.told)
	})
}

// receiptFor returns the receipt for the reply to a request.
func receiptFor(p *Press, answer Answer, written bool) *Press {
	receipt := &Press{Kind: kindMissed, Session: p.Session, MSISDN: p.MSISDN, Turn: answer.Turn, Deadline: time.Now().Add(receiptWait)}
	if written {
		receipt.Kind = kindWritten
	}
	return receipt
}

func (l *Link) takeReceipt(p *Press) {
	var w *watch
	l.sessions.mu.Lock()
	if s := l.sessions.find(p); s != nil && s.turn == p.Turn {
		s.missed = p.Kind == kindMissed
		if !s.missed {
			w, s.watch = s.watch, nil
		}
	}
	l.sessions.mu.Unlock()
	if w != nil {
		w.doubt.Stop()
		w.tell(ussd.Taken, ussd.Cause{})
	}
}
