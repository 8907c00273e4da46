package load

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/simulator/aggregator"
)

// httpSide is Africa's Talking, on connections that it keeps alive.
type httpSide struct {
	*run
	// forms holds the end of each request's form: by crowd, and then by step.
	forms [][]string
	// prefix begins every session's id, so that no two runs share one.
	prefix string
	calls  chan call
}

// call is a request that waits for a connection.
type call struct {
	id, dials uint32
	msisdn    string
	form      string
	// ending marks the event of a hang-up, which gets no screen.
	ending bool
}

// Call carries out a plan on the address of an HTTP account. If held is not nil, it is called before Call returns.
func Call(ctx context.Context, address string, plan Plan, held func()) (*Result, error) {
	if err := plan.Check(); err != nil {
		return nil, err
	}
	if err := aggregator.CheckAddress(address); err != nil {
		return nil, err
	}
	target, _ := url.Parse(address)
	g := newHTTPSide(newRun(plan))
	g.began = time.Now()

	ctx, cancel := context.WithCancel(ctx)
	var callers sync.WaitGroup
	defer callers.Wait()
	defer cancel()
	failed := make(chan error, maxWaiting)
	for range min(len(g.subscribers), maxWaiting) {
		callers.Go(func() { failed <- g.serve(ctx, &client{target: target}) })
	}
	return g.carryOut(ctx, failed, held)
}

func newHTTPSide(r *run) *httpSide {
	beside := len(r.subscribers) - r.plan.Sessions
	// Each key press that waits may follow its subscriber's hang-up.
	most := 2 * (min(r.plan.Sessions, maxWaitingAtRate) + beside)
	g := &httpSide{run: r, prefix: fmt.Sprintf("sessionId=ATUid_%08x_", rand.Uint32()), calls: make(chan call, most)}
	for _, crowd := range r.plan.crowds() {
		var forms []string
		for step := range crowd.Keys {
			forms = append(forms, formOf(crowd, "text", strings.Join(crowd.Keys[1:step+1], "*")))
		}
		g.forms = append(g.forms, append(forms, formOf(crowd, "status", "Incomplete")))
	}
	r.side = g
	return g
}

func formOf(crowd Crowd, name, value string) string {
	return "&" + url.Values{"serviceCode": {crowd.Keys[0]}, "networkCode": {"99999"}, name: {value}}.Encode()
}

func (g *httpSide) press(id uint32, s *subscriber, _ []byte) {
	g.calls <- call{id: id, dials: s.dials, msisdn: s.msisdn, form: g.forms[s.crowd][s.step]}
}

func (g *httpSide) hangUp(id uint32, s *subscriber) {
	forms := g.forms[s.crowd]
	g.endings++
	g.calls <- call{id: id, dials: s.dials, msisdn: s.msisdn, form: forms[len(forms)-1], ending: true}
}

// serve makes calls on one connection, until one fails or ctx ends.
func (g *httpSide) serve(ctx context.Context, c *client) error {
	defer c.close()
	var form []byte
	for {
		var next call
		select {
		case next = <-g.calls:
		default:
			select {
			case next = <-g.calls:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		form = append(form[:0], g.prefix...)
		form = append(strconv.AppendUint(form, uint64(next.id), 10), '_')
		form = strconv.AppendUint(form, uint64(next.dials), 10)
		form = append(append(form, "&phoneNumber=%2B"...), next.msisdn...)
		form = append(form, next.form...)
		body, err := c.post(ctx, form)
		if err != nil {
			return err
		}
		g.take(next, body)
	}
}

func (g *httpSide) take(c call, body []byte) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if c.ending {
		g.endings--
	} else if text, goesOn := bytes.CutPrefix(body, []byte("CON ")); goesOn {
		g.screen(c.id, text, false)
	} else if text, last := bytes.CutPrefix(body, []byte("END ")); last {
		g.screen(c.id, text, true)
	} else {
		g.wrong(body)
		g.released(c.id)
	}
}
