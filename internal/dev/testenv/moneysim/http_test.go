package moneysim

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/simulator/aggregator"
)

const secret = "the-secret-of-the-simulation"

// httpGateway is an aggregator.
type httpGateway struct {
	world   *world
	name    string
	dialect aggregator.Dialect
	server  *httptest.Server
	client  *http.Client

	// The world's lock guards the rest.
	calls map[*subscriber]*call
	// requests holds every one so far. Its index is the first part of its path.
	requests []*request
}

// request is one that the aggregator may give up. Starhash learns of that from the request's
// context, as it does of a closed connection, but at a moment that the judge knows.
type request struct {
	context.Context
	cancel  context.CancelFunc
	givenUp time.Time
}

func (r *request) giveUp() {
	if r.givenUp.IsZero() {
		r.cancel()
		r.givenUp = time.Now()
	}
}

// call is a subscriber's session.
type call struct {
	aggregator.Session
	// replies holds the first reply to the dial, and to each answer.
	replies []aggregator.Screen
}

func listenHTTP(w *world, dialect string) gateway {
	g := &httpGateway{world: w, name: dialect, dialect: aggregator.Dialects[dialect], calls: map[*subscriber]*call{}}
	g.server = httptest.NewServer(http.HandlerFunc(g.serve))
	w.T.Cleanup(g.server.Close)
	g.client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: atOnce}}
	return g
}

func (g *httpGateway) serve(response http.ResponseWriter, r *http.Request) {
	number, _, _ := strings.Cut(r.URL.Path[1:], "/")
	index, _ := strconv.Atoi(number)
	g.world.locked(func() { r = r.WithContext(g.requests[index]) })
	http.StripPrefix("/"+number, g.world.node.USSD).ServeHTTP(response, r)
}

func (g *httpGateway) account() string {
	return fmt.Sprintf("{name: net, protocol: http, dialect: %s, password: %s, idle_timeout: 1s}", g.name, secret)
}

func (g *httpGateway) dial(s *subscriber, text string) {
	if g.calls[s] == nil {
		g.calls[s] = &call{Session: aggregator.Session{ID: strconv.Itoa(int(s.id)), MSISDN: s.number, Dial: text}}
	}
	g.send(s, aggregator.Dial, 0)
}

func (g *httpGateway) answer(s *subscriber, octets string) {
	c := g.calls[s]
	c.Answers = append(slices.Clip(c.Answers), octets)
	g.send(s, aggregator.Answer, 0)
	// Where answers are not counted, nobody could tell a repeat from the next answer.
	if g.dialect.Counts && s.chance(15, "duplicate message") {
		g.send(s, aggregator.Answer, s.moment()/2)
	}
}

func (g *httpGateway) acknowledge(s *subscriber) { g.answer(s, "1") }
func (g *httpGateway) hangUp(s *subscriber)      { g.send(s, aggregator.HangUp, 0) }

func (g *httpGateway) dropLink() {
	for _, r := range g.requests {
		r.giveUp()
	}
}

func (g *httpGateway) send(s *subscriber, event aggregator.Event, delay time.Duration) {
	w, session := g.world, g.calls[s].Session
	if s.chance(10, "delay") {
		delay += s.moment()
	}
	r := new(request)
	r.Context, r.cancel = context.WithCancel(w.T.Context())
	address := fmt.Sprintf("%s/%d/ussd/net/%s", g.server.URL, len(g.requests), secret)
	g.requests = append(g.requests, r)
	wantsScreen := event == aggregator.Dial || event == aggregator.Answer
	// An aggregator refuses a screen by not waiting for it.
	if wantsScreen && s.chance(8, "refused screen") {
		w.later(delay+s.moment()/30, r.giveUp)
	}
	w.requests.Go(func() {
		time.Sleep(delay)
		screen, err := g.dialect.Send(w.T.Context(), g.client, address, session, event)
		if err != nil {
			w.T.Errorf("%s: %v", s.number, err)
		} else if wantsScreen {
			w.locked(func() { g.take(s, r, len(session.Answers), screen) })
		}
	})
}

// take acts on the reply to a subscriber's dial, which is step 0, or to an answer.
func (g *httpGateway) take(s *subscriber, r *request, step int, screen aggregator.Screen) {
	c := g.calls[s]
	switch {
	case step < len(c.replies):
		// The subscriber has seen the reply to this request's twin.
	case !r.givenUp.IsZero():
		// The screen may have been written before then, and Starhash could not know of its loss.
		s.received = append(s.received, r.givenUp)
		g.tryAgain(s, step)
	case !s.open:
		// The aggregator took the screen, and no format has a way to say that it was not shown.
		s.received = append(s.received, time.Now())
	default:
		c.replies = append(c.replies, screen)
		c.State = screen.State
		switch {
		case screen.Last:
			s.show(over)
			g.send(s, aggregator.Completed, 0)
		case strings.HasPrefix(screen.Text, "Note"):
			s.show(notice)
		default:
			s.show(question)
		}
	}
}

// tryAgain follows a request that was given up. It ends the session if a repeat could not be told from the next answer.
func (g *httpGateway) tryAgain(s *subscriber, step int) {
	switch {
	case !s.open || step > 0 && !g.dialect.Counts || !s.chance(70, "request tried again"):
		s.end()
	case step == 0:
		g.send(s, aggregator.Dial, 0)
	default:
		g.send(s, aggregator.Answer, 0)
	}
}
