package aggregator

import (
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// receiptWait is how long a screen that costs money may stay unwritten, in case the aggregator asks again, before it is in doubt.
const receiptWait = 5 * time.Second

var notWritten = ussd.Cause{Reason: ussd.LinkLost, Words: "the aggregator had stopped waiting for the reply"}

// watch tells the engine, once, what became of a screen.
type watch struct {
	watcher ussd.Watcher
	doubt   *time.Timer
}

func newWatch(watcher ussd.Watcher) *watch {
	return &watch{watcher, time.AfterFunc(receiptWait, func() { watcher.Heard(ussd.InDoubt, notWritten) })}
}

func (w *watch) written() {
	if w.doubt.Stop() {
		w.watcher.Heard(ussd.Taken, ussd.Cause{})
	}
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
		w.written()
	}
}
