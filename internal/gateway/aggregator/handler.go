package aggregator

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/remote"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// MaxHeaderBytes bounds a request's headers, with its address and query.
	MaxHeaderBytes = 16 << 10
	maxBody        = 16 << 10
	// ClientTimeout is how long a client has to send its headers, then its body, and then to take our reply.
	ClientTimeout = 5 * time.Second
)

var (
	errTooLarge = fmt.Errorf("its body is over %d KB", maxBody>>10)
	errCutShort = errors.New("its body did not all arrive in time")
)

// Route runs a request on whichever node has the account's sessions, by Link.Take.
type Route func(*Link, *Press) Answer

// Handler serves the addresses of all HTTP accounts. Nothing that it logs or says holds a request's address.
type Handler struct {
	find    func(account string) (ussd.Link, bool)
	route   Route
	log     *slog.Logger
	guesses auth.Throttle
	// warnings keeps strangers from filling the log.
	warnings *rate.Limiter
}

// NewHandler makes a handler for the links that find gives. With a nil route, every request runs on this node.
func NewHandler(find func(account string) (ussd.Link, bool), route Route, log *slog.Logger) *Handler {
	if route == nil {
		route = (*Link).Take
	}
	return &Handler{find: find, route: route, log: log, warnings: rate.NewLimiter(rate.Every(time.Minute), 5)}
}

// exchange is the memory of one request.
type exchange struct {
	fields fields
	press  Press
	buffer bytes.Buffer
	body   io.LimitedReader
}

var exchanges = sync.Pool{New: func() any { return new(exchange) }}

// release keeps nothing of the request, which may hold PINs.
func (x *exchange) release() {
	clear(x.fields.named)
	x.fields = fields{named: x.fields.named[:0]}
	x.press = Press{}
	x.body.R = nil
	x.buffer.Reset()
	exchanges.Put(x)
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	now := time.Now()
	control := http.NewResponseController(w)
	if r.ContentLength != 0 {
		// Only a connection that is not real has no deadlines.
		_ = control.SetReadDeadline(now.Add(ClientTimeout))
	}
	l, path := h.admit(w, r, now)
	if l == nil {
		return
	}
	_ = control.SetWriteDeadline(now.Add(l.profile.ReplyTimeout + 2*ClientTimeout))
	x := exchanges.Get().(*exchange)
	defer x.release()
	x.fields.request = request{path: path, query: r.URL.RawQuery, header: r.Header}
	err := x.readBody(r)
	if err == nil {
		x.press, err = l.format.read(&x.fields)
	}
	if err != nil {
		h.refuseUnread(w, l, x.fields.request, err, now)
		return
	}
	l.health.read(now)
	p := &x.press
	p.Deadline = now.Add(l.profile.ReplyTimeout)
	answer := h.route(l, p)

	// This comes first, because the aggregator may hang up as soon as it has the reply.
	written := r.Context().Err() == nil
	if r.Method == http.MethodGet {
		// A proxy could keep the screen, and a browser could run what was typed in it.
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
	}
	written = x.writeReply(w, l, answer) && written
	if written && answer.Watched {
		written = control.Flush() == nil
	}
	l.health.out.Add(1)
	if p.Kind.wantsScreen() && (answer.Watched || !written) {
		h.route(l, receiptFor(p, answer, written))
	}
}

// admit returns the account and the rest of the path, or refuses the request and returns nil.
func (h *Handler) admit(w http.ResponseWriter, r *http.Request, now time.Time) (l *Link, path string) {
	path, ours := strings.CutPrefix(r.URL.Path, Prefix)
	account, path, _ := strings.Cut(path, "/")
	secret, path, _ := strings.Cut(path, "/")
	found, _ := h.find(account)
	l, _ = found.(*Link)
	switch {
	case !ours:
		refuse(w, http.StatusNotFound, "there is nothing at this address")
	case l == nil || !l.secrets.accept(secret, now):
		h.refuseGuess(w, remote.Address(r), l, now)
	case l.allowed != nil && !l.allows(remote.Address(r)):
		why := fmt.Sprintf("a request came from %s, which is not among the allowed addresses", remote.Address(r))
		l.health.refused(now, why)
		h.report(l, why)
		refuse(w, http.StatusForbidden, why)
	case r.Method == http.MethodHead || r.Method == http.MethodOptions:
		// Whoever checks the address gets an answer, and no session.
	case len(r.URL.RawQuery) > MaxHeaderBytes:
		refuse(w, http.StatusRequestURITooLong, fmt.Sprintf("the query is over %d KB", MaxHeaderBytes>>10))
	default:
		return l, path
	}
	return nil, ""
}

func (l *Link) allows(from netip.Addr) bool {
	return slices.ContainsFunc(l.allowed, func(p netip.Prefix) bool { return p.Contains(from) })
}

// refuseGuess answers a wrong name as it does a wrong secret. Only these count against the limits,
// so nobody can lock out a caller who has the secret, even from behind the same proxy.
func (h *Handler) refuseGuess(w http.ResponseWriter, from netip.Addr, l *Link, now time.Time) {
	err := h.guesses.Take(now,
		auth.Allowance{Key: remote.Network(from), Burst: 10, Every: 6 * time.Second},
		auth.Allowance{Key: "all", Burst: 1000, Every: 10 * time.Millisecond})
	if wait, throttled := errors.AsType[auth.Throttled](err); throttled {
		w.Header().Set("Retry-After", strconv.Itoa(wait.Seconds))
		refuse(w, http.StatusTooManyRequests, wait.Error())
		return
	}
	if l != nil {
		why := fmt.Sprintf("a request came from %s with a wrong secret", from)
		l.health.refused(now, why)
		h.report(l, why)
	}
	refuse(w, http.StatusNotFound, "no account that is enabled has this name and secret")
}

func (h *Handler) refuseUnread(w http.ResponseWriter, l *Link, r request, err error, now time.Time) {
	status, fits := http.StatusBadRequest, ""
	switch {
	case errors.Is(err, errTooLarge):
		status = http.StatusRequestEntityTooLarge
	case errors.Is(err, errCutShort):
		status = http.StatusRequestTimeout
	case r.body == "" && r.query == "" && r.path == "":
		// Someone has opened the address in a browser, which says nothing of the dialect.
		refuse(w, status, "this is the right address, but the request is empty")
		return
	default:
		fits = dialectOf(r)
	}
	why := unreadable(err, fits)
	if status == http.StatusBadRequest {
		l.health.unread(now, why)
	} else {
		l.health.refused(now, why)
	}
	h.report(l, why)
	refuse(w, status, why)
}

func (h *Handler) report(l *Link, why string) {
	l.traceRefusal(why)
	if h.warnings.Allow() {
		h.log.Warn("a request was refused", "account", l.options.Account, "why", why)
	}
}

// refuse also closes the connection, so that an unread body holds nothing.
func refuse(w http.ResponseWriter, status int, why string) {
	w.Header().Set("Connection", "close")
	http.Error(w, why, status)
}

func (x *exchange) readBody(r *http.Request) error {
	if r.ContentLength > maxBody {
		return errTooLarge
	}
	x.body = io.LimitedReader{R: r.Body, N: maxBody + 1}
	_, err := x.buffer.ReadFrom(&x.body)
	x.fields.body = x.buffer.String()
	clear(x.buffer.Bytes())
	x.buffer.Reset()
	switch {
	case err != nil:
		return errCutShort
	case len(x.fields.body) > maxBody:
		return errTooLarge
	}
	return nil
}

func (x *exchange) writeReply(w http.ResponseWriter, l *Link, answer Answer) (ok bool) {
	reply := l.format.replies.to(x.press.Kind, answer)
	l.format.replies.write(&x.buffer, reply.body, &x.fields, answer)
	header := w.Header()
	maps.Copy(header, reply.header)
	// The server gives the length itself of a short body that is not flushed.
	if answer.Watched || x.buffer.Len() > 1024 {
		header.Set("Content-Length", strconv.Itoa(x.buffer.Len()))
	}
	_, err := w.Write(x.buffer.Bytes())
	return err == nil
}
