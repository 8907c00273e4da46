package relay

import (
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/store"
)

const (
	// maxUnderWay bounds the letters that wait to be posted, and the other nodes' requests that run here.
	maxUnderWay = 20_000
	postTimeout = 3 * time.Second
	// checkEvery is how often a request that awaits a reply looks whether that node is still alive.
	checkEvery = 250 * time.Millisecond
)

// The kinds of letter.
const (
	// request asks a node to run a Press, and inquiry whether it has its session.
	request = "request"
	inquiry = "inquiry"
	reply   = "reply"
)

// letter is what nodes send each other. Those of different releases read each other's, so its fields keep their names.
type letter struct {
	Kind string
	// From and Serial say where the reply goes.
	From    int32
	Serial  uint64
	Account string            `json:",omitempty"`
	Press   *aggregator.Press `json:",omitempty"`
	// Yes says in a reply that the request was taken, or that the session is known.
	Yes    bool
	Answer aggregator.Answer `json:",omitzero"`
}

// Listen begins to read other nodes' letters, unless it has already.
func (r *Relay) Listen() {
	r.listen.Do(func() { r.running.Go(r.readLetters) })
}

// Listening reports whether letters reach this node just now.
func (r *Relay) Listening() bool { return r.listening.Load() }

// Close stops listening, and waits for the replies that this node owes. No call of Listen may overlap it.
func (r *Relay) Close() {
	r.stop()
	r.running.Wait()
}

func (r *Relay) readLetters() {
	listening := func() {
		r.listening.Store(true)
		r.options.Refresh()
	}
	for r.stopped.Err() == nil {
		// The node logs the loss of the database.
		_ = r.options.Store.ReadLetters(r.stopped, r.options.ID, listening, r.receive)
		r.listening.Store(false)
		select {
		case <-r.stopped.Done():
		case <-time.After(checkEvery):
		}
	}
}

func (r *Relay) receive(content []byte, err error) {
	l := new(letter)
	if err == nil {
		err = json.Unmarshal(content, l)
	}
	switch {
	case err != nil:
		r.warn("cannot read what another node sent; all nodes need the same secret key")
	case l.Kind == reply:
		r.settle(l.Serial, l)
	case l.Press != nil && r.serving.Load() < maxUnderWay:
		r.serving.Add(1)
		r.running.Go(func() {
			defer r.serving.Add(-1)
			posted := make(chan struct{})
			r.post(l.From, r.serve(l), func(error) { close(posted) })
			<-posted
		})
	}
}

func (r *Relay) serve(l *letter) letter {
	answer := letter{Kind: reply, Serial: l.Serial}
	found, _ := r.options.Link(l.Account)
	link, _ := found.(*aggregator.Link)
	switch {
	case link == nil:
	case l.Kind == inquiry:
		answer.Yes = link.Knows(l.Press)
	case l.Kind == request && time.Until(l.Press.Deadline) > min(link.Profile().ReplyTimeout/5, time.Second):
		// One that comes later than that must not charge for a screen which cannot arrive.
		answer.Answer, answer.Yes = r.takeHere(link, l.Press)
		if !answer.Yes {
			r.refresh()
		}
	}
	return answer
}

// post calls done once, when the letter has left or has failed to.
func (r *Relay) post(to int32, l letter, done func(error)) {
	content, err := json.Marshal(l)
	if err == nil && len(content) > store.MaxLetter {
		err = errors.New("it is too long")
	}
	if err == nil {
		err = r.outbox.Add(store.Letter{To: to, Content: content}, func(_ struct{}, err error) { done(err) })
	}
	if err != nil {
		done(err)
	}
}

// ask sends a letter, and returns its reply, or nil if none came.
func (r *Relay) ask(to int32, l letter, patience time.Duration) *letter {
	l.From, l.Serial = r.options.ID, r.serials.Add(1)
	replies := make(chan *letter, 1)
	r.awaited.Store(l.Serial, replies)
	defer r.awaited.Delete(l.Serial)
	r.post(to, l, func(err error) {
		if err != nil {
			r.warn("cannot pass a request to another node", "error", err)
			r.settle(l.Serial, nil)
		}
	})
	end := time.Now().Add(patience)
	timer := time.NewTimer(min(patience, checkEvery))
	defer timer.Stop()
	// A node that has gone gets one more wait, since it may have replied just before.
	for gone := false; ; timer.Reset(min(time.Until(end), checkEvery)) {
		select {
		case answer := <-replies:
			return answer
		case now := <-timer.C:
			if gone || !now.Before(end) {
				return nil
			}
		}
		gone = !slices.ContainsFunc(r.view.Load().Peers, func(p Peer) bool { return p.ID == to })
		r.refresh()
	}
}

func (r *Relay) settle(serial uint64, answer *letter) {
	if replies, awaited := r.awaited.LoadAndDelete(serial); awaited {
		replies.(chan *letter) <- answer
	}
}
