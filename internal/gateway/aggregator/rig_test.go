package aggregator_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway/aggregator"
)

const (
	secret = "0123456789abcdef-secret"
	home   = "Welcome\n1. Name\n2. Buy\n3. PIN\n4. Wait\n5. More"
	lost   = "Sorry, your session has ended. Please dial again."
	late   = "Sorry, this is taking too long. If you asked for something, check whether it came before you try again."
	form   = "application/x-www-form-urlencoded"
)

const shopSetup = `
format: 1
services:
  - {name: shop, url: %q, timeout: 30s}
rules:
  - {name: day, amount: "1.50", currency: KES}
menus:
  - format: 1
    name: shop
    start: home
    steps:
      home:
        type: choice
        text: Welcome
        options:
          - {label: Name, next: name}
          - {label: Buy, next: confirm}
          - {label: PIN, next: pin}
          - {label: Wait, next: wait}
          - {label: More, next: more}
      name: {type: input, text: "Name?", save: name, next: hello}
      hello: {type: end, text: "Hello\n{{ name }}"}
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}, {label: Deliver, next: order}]}
      pay: {type: charge, rule: day, next: bought, failed: unpaid}
      bought: {type: end, text: Bought}
      order: {type: charge, rule: day, next: wait, failed: unpaid}
      unpaid: {type: end, text: Not paid}
      pin: {type: input, text: "PIN?", save: pin, secret: true, next: sure}
      sure: {type: choice, text: Sure, options: [{label: "Yes", next: name}]}
      wait: {type: call, service: shop, method: POST, path: /wait, next: served, failed: unserved}
      served: {type: choice, text: Served, options: [{label: A, next: bought}, {label: B, next: bought}, {label: C, next: bought}, {label: D, next: name}]}
      unserved: {type: end, text: No service}
      more: {type: choice, text: More, options: [{label: Notice, next: notice}, {label: Terms, next: terms}, {label: Switch, next: away}]}
      notice: {type: notice, text: Take note, next: name}
      terms: {type: end, text: "%s"}
      away: {type: switch, code: "*200#", failed: unserved}
  - {format: 1, name: brief, start: bye, steps: {bye: {type: end, text: Closed today}}}
codes:
  - {code: "*123#", routes: [{menu: shop}]}
  - {code: "*384*7#", routes: [{menu: shop}]}
  - {code: "*200#", routes: [{menu: brief}]}
accounts:
`

var terms = strings.TrimSpace(strings.Repeat("These terms go on. ", 14))

// shop is a running Starhash behind a real HTTP server. Its service answers once released is closed.
type shop struct {
	*rig.Rig
	url      string
	logs     lockedBuffer
	calls    atomic.Int64
	released chan struct{}
}

// newShop takes accounts as the inside of a YAML map, without their protocol and password.
func newShop(t *testing.T, accounts ...string) *shop {
	t.Parallel()
	s := &shop{Rig: rig.Open(t), released: make(chan struct{})}
	s.Log = testenv.Logger(t, io.MultiWriter(t.Output(), &s.logs))
	service := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		s.calls.Add(1)
		select {
		case <-s.released:
		case <-t.Context().Done():
		}
	}))
	t.Cleanup(service.Close)
	setup := fmt.Sprintf(shopSetup, service.URL, terms)
	for _, account := range accounts {
		setup += fmt.Sprintf("  - {protocol: http, password: %s, %s}\n", secret, account)
	}
	s.Apply(setup)
	s.Start()
	server := httptest.NewUnstartedServer(s.Node.USSD)
	server.Config.ErrorLog = slog.NewLogLogger(s.Log.Handler(), slog.LevelError)
	server.Start()
	t.Cleanup(server.Close)
	s.url = server.URL
	return s
}

// call is a request. Its target follows the account's address.
type call struct {
	method, target, contentType, body string
	header                            http.Header
}

func get(target string) call { return call{method: "GET", target: target} }
func post(contentType, body string) call {
	return call{method: "POST", contentType: contentType, body: body}
}
func postJSON(body string) call { return post("application/json", body) }
func postXML(body string) call  { return post("application/xml", body) }

// numberOf gives each session of a test a subscriber of its own.
func numberOf(session int) string { return fmt.Sprintf("2547000%05d", session) }

// talking is a request of Africa's Talking on *384*7#.
func talking(session int, text string) call {
	return post(form, fmt.Sprintf("sessionId=ATUid_%d&serviceCode=*384*7#&phoneNumber=%%2B%s&networkCode=63902&text=%s",
		session, numberOf(session), url.QueryEscape(text)))
}

// arkesel is a request in a format that has only the latest answer, and no sequence.
func arkesel(session int, text string) call {
	return postJSON(fmt.Sprintf(`{"sessionID":"%d","userID":"acct","newSession":%t,"msisdn":%q,"userData":%q,"network":"MTN"}`,
		session, strings.HasSuffix(text, "#"), numberOf(session), text))
}

type response struct {
	status int
	header http.Header
	body   string
}

func (c call) to(ctx context.Context, address string) (response, error) {
	request, err := http.NewRequestWithContext(ctx, c.method, address+c.target, strings.NewReader(c.body))
	if err != nil {
		return response{}, err
	}
	if c.header != nil {
		request.Header = c.header.Clone()
	}
	if c.contentType != "" {
		request.Header.Set("Content-Type", c.contentType)
	}
	got, err := http.DefaultClient.Do(request)
	if err != nil {
		return response{}, err
	}
	defer got.Body.Close()
	body, err := io.ReadAll(got.Body)
	return response{got.StatusCode, got.Header, string(body)}, err
}

func (s *shop) address(account string) string { return s.url + "/ussd/" + account + "/" + secret }

func (s *shop) send(account string, c call) response {
	s.T.Helper()
	return s.sendTo(s.address(account), c)
}

func (s *shop) sendTo(address string, c call) response {
	s.T.Helper()
	got, err := c.to(s.T.Context(), address)
	if err != nil {
		s.T.Error(err)
	}
	return got
}

// expect checks the whole body of a reply.
func (s *shop) expect(account string, c call, want string) response {
	s.T.Helper()
	got := s.send(account, c)
	if got.status != http.StatusOK || got.body != want {
		s.T.Errorf("%s: %s%s\n got %d %q\nwant 200 %q", account, c.target, c.body, got.status, got.body, want)
	}
	return got
}

// shows checks a part of a reply's body.
func (s *shop) shows(account string, c call, want string) {
	s.T.Helper()
	contains(s.T, s.send(account, c).body, want)
}

// outcomes waits for count records, and returns their outcomes in order.
func (s *shop) outcomes(count int) string {
	s.T.Helper()
	var outcomes []engine.Outcome
	for _, record := range s.Sessions(count) {
		outcomes = append(outcomes, record.Outcome)
	}
	return fmt.Sprint(outcomes)
}

func (s *shop) awaitCalls(count int64) {
	s.T.Helper()
	testenv.Eventually(s.T, "the service is called", func() bool { return s.calls.Load() >= count })
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func contains(t testing.TB, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q does not hold %q", text, want)
	}
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}

func (s *shop) link(account string) *aggregator.Link {
	link, _ := s.Node.Pool.Link(account)
	return link.(*aggregator.Link)
}

func decode(t testing.TB, body string) (object map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(body), &object); err != nil {
		t.Fatalf("%q: %v", body, err)
	}
	return object
}
