// Package simulator is the network's side of every protocol: a gateway or an
// aggregator that speaks it and refuses what it forbids, and handsets to dial from.
package simulator

import (
	"context"
	"crypto/tls"
	"fmt"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/simulator/aggregator"
)

const (
	name           = "simulator"
	maxConnections = 256
	tickEvery      = 10 * time.Millisecond
)

// Config describes a simulated gateway.
type Config struct {
	Protocol, Dialect string
	// Address is where to listen. Empty, or a port of 0, takes any free loopback port.
	// For HTTP it is the account's address, which is called.
	Address string
	// Login and Password are what a bind must give. For HTTP, Account takes Password as its secret.
	Login, Password string
	// Settings takes an account's settings, so that the two sides can be set alike.
	Settings map[string]string
	Faults   Faults
	// TLS, if set, is served in place of plain TCP. For HTTP it is the client's.
	TLS *tls.Config
	// Report, if set, is told in words of each bind, drop, charge, switch and
	// violation. It runs while the gateway is locked, so it must not block.
	Report func(line string)
}

// Gateway is a simulated gateway.
type Gateway struct {
	config   Config
	values   setting.Values
	protocol protocol
	// listener and frames are set where accounts bind, and caller where they are called.
	listener net.Listener
	frames   frameReader
	caller   *httpSide

	closed  chan struct{}
	closing sync.Once
	running sync.WaitGroup

	mu          sync.Mutex
	connections []*connection
	turn        int
	faults      faultState
	lastID      uint32
	sessions    wire.Table[uint32, *session]
	// ended remembers some of the sessions that the application itself ended.
	ended    [1024]uint64
	handsets map[string]*Handset
	records  records
}

// protocol is the gateway's side of one protocol. The gateway is locked during every call.
type protocol interface {
	// check says why a handset could not send text.
	check(text string) error
	begin(s *session)
	answer(s *session, text string)
	acknowledge(s *session)
	// release tells the application that a session is over.
	release(s *session, why ending)
}

// sides registers the gateway's side of each protocol.
var sides = map[string]func(*Gateway) protocol{
	gateway.SMPP:  newSMPPSide,
	gateway.USSDC: newUSSDCSide,
	gateway.HTTP:  newHTTPSide,
}

// Listen starts a gateway.
func Listen(config Config) (*Gateway, error) {
	if err := config.Check(); err != nil {
		return nil, err
	}
	newSide, ok := sides[config.Protocol]
	if !ok {
		return nil, fmt.Errorf("there is no simulated gateway for the protocol %s", config.Protocol)
	}
	g := &Gateway{
		config: config, values: config.account().Values(), closed: make(chan struct{}),
		sessions: wire.NewTable[uint32, *session](), handsets: map[string]*Handset{},
	}
	g.protocol = newSide(g)
	g.SetFaults(config.Faults)
	switch side := g.protocol.(type) {
	case *httpSide:
		g.caller = side
	case frameReader:
		g.frames = side
		if err := g.listen(); err != nil {
			return nil, fmt.Errorf("start the simulated gateway: %w", err)
		}
	}
	g.running.Go(g.tick)
	return g, nil
}

// account returns an account that stands for any that matches the gateway.
func (c Config) account() gateway.Account {
	account := gateway.Account{Name: name, Protocol: c.Protocol, Dialect: c.Dialect, Settings: c.Settings}
	if c.Protocol == gateway.HTTP {
		account.Password = "any-secret-will-do"
		return account
	}
	account.Address = "localhost:1"
	account.Login = c.Login
	account.Password = c.Password
	return account
}

// Check refuses a dialect, login, address or setting that no account could have.
func (c Config) Check() error {
	if faults := c.account().Validate(); len(faults) > 0 {
		return faults[0]
	}
	if c.Protocol != gateway.HTTP {
		return nil
	}
	if _, known := aggregator.Dialects[c.Dialect]; !known && c.Dialect != "" {
		return fmt.Errorf("there is no simulated aggregator for the dialect %s", c.Dialect)
	}
	return aggregator.CheckAddress(c.Address)
}

// Account returns an account that matches the gateway.
func (g *Gateway) Account(name string) gateway.Account {
	account := g.config.account()
	account.Name = name
	account.Password = g.config.Password
	account.Address = g.Addr()
	account.Settings = map[string]string{}
	maps.Copy(account.Settings, g.config.Settings)
	return account
}

// Addr is the host and port that an account binds to. An aggregator has none.
func (g *Gateway) Addr() string {
	if g.listener == nil {
		return ""
	}
	return g.listener.Addr().String()
}

// Bound reports whether an application is bound, to receive and to send. An aggregator needs no bind.
func (g *Gateway) Bound() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.ready()
}

func (g *Gateway) ready() bool {
	if g.caller != nil {
		return !g.isClosed()
	}
	return slices.ContainsFunc(g.connections, func(c *connection) bool { return c.receives }) &&
		slices.ContainsFunc(g.connections, func(c *connection) bool { return c.sends })
}

// WaitBound waits until Bound is true.
func (g *Gateway) WaitBound(ctx context.Context) error {
	for !g.Bound() {
		select {
		case <-time.After(tickEvery / 2):
		case <-g.closed:
			return ErrNotBound
		case <-ctx.Done():
			return fmt.Errorf("%w: %w", ErrNotBound, ctx.Err())
		}
	}
	return nil
}

// DropLinks closes every connection without an unbind.
func (g *Gateway) DropLinks() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.dropLinks()
}

func (g *Gateway) dropLinks() {
	if g.caller != nil {
		g.caller.dropRequests()
	}
	for len(g.connections) > 0 {
		g.drop(g.connections[0])
	}
}

// Close stops the gateway and ends its dialogues.
func (g *Gateway) Close() error {
	var err error
	g.closing.Do(func() {
		g.mu.Lock()
		close(g.closed)
		if g.listener != nil {
			err = g.listener.Close()
		}
		g.dropLinks()
		for _, s := range g.sessions.M {
			g.finish(s, ErrNotBound)
		}
		g.mu.Unlock()
		g.running.Wait()
	})
	return err
}

func (g *Gateway) isClosed() bool {
	select {
	case <-g.closed:
		return true
	default:
		return false
	}
}

func (g *Gateway) tick() {
	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	for {
		select {
		case <-g.closed:
			return
		case now := <-ticker.C:
			g.mu.Lock()
			g.tickFaults(now)
			g.tickConnections(now)
			g.tickSessions(now)
			g.mu.Unlock()
		}
	}
}
