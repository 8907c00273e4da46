package backend

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// ErrBusy refuses a call while the service has as many as it may. It matches ErrNotSent.
var ErrBusy error = notSent{errors.New("too many calls are open at once")}

// idleTime is below the five seconds after which common servers close an idle
// connection: a request that meets such a close cannot be sent again.
const idleTime = 4 * time.Second

const formType = "application/x-www-form-urlencoded"

// Client makes the requests of one service. It is safe for concurrent use.
//
// Call and Forward always return the Input to step the dialogue with. An error
// says why that Input is a failure, in words that may be recorded.
type Client struct {
	service   Service
	transport *http.Transport
	open      atomic.Int64
	breaker   breaker
	// tokens is nil for a service that needs none.
	tokens      *tokens
	credentials []string
	// askedForCertificate is set once the service has asked for a client certificate.
	askedForCertificate atomic.Bool
}

// NewClient validates a service and makes its client.
func NewClient(service Service) (*Client, error) {
	if err := service.Validate(); err != nil {
		return nil, err
	}
	service.Timeout = cmp.Or(service.Timeout, DefaultTimeout)
	service.MaxConcurrent = cmp.Or(service.MaxConcurrent, DefaultMaxConcurrent)
	c := &Client{service: service, credentials: service.credentials()}
	// A bare transport follows no redirect and uses no proxy. HTTP/2 is off because it has retries of its own.
	c.transport = &http.Transport{
		Protocols:              new(http.Protocols),
		MaxIdleConnsPerHost:    service.MaxConcurrent,
		IdleConnTimeout:        idleTime,
		TLSClientConfig:        service.TLS.config(&c.askedForCertificate),
		TLSHandshakeTimeout:    service.Timeout,
		DialContext:            (&net.Dialer{Timeout: service.Timeout}).DialContext,
		MaxResponseHeaderBytes: MaxReply,
	}
	c.transport.Protocols.SetHTTP1(true)
	if service.Token != nil {
		c.tokens = newTokens(c)
	}
	return c, nil
}

// Close drops idle connections. Calls that are open finish.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// Secret makes a client a dialog.Secrets, which has those of its own service only.
func (c *Client) Secret(service, name string) (string, bool) {
	if service != c.service.Name {
		return "", false
	}
	value, stored := c.service.Secrets[name]
	return value, stored
}

// SecretNames lists the service's secrets.
func (c *Client) SecretNames() []string { return c.service.SecretNames() }

// Call carries out a call, within the context's deadline and the service's time-out.
// With Call.WantsError, the Input of a refusal has its body as Reply.
func (c *Client) Call(ctx context.Context, call *dialog.Call) (dialog.Input, error) {
	reply, err := c.exchange(ctx, call)
	input := dialog.Input{Status: reply.status}
	if err == nil {
		whenAllowed(ctx, len(reply.body), func() {
			input.Reply, err = outcome(call, reply)
			input.Reply = c.hider(reply.token, call.Hidden).value(input.Reply)
		})
	}
	if err != nil {
		return input, fmt.Errorf("%s %s: %w", call.Method, cmp.Or(call.PublicPath, "/"), err)
	}
	input.OK = true
	return input, nil
}

// outcome returns the body that a call wants of a reply, and an error if the reply is a failure.
func outcome(call *dialog.Call, r reply) (body any, err error) {
	err = r.refusal()
	switch {
	case err != nil:
	case call.WantsReply:
		if body, err = r.value(call.Outline); !errors.Is(err, errFault) {
			return body, err
		}
	case call.XML && r.isFault():
		err = errFault
	default:
		// The status says that it was done, whatever became of the body.
		return nil, nil
	}
	if !call.WantsError {
		return nil, err
	}
	// A refusal whose body cannot be read is still a refusal.
	body, _ = r.value(call.SampleError)
	return body, err
}

// Forward carries out one turn of a forward step.
func (c *Client) Forward(ctx context.Context, forward *dialog.Forward) (dialog.Input, error) {
	reply, err := c.exchange(ctx, &dialog.Call{
		Method: http.MethodPost, Path: forward.Path, Changes: true, WantsReply: true, Charges: forward.Charges,
		Body: []byte(forward.Form.Encode()), ContentType: "application/x-www-form-urlencoded",
	})
	if err == nil {
		err = cmp.Or(reply.refusal(), reply.unread)
	}
	text := c.hider(reply.token, nil).text(reply.text())
	if _, _, ok := dialog.ParseForwardReply(text); err == nil && !ok {
		err = errors.New(`the reply starts with neither "CON " nor "END "`)
	}
	if err != nil {
		return dialog.Input{Status: reply.status}, fmt.Errorf("POST %s: %w", cmp.Or(forward.Path, "/"), err)
	}
	return dialog.Input{OK: true, Status: reply.status, Text: text}, nil
}

// exchange returns an error only if the service gave no status.
func (c *Client) exchange(ctx context.Context, call *dialog.Call) (reply, error) {
	defer c.open.Add(-1)
	if c.open.Add(1) > int64(c.service.MaxConcurrent) {
		return reply{}, ErrBusy
	}
	if ctx.Err() != nil {
		return reply{}, notSent{errors.New("no time was left for the call")}
	}
	// What has been paid for is always tried.
	if len(call.Charges) == 0 {
		if err := c.breaker.admit(); err != nil {
			return reply{}, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, c.service.Timeout)
	defer cancel()
	answers := c.breaker.answers.Load()
	var r reply
	var err error
	if c.tokens == nil {
		r, err = c.send(ctx, call, "")
	} else {
		r, err = c.sendWithToken(ctx, call)
	}
	c.breaker.note(err, answers)
	return r, err
}

func (c *Client) send(ctx context.Context, call *dialog.Call, token string) (reply, error) {
	// Only a call that changes something pays for finding out whether it had a connection.
	var connected *atomic.Bool
	if call.Changes {
		connected = new(atomic.Bool)
		ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }})
	}
	request, err := c.request(ctx, call, token)
	if err != nil {
		return reply{}, notSent{err}
	}
	r, err := c.roundTrip(request)
	if err != nil && connected != nil && !connected.Load() {
		err = notSent{err}
	}
	r.token = token
	return r, err
}

func (c *Client) roundTrip(request *http.Request) (reply, error) {
	response, err := c.transport.RoundTrip(request)
	if err != nil {
		return reply{}, c.inWords(request.Context(), err)
	}
	defer response.Body.Close()
	r := reply{status: response.StatusCode, contentType: response.Header.Get("Content-Type")}
	switch body, err := readAll(response.Body); {
	case err == nil:
		r.body, r.unread = unpack(body, response.Header.Get("Content-Encoding"))
	case errors.Is(err, errTooLarge):
		r.unread = err
	case errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum):
		r.unread = errCompression
	default:
		r.unread = c.inWords(request.Context(), err)
	}
	return r, nil
}
