package load

import (
	"context"
	"fmt"
	"net"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/wire"
)

// bindSide is a side that an account binds to. The run is locked during handle.
type bindSide interface {
	side
	length(prefix []byte) (int, error)
	handle(frame []byte) error
}

var bindSides = map[string]func(*connection) bindSide{
	gateway.SMPP:  func(c *connection) bindSide { return &smppSide{connection: c} },
	gateway.USSDC: func(c *connection) bindSide { return &ussdcSide{connection: c} },
}

// connection is a run on the one connection that an account has made.
type connection struct {
	*run
	conn   *wire.Conn
	frames bindSide
}

// Run takes one connection from listener, waits for its bind, and carries out
// the plan. If held is not nil, it is called before the connection closes.
func Run(ctx context.Context, listener net.Listener, plan Plan, held func()) (*Result, error) {
	if err := plan.Check(); err != nil {
		return nil, err
	}
	newSide, binds := bindSides[plan.Protocol]
	if !binds {
		return nil, fmt.Errorf("an account does not bind over %s", plan.Protocol)
	}
	unwatch := context.AfterFunc(ctx, func() { _ = listener.Close() })
	socket, err := listener.Accept()
	if !unwatch() {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	c := &connection{run: newRun(plan), conn: wire.NewConn(socket, screenTimeout)}
	c.frames = newSide(c)
	c.side = c.frames
	ended := make(chan error, 1)
	go func() { ended <- fmt.Errorf("the connection ended early: %w", c.conn.Serve(c)) }()
	defer c.conn.Close(net.ErrClosed)
	return c.carryOut(ctx, ended, held)
}

// Length implements wire.Reader.
func (c *connection) Length(prefix []byte) (int, error) { return c.frames.length(prefix) }

// Handle implements wire.Reader.
func (c *connection) Handle(frame []byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.frames.handle(frame)
}

// bind starts the clock if the credentials are the plan's.
func (c *connection) bind(login, password string) bool {
	if login == c.plan.Login && password == c.plan.Password && c.began.IsZero() {
		c.began = time.Now()
		return true
	}
	return false
}
