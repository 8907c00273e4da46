// Package simulator is the operator's side of both protocols: a gateway that
// speaks them over TCP and refuses what they forbid, and handsets to dial from.
package simulator

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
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
	Address         string
	Login, Password string
	// Settings takes an account's settings, so that the two sides can be set alike.
	Settings map[string]string
	Faults   Faults
	// TLS, if set, is served in place of plain TCP.
	TLS *tls.Config
	// Report, if set, is told in words of each bind, drop, charge, switch and
	// violation. It runs while the gateway is locked, so it must not block.
	Report func(line string)
}

// Gateway is a simulated gateway.
type Gateway struct {
	config   Config
	values   setting.Values
	listener net.Listener
	protocol protocol
	closed   chan struct{}
	closing  sync.Once
	running  sync.WaitGroup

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

// protocol is the gateway's side of one protocol. The gateway is locked during every call but length.
type protocol interface {
	length(prefix []byte) (int, error)
	handle(c *connection, frame []byte) error
	// silenceLimit is how long a connection may stay silent, and 0 is for ever.
	silenceLimit(c *connection) (limit time.Duration, missing string)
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
	if config.Address == "" {
		config.Address = "127.0.0.1:0"
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", config.Address)
	if err != nil {
		return nil, fmt.Errorf("start the simulated gateway: %w", err)
	}
	if config.TLS != nil {
		listener = tls.NewListener(listener, config.TLS)
	}
	g := &Gateway{
		config: config, values: config.account().Values(), listener: listener, closed: make(chan struct{}),
		sessions: wire.NewTable[uint32, *session](), handsets: map[string]*Handset{},
	}
	g.protocol = newSide(g)
	g.SetFaults(config.Faults)
	g.running.Go(g.accept)
	g.running.Go(g.tick)
	return g, nil
}

func (c Config) account() gateway.Account {
	return gateway.Account{
		Name: name, Protocol: c.Protocol, Dialect: c.Dialect, Address: "localhost:1", Login: c.Login, Password: c.Password, Settings: c.Settings,
	}
}

// Check refuses a dialect, login or setting that no account could have.
func (c Config) Check() error {
	if faults := c.account().Validate(); len(faults) > 0 {
		return faults[0]
	}
	return nil
}

// Addr is the host and port that an account binds to.
func (g *Gateway) Addr() string { return g.listener.Addr().String() }

// Account returns an account that matches the gateway.
func (g *Gateway) Account(name string) gateway.Account {
	c := g.config
	settings := map[string]string{}
	maps.Copy(settings, c.Settings)
	return gateway.Account{
		Name: name, Protocol: c.Protocol, Dialect: c.Dialect, Address: g.Addr(), Login: c.Login, Password: c.Password, Settings: settings,
	}
}

// Bound reports whether an application is bound, to receive and to send.
func (g *Gateway) Bound() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.ready()
}

func (g *Gateway) ready() bool {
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
		err = g.listener.Close()
		g.dropLinks()
		for _, s := range g.sessions.M {
			g.finish(s, ErrNotBound)
		}
		g.mu.Unlock()
		g.running.Wait()
	})
	return err
}

func (g *Gateway) accept() {
	for {
		socket, err := g.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(tickEvery)
			continue
		}
		g.admit(socket)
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
