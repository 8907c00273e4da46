package bind

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
)

const (
	// repeatLogAfter is how long the same failure stays out of the log.
	repeatLogAfter = 5 * time.Minute
	// steadyAfter is the longest that a bind must last to end the back-off.
	steadyAfter = 2 * time.Second
)

// connection keeps one of an account's binds up.
type connection struct {
	// address is the account's first address.
	address string
	values  setting.Values
	adapter Adapter
	slot    int
	active  *activeAddress
	log     *slog.Logger
	// wake ends the wait before a bind. wakeOther is that of the other half of a pair, or nil.
	wake, wakeOther chan struct{}
	// logged holds when each recent failure was last logged.
	logged map[string]time.Time
	// logLimit keeps a link that binds and drops without end from flooding the log.
	// Bad messages have their own allowance, so that they cannot hide a drop.
	logLimit, messageLogLimit *rate.Limiter

	mu     sync.Mutex
	status protocol.ConnectionStatus
	bind   *bind
}

func newConnection(options protocol.Options, adapter Adapter, slot int, role string, active *activeAddress) *connection {
	return &connection{
		address:         options.Address,
		values:          options.Values,
		adapter:         adapter,
		slot:            slot,
		active:          active,
		log:             options.Log.With("connection", slot+1),
		wake:            make(chan struct{}),
		logged:          map[string]time.Time{},
		logLimit:        rate.NewLimiter(rate.Every(10*time.Second), 60),
		messageLogLimit: rate.NewLimiter(rate.Every(10*time.Second), 20),
		status:          protocol.ConnectionStatus{Role: role, State: protocol.Connecting, Address: options.Address},
	}
}

// run keeps binding until ctx ends, and then unbinds unless aborted ends too.
func (c *connection) run(ctx, aborted context.Context) {
	addresses := []string{c.address}
	if standby := c.values["standby"]; standby != "" {
		addresses = append(addresses, standby)
	}
	shortest := c.values.Duration("reconnect_min")
	longest := max(c.values.Duration("reconnect_max"), shortest)
	for wait := shortest; ; wait = min(2*wait, longest) {
		for _, address := range addresses {
			if !c.active.allows(address) {
				continue
			}
			b, err := openBind(ctx, c.values, address, c.adapter, c.slot)
			if err == nil {
				bound := time.Now()
				// A gateway that accepts each bind and drops it at once is still failing.
				err = c.keepAlive(ctx, aborted, b, address)
				if time.Since(bound) >= min(wait, steadyAfter) {
					wait = shortest
				}
			}
			if ctx.Err() != nil {
				c.update(func(s *protocol.ConnectionStatus) { s.State = protocol.Down })
				return
			}
			c.failed(address, err)
			if b != nil {
				break
			}
		}
		// The jitter keeps the connections of many accounts from returning in step.
		if !c.backOff(ctx, wait/2+rand.N(wait/2+1)) {
			return
		}
	}
}

// backOff waits before the next bind, and reports whether to make it. The halves of a
// pair return together: an SMPP+ gateway gives the second two seconds to follow the first.
func (c *connection) backOff(ctx context.Context, wait time.Duration) bool {
	select {
	case <-time.After(wait):
		select {
		case c.wakeOther <- struct{}{}:
		default:
		}
	case <-c.wake:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

// keepAlive watches over a bind until it ends, and returns why it ended.
func (c *connection) keepAlive(ctx, aborted context.Context, b *bind, address string) error {
	if !c.active.join(address) {
		b.close(aborted, closeLimit)
		return errors.New("the account's other connections are bound at its other address")
	}
	defer c.active.leave()
	c.update(func(s *protocol.ConnectionStatus) {
		c.bind = b
		s.State = protocol.Bound
		s.Address = address
		s.Gateway = b.gateway
		s.BoundSince = time.Now()
		s.RoundTrip = b.roundTrip
		s.Binds++
	})
	if c.logLimit.Allow() {
		c.log.Info("account bound", "address", address, "role", c.status.Role)
	}
	defer c.update(func(s *protocol.ConnectionStatus) {
		c.bind = nil
		s.BoundSince = time.Time{}
		s.In, s.Out = s.In+b.conn.In.Load(), s.Out+b.conn.Out.Load()
	})
	clear(c.logged)

	// A little early, so that a late timer does not take the gap past the setting.
	keepalive := time.NewTicker(c.values.Duration("keepalive") * 19 / 20)
	defer keepalive.Stop()
	timeout := c.values.Duration("response_timeout")
	inactivity := c.values.Duration("inactivity_timeout")
	watch := time.NewTicker(max(min(timeout/4, time.Second/4), time.Millisecond))
	defer watch.Stop()
	// pinged is the latest keep-alive, and unanswered the first since any message came.
	var pinged, unanswered time.Time
	heard := time.Now()
	frames := b.conn.In.Load()
	noteTraffic := func() {
		// A gateway that sends anything is alive, though its answer may be queued.
		if in := b.conn.In.Load(); in != frames {
			heard = time.Now()
			frames = in
			unanswered = time.Time{}
		}
	}
	for {
		select {
		case <-b.ended:
			for len(b.health.Problems) > 0 {
				c.note(address, <-b.health.Problems)
			}
			return b.err
		case <-ctx.Done():
			b.close(aborted, timeout)
			c.log.Info("account unbound")
			return nil
		case <-keepalive.C:
			noteTraffic()
			pinged = time.Now()
			if unanswered.IsZero() {
				unanswered = pinged
			}
			b.peer.Ping()
		case <-b.health.Pong:
			if !pinged.IsZero() {
				c.update(func(s *protocol.ConnectionStatus) { s.RoundTrip = time.Since(pinged) })
			}
			pinged = time.Time{}
		case <-watch.C:
			noteTraffic()
			if !unanswered.IsZero() && time.Since(unanswered) > timeout {
				b.conn.Close(fmt.Errorf("the gateway did not answer a keep-alive within %s", timeout))
			} else if inactivity > 0 && time.Since(heard) > inactivity {
				b.conn.Close(fmt.Errorf("the gateway sent nothing for %s", inactivity))
			}
		case problem := <-b.health.Problems:
			c.note(address, problem)
		}
	}
}

// note shows and logs a problem that leaves the connection bound.
func (c *connection) note(address string, problem Problem) {
	c.update(func(s *protocol.ConnectionStatus) {
		s.LastError = problem.Words
		s.LastErrorAt = time.Now()
	})
	if problem.Mismatch {
		c.warn(c.logLimit, "account mismatched", address, problem.Words)
	} else {
		c.warn(c.messageLogLimit, "message failed", address, problem.Words)
	}
}

// failed shows and logs why a bind failed or ended.
func (c *connection) failed(address string, err error) {
	state, words := explain(err)
	if errors.Is(err, ErrPeerUnbound) {
		words += ", perhaps for maintenance"
	}
	c.update(func(s *protocol.ConnectionStatus) {
		// The first address's error tells the operator more than a standby that is down, so it is kept.
		if address == c.address || state != protocol.Down || s.State == protocol.Bound || !c.active.allows(c.address) {
			s.State = state
			s.Address = address
			s.LastError = words
			s.LastErrorAt = time.Now()
		}
	})
	c.warn(c.logLimit, "account not bound", address, words)
}

func (c *connection) warn(logLimit *rate.Limiter, message, address, words string) {
	if last, seen := c.logged[address+words]; seen && time.Since(last) < repeatLogAfter || !logLimit.Allow() {
		return
	}
	if len(c.logged) >= 16 {
		clear(c.logged)
	}
	c.logged[address+words] = time.Now()
	c.log.Warn(message, "address", address, "problem", words)
}

func (c *connection) update(change func(*protocol.ConnectionStatus)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change(&c.status)
}

func (c *connection) snapshot() protocol.ConnectionStatus {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.status
	if b := c.bind; b != nil {
		s.In, s.Out = s.In+b.conn.In.Load(), s.Out+b.conn.Out.Load()
		if words := b.health.Mismatch(); words != "" {
			s.State = protocol.Mismatched
			s.LastError = words
		}
	}
	return s
}
