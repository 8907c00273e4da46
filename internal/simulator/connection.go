package simulator

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
)

const writeTimeout = 30 * time.Second

var errDropped = errors.New("the simulated gateway closed the connection")

// frameReader is the part of a protocol that serves binds. The gateway is locked during every call but length.
type frameReader interface {
	length(prefix []byte) (int, error)
	handle(c *connection, frame []byte) error
	// silenceLimit is how long a connection may stay silent, and 0 is for ever.
	silenceLimit(c *connection) (limit time.Duration, missing string)
}

// connection is an application's connection to the gateway.
type connection struct {
	gateway *Gateway
	conn    *wire.Conn
	// receives and sends say what the application has bound to do.
	receives, sends, dropped bool
	// heard is when the protocol's silenceLimit last began to run.
	heard    time.Time
	sequence uint32
}

func (g *Gateway) listen() (err error) {
	g.listener, err = new(net.ListenConfig).Listen(context.Background(), "tcp", cmp.Or(g.config.Address, "127.0.0.1:0"))
	if err != nil {
		return err
	}
	if g.config.TLS != nil {
		g.listener = tls.NewListener(g.listener, g.config.TLS)
	}
	g.running.Go(g.accept)
	return nil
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

func (g *Gateway) admit(socket net.Conn) {
	c := &connection{gateway: g, conn: wire.NewConn(socket, writeTimeout), heard: time.Now()}
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.isClosed() || len(g.connections) >= maxConnections {
		_ = socket.Close()
		return
	}
	g.connections = append(g.connections, c)
	g.running.Go(c.serve)
}

func (c *connection) serve() {
	// Whatever ended it, the application binds again.
	_ = c.conn.Serve(c)
	c.gateway.mu.Lock()
	defer c.gateway.mu.Unlock()
	c.gateway.drop(c)
}

func (c *connection) bound() bool { return c.receives || c.sends }

func (c *connection) Length(prefix []byte) (int, error) {
	length, err := c.gateway.frames.length(prefix)
	if err != nil {
		c.gateway.mu.Lock()
		defer c.gateway.mu.Unlock()
		c.gateway.violation("a frame with an impossible length, or in the wrong byte order")
	}
	return length, err
}

func (c *connection) Handle(frame []byte) error {
	g := c.gateway
	g.mu.Lock()
	defer g.mu.Unlock()
	if c.dropped || g.faults.Silent {
		c.heard = time.Now()
		return nil
	}
	wasBound := c.bound()
	err := g.frames.handle(c, frame)
	switch {
	case err != nil:
		// heard is reset, so that the time limit on binding does not fire before the connection closes.
		c.receives = false
		c.sends = false
		c.heard = time.Now()
		g.report("an application unbound")
	case c.bound() && !wasBound:
		g.report("an application bound")
	}
	return err
}

// write sends a frame of a dialogue, as the gateway's faults allow.
func (c *connection) write(frame []byte) {
	faults := &c.gateway.faults
	switch {
	case faults.Silent:
	case faults.Delay == 0:
		c.conn.Control(frame)
	default:
		frame = bytes.Clone(frame)
		c.gateway.after(faults.Delay, func() { c.conn.Control(frame) })
	}
}

// drop closes a connection, and ends the sessions that cannot outlive it.
func (g *Gateway) drop(c *connection) {
	if c.dropped {
		return
	}
	c.dropped = true
	if c.bound() {
		g.report("a connection dropped")
	}
	c.conn.Close(errDropped)
	g.connections = slices.DeleteFunc(g.connections, func(other *connection) bool { return other == c })
	for _, s := range g.sessions.M {
		if s.connection == c {
			g.finish(s, ErrLinkLost)
		}
	}
}

// receiver shares the load between the connections that may be sent a dialogue's messages.
func (g *Gateway) receiver() *connection {
	for range g.connections {
		g.turn = (g.turn + 1) % len(g.connections)
		if c := g.connections[g.turn]; c.receives {
			return c
		}
	}
	return nil
}

func (g *Gateway) tickConnections(now time.Time) {
	for _, c := range g.connections {
		if limit, missing := g.frames.silenceLimit(c); limit > 0 && !g.faults.Silent && now.Sub(c.heard) > limit {
			g.violation("no %s within %s", missing, limit)
			g.drop(c)
			return
		}
	}
}
