package simulator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator/aggregator"
	"github.com/starhash/starhash/internal/ussd"
)

// httpSide is an aggregator, which calls the account's address at each key press.
type httpSide struct {
	*Gateway
	dialect aggregator.Dialect
	client  *http.Client
	// lastCall numbers the sessions. It starts anywhere, so that a restart reuses no id.
	lastCall uint64
	// calling ends when the requests that are on their way are dropped.
	calling context.Context
	stop    context.CancelFunc
}

func newHTTPSide(g *Gateway) protocol {
	description, _ := gateway.FindProtocol(gateway.HTTP)
	side := &httpSide{
		Gateway: g, dialect: aggregator.Dialects[cmp.Or(g.config.Dialect, description.Dialects[0].Name)], lastCall: 1e11 + rand.Uint64N(8e11),
		client: &http.Client{
			Transport:     &http.Transport{MaxIdleConnsPerHost: maxConnections, IdleConnTimeout: 30 * time.Second, TLSClientConfig: g.config.TLS},
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
	if side.dialect.Limit == 0 || g.config.Settings["screen_size"] != "" {
		side.dialect.Limit = g.values.Int("screen_size")
	}
	if side.dialect.Deadline == 0 || g.config.Settings["reply_timeout"] != "" {
		side.dialect.Deadline = g.values.Duration("reply_timeout")
	}
	side.calling, side.stop = context.WithCancel(context.Background())
	return side
}

// dropRequests gives up every request that is on its way, and closes the connections.
func (g *httpSide) dropRequests() {
	g.stop()
	g.client.CloseIdleConnections()
	g.calling, g.stop = context.WithCancel(context.Background())
}

func (g *httpSide) check(text string) error {
	if !ussd.DefaultLimits.Holds(text) {
		return ErrTooLong
	}
	return nil
}

func (g *httpSide) begin(s *session) {
	g.lastCall++
	s.call = &aggregator.Session{ID: strconv.FormatUint(g.lastCall, 10), MSISDN: s.handset.msisdn, Dial: s.dial}
	g.tell(s, aggregator.Dial)
}

func (g *httpSide) answer(s *session, text string) {
	s.call.Answers = append(slices.Clip(s.call.Answers), text)
	g.tell(s, aggregator.Answer)
}

// acknowledge is never called, since no format has notices.
func (g *httpSide) acknowledge(*session) {}

func (g *httpSide) release(s *session, why ending) {
	events := [...]aggregator.Event{hungUp: aggregator.HangUp, subscriberSlow: aggregator.SubscriberSlow, applicationSlow: aggregator.ApplicationSlow}
	g.tell(s, events[why])
}

// tell sends the request of an event, as the gateway's faults allow.
func (g *httpSide) tell(s *session, event aggregator.Event) {
	if g.faults.Silent {
		return
	}
	call := *s.call
	// Where answers are not counted, nobody could tell a repeat from the next answer.
	twice := g.faults.Duplicate && (event != aggregator.Answer || g.dialect.Counts)
	g.after(g.faults.Delay, func() {
		if g.isClosed() {
			return
		}
		calling := g.calling
		g.running.Go(func() {
			screen, err := g.send(calling, call, event, twice)
			g.mu.Lock()
			defer g.mu.Unlock()
			g.take(s, event, screen, err)
		})
	})
}

// send runs without the gateway's lock.
func (g *httpSide) send(ctx context.Context, call aggregator.Session, event aggregator.Event, twice bool) (aggregator.Screen, error) {
	ctx, cancel := context.WithTimeout(ctx, g.dialect.Deadline)
	defer cancel()
	screen, err := g.dialect.Send(ctx, g.client, g.config.Address, call, event)
	if err != nil || !twice {
		return screen, err
	}
	again, err := g.dialect.Send(ctx, g.client, g.config.Address, call, event)
	if err == nil && again != screen {
		err = fmt.Errorf("%w: a repeated request got %q, where the first got %q", aggregator.ErrBadReply, again.Text, screen.Text)
	}
	return screen, err
}

// take acts on the outcome of a request.
func (g *httpSide) take(s *session, event aggregator.Event, screen aggregator.Screen, err error) {
	if length := utf8.RuneCountInString(screen.Text); err == nil && length > g.dialect.Limit {
		err = fmt.Errorf("%w: a screen of %d characters, where %d fit", aggregator.ErrBadReply, length, g.dialect.Limit)
	}
	switch {
	case errors.Is(err, aggregator.ErrBadReply):
		g.refuse(s, err.Error())
	case s.over || event != aggregator.Dial && event != aggregator.Answer:
	case errors.Is(err, context.DeadlineExceeded):
		g.release(s, applicationSlow)
		g.finish(s, ErrTimedOut)
	case errors.Is(err, context.Canceled):
		g.finish(s, ErrLinkLost)
	case err != nil:
		g.finish(s, fmt.Errorf("%w: %w", ErrLinkLost, err))
	default:
		s.call.State = screen.State
		g.show(s, Screen{Text: screen.Text, Last: screen.Last})
		if screen.Last {
			g.tell(s, aggregator.Completed)
		}
	}
}
