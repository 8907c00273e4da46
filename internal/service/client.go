package service

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"mime"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/net/html/charset"

	"github.com/starhash/starhash/internal/dialog"
	"github.com/starhash/starhash/internal/formula"
	"github.com/starhash/starhash/internal/menu"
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
		input.Reply, err = reply.value()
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

type reply struct {
	status      int
	contentType string
	body        []byte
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

func (c *Client) request(ctx context.Context, call *dialog.Call) (*http.Request, error) {
	if !menu.StaysWithin(call.Path) || strings.ContainsAny(call.Path, "?#") {
		return nil, errors.New("the path would leave the service's address")
	}
	address := c.service.URL
	if call.Path != "" {
		// net/url would unescape the values in a path that has anything left to escape.
		address = strings.TrimRight(address, "/") + escapeRest(call.Path)
	}
	request, err := http.NewRequestWithContext(ctx, call.Method, address, bytes.NewReader(call.Body))
	if err != nil {
		return nil, errors.New("the method or the path is not valid")
	}
	request.URL.RawQuery = call.Query.Encode()
	request.Header.Set("User-Agent", "Starhash")
	request.Header.Set("Accept", "application/json, text/plain;q=0.9, */*;q=0.1")
	if call.ContentType != "" {
		request.Header.Set("Content-Type", call.ContentType)
	}
	for name, value := range c.service.Headers {
		request.Header.Set(name, value)
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	if call.Changes {
		forbidRetry(request)
	}
	return request, nil
}

// forbidRetry defeats net/http, which sends a GET, or any request with an idempotency
// key, again when a used connection closes with no reply. It cannot do so with a
// body that it has no way to rewind.
func forbidRetry(request *http.Request) {
	request.GetBody = nil
	if request.ContentLength == 0 {
		// A body of unknown length is found empty for a GET. Other methods would go
		// chunked, which some servers refuse, and are only sent again with such a key.
		keyed := request.Header.Get("Idempotency-Key") != "" || request.Header.Get("X-Idempotency-Key") != ""
		if request.Method == http.MethodGet || keyed {
			request.Body = io.NopCloser(strings.NewReader(""))
		}
	}
}

func escapeRest(path string) string {
	var out strings.Builder
	for _, b := range []byte(path) {
		if b <= ' ' || b >= 0x7F || strings.IndexByte("\"<>^`{|}", b) >= 0 {
			fmt.Fprintf(&out, "%%%02X", b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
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

// text decodes the body by its declared character set, and otherwise as UTF-8.
func (r reply) text() string {
	body := r.body
	_, parameters, _ := mime.ParseMediaType(r.contentType)
	if encoding, name := charset.Lookup(parameters["charset"]); encoding != nil && name != "utf-8" {
		if decoded, err := encoding.NewDecoder().Bytes(body); err == nil {
			body = decoded
		}
	}
	return strings.TrimPrefix(strings.ToValidUTF8(string(body), "\uFFFD"), "\uFEFF")
}

// value reads JSON whatever it is labelled, and other text unless it is a page or broken
// JSON. Many servers label a bare OK as HTML, or not at all.
func (r reply) value() (any, error) {
	text := strings.TrimSpace(r.text())
	value, err := formula.ParseJSON([]byte(text))
	label, _, _ := mime.ParseMediaType(r.contentType)
	switch {
	case err == nil || text == "":
		return value, nil
	case label == "text/plain", (label == "" || label == "text/html") && !strings.ContainsAny(text, "<{") && text[0] != '[':
		return text, nil
	}
	return nil, errors.New("the reply is neither JSON nor plain text")
}
