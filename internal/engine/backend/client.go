package backend

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// ErrBusy refuses a call while the service has as many as it may. Nothing was sent.
var ErrBusy = errors.New("too many calls are open at once")

// idleTime is below the five seconds after which common servers close an idle
// connection: a request that meets such a close cannot be sent again.
const idleTime = 4 * time.Second

// Client makes the requests of one service. It is safe for concurrent use.
//
// Call and Forward always return the Input to step the dialogue with. An error
// says why that Input is a failure, in words that may be recorded.
type Client struct {
	service   Service
	transport *http.Transport
	open      atomic.Int64
}

// NewClient validates a service and makes its client.
func NewClient(service Service) (*Client, error) {
	if err := service.Validate(); err != nil {
		return nil, err
	}
	service.Timeout = cmp.Or(service.Timeout, DefaultTimeout)
	service.MaxConcurrent = cmp.Or(service.MaxConcurrent, DefaultMaxConcurrent)
	// A bare transport follows no redirect and uses no proxy. HTTP/2 is off because it has retries of its own.
	transport := &http.Transport{
		Protocols:              new(http.Protocols),
		MaxIdleConnsPerHost:    service.MaxConcurrent,
		IdleConnTimeout:        idleTime,
		TLSHandshakeTimeout:    service.Timeout,
		DialContext:            (&net.Dialer{Timeout: service.Timeout}).DialContext,
		MaxResponseHeaderBytes: MaxReply,
	}
	transport.Protocols.SetHTTP1(true)
	return &Client{service: service, transport: transport}, nil
}

// Close drops idle connections. Calls that are open finish.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// Call carries out a call step, within the context's deadline and the service's time-out.
func (c *Client) Call(ctx context.Context, call *dialog.Call) (dialog.Input, error) {
	reply, err := c.exchange(ctx, call)
	input := dialog.Input{Status: reply.status}
	if err == nil && call.WantsReply {
		whenAllowed(ctx, len(reply.body), func() { input.Reply, err = reply.value() })
	}
	if err != nil {
		return input, fmt.Errorf("%s %s: %w", call.Method, cmp.Or(call.PublicPath, "/"), err)
	}
	input.OK = true
	return input, nil
}

// Forward carries out one turn of a forward step.
func (c *Client) Forward(ctx context.Context, forward *dialog.Forward) (dialog.Input, error) {
	reply, err := c.exchange(ctx, &dialog.Call{
		Method: http.MethodPost, Path: forward.Path, Changes: true, WantsReply: true,
		Body: []byte(forward.Form.Encode()), ContentType: "application/x-www-form-urlencoded",
	})
	text := reply.text()
	if _, _, ok := dialog.ParseForwardReply(text); err == nil && !ok {
		err = errors.New(`the reply starts with neither "CON " nor "END "`)
	}
	if err != nil {
		return dialog.Input{Status: reply.status}, fmt.Errorf("POST %s: %w", cmp.Or(forward.Path, "/"), err)
	}
	return dialog.Input{OK: true, Status: reply.status, Text: text}, nil
}

func (c *Client) exchange(ctx context.Context, call *dialog.Call) (reply, error) {
	defer c.open.Add(-1)
	if c.open.Add(1) > int64(c.service.MaxConcurrent) {
		return reply{}, ErrBusy
	}
	ctx, cancel := context.WithTimeout(ctx, c.service.Timeout)
	defer cancel()
	request, err := c.request(ctx, call)
	if err != nil {
		return reply{}, err
	}
	response, err := c.transport.RoundTrip(request)
	if err != nil {
		return reply{}, inWords(ctx, err)
	}
	defer response.Body.Close()
	r := reply{status: response.StatusCode, contentType: response.Header.Get("Content-Type")}
	r.body, err = io.ReadAll(io.LimitReader(response.Body, MaxReply+1))
	switch {
	case r.status/100 == 3:
		return r, fmt.Errorf("the service answered %d, a redirect, which is not followed", r.status)
	case r.status/100 != 2:
		return r, fmt.Errorf("the service answered %s", strings.TrimSpace(fmt.Sprint(r.status, " ", http.StatusText(r.status))))
	case !call.WantsReply:
		// The status says that it was done, whatever became of the body.
		return r, nil
	case err != nil:
		return r, inWords(ctx, err)
	case len(r.body) > MaxReply:
		return r, fmt.Errorf("the reply is larger than %d KB", MaxReply>>10)
	}
	return r, nil
}

// inWords never repeats the error itself, which can quote the address or the reply.
func inWords(ctx context.Context, err error) error {
	var lookup *net.DNSError
	var certificate *tls.CertificateVerificationError
	var notTLS tls.RecordHeaderError
	var network net.Error
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return errors.New("the call was given up")
	case ctx.Err() != nil || errors.As(err, &network) && network.Timeout():
		return errors.New("the service did not answer in time")
	case errors.As(err, &lookup):
		return errors.New("the service's host name was not found")
	case errors.Is(err, syscall.ECONNREFUSED):
		return errors.New("the connection was refused")
	case errors.As(err, &certificate):
		return fmt.Errorf("the service's certificate is not trusted: %w", certificate.Err)
	case errors.As(err, &notTLS):
		return errors.New("the service does not speak https")
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET):
		return errors.New("the service closed the connection before it had answered")
	}
	return errors.New("the service could not be reached, or did not answer in HTTP")
}
