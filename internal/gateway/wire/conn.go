// Package wire holds the parts from which protocols are built: a connection with one
// reader and one writer, tables of sessions, pacing, and decoded frames for a trace.
package wire

import (
	"errors"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

const (
	// MaxFrame is the size of the read buffer, and so of the longest frame.
	MaxFrame = 64 << 10

	// wakeWriterAt is how much may be queued during one read before the writer is woken early.
	wakeWriterAt = 4 << 10
	congestedAt  = 1 << 20
	queueLimit   = 4 << 20
	// controlLimit leaves room for acknowledgements when screens fill the queue.
	controlLimit = 2 * queueLimit
	// closeTimeout is how long a closing connection may take to send what is queued.
	closeTimeout = time.Second
)

// ErrNotReading ends a connection whose other side takes nothing more.
var ErrNotReading = errors.New("the gateway has stopped reading what we send")

// Reader takes the frames of one connection.
type Reader interface {
	// Length reads a frame's length from its first four octets. It refuses any
	// length below four or above MaxFrame.
	Length(prefix []byte) (int, error)
	// Handle takes one frame, which is valid only until it returns. An error
	// ends the connection.
	Handle(frame []byte) error
}

// Conn is a connection whose writes never block.
type Conn struct {
	// In and Out count frames.
	In, Out atomic.Uint64

	socket       net.Conn
	writeTimeout time.Duration
	wake         chan struct{}
	backlog      atomic.Int64
	lag          lag

	mu    sync.Mutex
	queue []byte
	// reading is set while the reader works through a read; it wakes the writer afterwards.
	reading bool
	closed  error
}

// NewConn wraps a socket, which must take each write within writeTimeout.
func NewConn(socket net.Conn, writeTimeout time.Duration) *Conn {
	return &Conn{socket: socket, writeTimeout: writeTimeout, wake: make(chan struct{}, 1)}
}

// Write queues a copy of frame, or fails with ussd.ErrLinkDown or ussd.ErrLinkFull.
func (c *Conn) Write(frame []byte) error { return c.enqueue(frame, queueLimit) }

// Control queues a frame that the protocol cannot do without, and closes the
// connection if even that has no room.
func (c *Conn) Control(frame []byte) {
	if errors.Is(c.enqueue(frame, controlLimit), ussd.ErrLinkFull) {
		c.Close(ErrNotReading)
	}
}

// Congested reports that frames are queued faster than they leave.
func (c *Conn) Congested() bool { return c.backlog.Load() > congestedAt }

// Behind reports that frames arrive faster than they are handled.
func (c *Conn) Behind() bool { return c.lag.behind() }

func (c *Conn) enqueue(frame []byte, limit int) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed != nil {
		return ussd.ErrLinkDown
	}
	if len(c.queue)+len(frame) > limit {
		return ussd.ErrLinkFull
	}
	if len(c.queue) == 0 && !c.reading || len(c.queue) < wakeWriterAt && len(c.queue)+len(frame) >= wakeWriterAt {
		c.signal()
	}
	c.queue = append(c.queue, frame...)
	c.backlog.Add(int64(len(frame)))
	c.Out.Add(1)
	return nil
}

func (c *Conn) signal() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// Close makes Serve return cause, unless the connection has ended already.
func (c *Conn) Close(cause error) {
	_ = c.end(cause)
	// A deadline unblocks both loops, and unlike closing a TLS socket never waits.
	_ = c.socket.SetDeadline(time.Unix(1, 0))
}

func (c *Conn) end(cause error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed == nil {
		c.closed = cause
	}
	c.signal()
	return c.closed
}

// Serve reads and writes until the connection ends, closes the socket and says why.
func (c *Conn) Serve(reader Reader) error {
	written := make(chan struct{})
	go func() {
		defer close(written)
		c.writeAll()
	}()
	cause := c.end(c.readAll(reader))
	select {
	case <-written:
	case <-time.After(closeTimeout):
	}
	_ = c.socket.Close()
	<-written
	return cause
}

func (c *Conn) readAll(reader Reader) error {
	buffer := make([]byte, MaxFrame)
	for held := 0; ; {
		n, readErr := c.socket.Read(buffer[held:])
		c.lag.read(n)
		c.setReading(true)
		rest, err := c.split(buffer[:held+n], reader)
		c.setReading(false)
		c.lag.handled()
		if err != nil {
			return err
		}
		if readErr != nil {
			return readErr
		}
		held = copy(buffer, rest)
	}
}

func (c *Conn) split(data []byte, reader Reader) (rest []byte, err error) {
	for len(data) >= 4 {
		length, err := reader.Length(data[:4])
		if err != nil {
			return nil, err
		}
		if length > len(data) {
			break
		}
		c.In.Add(1)
		if err := reader.Handle(data[:length:length]); err != nil {
			return nil, err
		}
		data = data[length:]
	}
	return data, nil
}

func (c *Conn) setReading(reading bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.reading = reading
	if !reading && len(c.queue) > 0 {
		c.signal()
	}
}

func (c *Conn) writeAll() {
	var batch []byte
	for range c.wake {
		c.mu.Lock()
		batch, c.queue = c.queue, batch[:0]
		closed := c.closed != nil
		c.mu.Unlock()
		if len(batch) > 0 {
			_ = c.socket.SetWriteDeadline(time.Now().Add(c.writeTimeout))
			if _, err := c.socket.Write(batch); err != nil {
				if timeout := net.Error(nil); errors.As(err, &timeout) && timeout.Timeout() {
					err = ErrNotReading
				}
				c.Close(err)
				return
			}
			c.backlog.Add(-int64(len(batch)))
		}
		if closed {
			return
		}
		if cap(batch) > congestedAt {
			batch = nil
		}
	}
}
