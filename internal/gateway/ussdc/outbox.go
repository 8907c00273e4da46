package ussdc

import (
	"bytes"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// waiting is a message that the account's rate holds back.
type waiting struct {
	peer    *peer
	message Message
	watcher ussd.Watcher
	queued  time.Duration
}

// sendOrQueue sends a message now, or queues it behind those that the rate holds back.
func (l *Link) sendOrQueue(p *peer, m *Message, watcher ussd.Watcher) error {
	if len(l.waiting) == 0 && l.pace.Allow() {
		return l.writeWatched(p, m, watcher)
	}
	if len(l.waiting) >= wire.MaxWaiting {
		return ussd.ErrLinkFull
	}
	held := waiting{peer: p, message: *m, watcher: watcher, queued: l.now}
	held.message.Text = bytes.Clone(m.Text)
	l.waiting = append(l.waiting, held)
	return nil
}

func (l *Link) write(p *peer, m *Message) error {
	l.frame = l.rules.Append(l.frame[:0], m)
	err := p.conn.Write(l.frame)
	if err == nil {
		l.trace(wire.Out, m, m.Sender)
	}
	return err
}

func (l *Link) drain() {
	for len(l.waiting) > 0 {
		w := &l.waiting[0]
		id := w.message.Sender
		s, open := l.sessions.M[id]
		switch {
		case l.peers[w.peer.slot] != w.peer:
			l.reportFate(w.watcher, ussd.Refused, wire.LinkLost)
		case !open && w.message.Command != End && w.message.Command != Switch:
			l.reportFate(w.watcher, ussd.Refused, wire.Outlived)
		case l.now-w.queued > l.profile.ReplyTimeout:
			l.reportFate(w.watcher, ussd.Refused, wire.Overdue)
			if w.message.Command != Begin {
				w.peer.abort(id, w.message.Receiver, StatusApplicationSlow)
			}
			l.release(id, s, wire.Overdue)
		case !l.pace.Allow() || l.writeWatched(w.peer, &w.message, w.watcher) != nil:
			return
		}
		*w, l.waiting = waiting{}, l.waiting[1:]
	}
	l.waiting = nil
}
