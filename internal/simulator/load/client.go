package load

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
)

// maxBody is the most of a reply that is read.
const maxBody = 64 << 10

// client posts forms on one connection. It stands in for http.Client, which costs more for each request than the server that it would measure.
type client struct {
	target *url.URL
	// conn is nil until a request needs it.
	conn    net.Conn
	reader  *bufio.Reader
	unwatch func() bool
	// head is a request up to its length.
	head    string
	request []byte
}

func (c *client) connect(ctx context.Context) (err error) {
	host := net.JoinHostPort(c.target.Hostname(), cmp.Or(c.target.Port(), c.target.Scheme))
	var conn net.Conn
	if c.target.Scheme == "https" {
		conn, err = new(tls.Dialer).DialContext(ctx, "tcp", host)
	} else {
		conn, err = new(net.Dialer).DialContext(ctx, "tcp", host)
	}
	if err != nil {
		return err
	}
	c.conn = conn
	c.reader = bufio.NewReader(conn)
	c.unwatch = context.AfterFunc(ctx, func() { _ = conn.Close() })
	c.head = "POST " + c.target.RequestURI() + " HTTP/1.1\r\nHost: " + c.target.Host +
		"\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: "
	return nil
}

func (c *client) close() {
	if c.conn != nil {
		c.unwatch()
		_ = c.conn.Close()
		c.conn = nil
	}
}

// post returns the body of a reply with status 200, which lasts until the next call.
func (c *client) post(ctx context.Context, form []byte) ([]byte, error) {
	reused := c.conn != nil
	err := c.send(ctx, form)
	if err != nil && reused {
		// The server may have closed the connection while it was idle.
		c.close()
		err = c.send(ctx, form)
	}
	if err != nil {
		return nil, err
	}
	if body, plain := c.readPlain(); plain {
		return body, nil
	}
	return c.readAny()
}

// send writes a request, and waits for its reply to begin.
func (c *client) send(ctx context.Context, form []byte) error {
	if c.conn == nil {
		if err := c.connect(ctx); err != nil {
			return err
		}
	}
	c.request = strconv.AppendInt(append(c.request[:0], c.head...), int64(len(form)), 10)
	c.request = append(append(c.request, "\r\n\r\n"...), form...)
	if _, err := c.conn.Write(c.request); err != nil {
		return err
	}
	_, err := c.reader.Peek(1)
	return err
}

// readPlain takes the usual reply: status 200, with its length, and all in the first read.
func (c *client) readPlain() (body []byte, plain bool) {
	whole, _ := c.reader.Peek(c.reader.Buffered())
	head, body, complete := bytes.Cut(whole, []byte("\r\n\r\n"))
	_, length, _ := bytes.Cut(head, []byte("\r\nContent-Length: "))
	length, _, _ = bytes.Cut(length, []byte("\r\n"))
	size, err := strconv.Atoi(string(length))
	if !complete || err != nil || size != len(body) || !bytes.HasPrefix(head, []byte("HTTP/1.1 200 ")) {
		return nil, false
	}
	_, _ = c.reader.Discard(len(whole))
	return body, true
}

func (c *client) readAny() ([]byte, error) {
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxBody))
	if err = errors.Join(err, response.Body.Close()); err != nil {
		return nil, err
	}
	if response.Close {
		c.close()
	}
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the address answered %s, with %.200q", response.Status, bytes.TrimSpace(body))
	}
	return body, nil
}
