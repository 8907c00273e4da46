package node_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/simulator"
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
    time_limit: 1h
    start: home
    steps:
      home:
        type: choice
        text: Welcome
        options:
          - {label: Buy, next: confirm}
          - {label: Count, next: zero}
          - {label: PIN, next: pin}
          - {label: Wait, next: wait}
          - {label: Leave, next: bye}
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: day, next: bought, failed: unpaid}
      bought: {type: choice, text: Bought, options: [{label: Again, next: confirm}, {label: Leave, next: bye}]}
      unpaid: {type: end, text: Not paid}
      zero: {type: set, values: {turns: 0}, next: count}
      count: {type: choice, text: "Turn {{ turns }}.", options: [{label: More, next: add}, {label: Leave, next: bye}]}
      add: {type: set, values: {turns: "{{ turns + 1 }}"}, next: count}
      pin: {type: input, text: PIN, save: pin, secret: true, next: sure}
      sure: {type: choice, text: Sure, options: [{label: "Yes", next: echo}]}
      echo: {type: end, text: "Got {{ pin }}"}
      wait: {type: call, service: shop, method: POST, path: /wait, next: bye, failed: unpaid}
      bye: {type: end, text: Goodbye}
  - format: 1
    name: tongue
    languages: [en, fr]
    start: language
    steps:
      language: {type: language, text: Language, next: bye}
      bye: {type: end, text: Goodbye}
codes:
  - {code: "*123#", routes: [{menu: shop}]}
  - {code: "*200#", routes: [{menu: tongue}]}
`

// fleet is an installation whose nodes are real processes. Its service answers once released is closed.
type fleet struct {
	*rig.Rig
	setup    string
	calls    atomic.Int64
	released chan struct{}
	numbers  atomic.Int64
}

func newFleet(t testing.TB) *fleet { return newFleetOn(t, testenv.Database(t)) }

func newFleetOn(t testing.TB, databaseURL string) *fleet {
	f := &fleet{Rig: rig.OpenAt(t, databaseURL), released: make(chan struct{})}
	service := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		f.calls.Add(1)
		select {
		case <-f.released:
		case <-t.Context().Done():
		}
	}))
	t.Cleanup(service.Close)
	f.setup = fmt.Sprintf(shopSetup, service.URL)
	f.Apply(f.setup)
	return f
}

func (f *fleet) number() string { return strconv.FormatInt(254700000000+f.numbers.Add(1), 10) }

func (f *fleet) dial(g *simulator.Gateway) *rig.Call {
	f.T.Helper()
	return f.Dial(g, f.number(), "*123#").Shows("Welcome")
}

func (f *fleet) count(query string) (count int) {
	f.T.Helper()
	conn := f.SQL()
	defer conn.Close(context.Background())
	f.Must(conn.QueryRow(f.T.Context(), "SELECT count(*) FROM "+query).Scan(&count))
	return count
}

func (f *fleet) awaitCount(want int, query string) {
	f.T.Helper()
	testenv.Eventually(f.T, fmt.Sprint("there are ", want, " ", query), func() bool { return f.count(query) >= want })
	if got := f.count(query); got != want {
		f.T.Errorf("there are %d %s; want %d", got, query, want)
	}
}

func (f *fleet) awaitBinds(g *simulator.Gateway, binds int) {
	f.T.Helper()
	testenv.Eventually(f.T, fmt.Sprint(binds, " connections are bound"), func() bool { return g.Counts().Binds == binds })
}

// server is one node.
type server struct {
	*testenv.Process
	fleet  *fleet
	url    string
	client *http.Client
}

func (f *fleet) serve(name string, flags ...string) *server {
	f.T.Helper()
	return f.start(f.command(name, flags...))
}

func (f *fleet) command(name string, flags ...string) *exec.Cmd {
	f.T.Helper()
	cmd := testenv.Starhash(f.T, append([]string{"serve", "--listen", "127.0.0.1:0", "--node-name", name, "--drain", "0s"}, flags...)...)
	cmd.Env = append(cmd.Env, "STARHASH_SECRET_KEY="+rig.SecretKey, "STARHASH_DATABASE_URL="+f.DatabaseURL)
	return cmd
}

func (f *fleet) start(cmd *exec.Cmd) *server {
	f.T.Helper()
	jar, _ := cookiejar.New(nil)
	s := &server{Process: testenv.Start(f.T, cmd), fleet: f, client: &http.Client{Jar: jar}}
	s.url = s.WaitFor(`running at (\S+)`)[1]
	return s
}

func (s *server) get(path string) string {
	s.fleet.T.Helper()
	response, err := s.client.Get(s.url + path)
	s.fleet.Must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	s.fleet.Must(err)
	return string(body)
}

// metric returns a metric's first value, or -1.
func (s *server) metric(name string) float64 {
	s.fleet.T.Helper()
	match := regexp.MustCompile(`(?m)^` + name + `(?:\{.*\})? (\S+)$`).FindStringSubmatch(s.get("/metrics"))
	if match == nil {
		return -1
	}
	value, err := strconv.ParseFloat(match[1], 64)
	s.fleet.Must(err)
	return value
}

func (s *server) awaitMetric(name string, want float64) {
	s.fleet.T.Helper()
	testenv.Eventually(s.fleet.T, fmt.Sprint(name, " is ", want), func() bool { return s.metric(name) == want })
}

// awaitPage signs in as an operator, and waits for a page to say something.
func (s *server) awaitPage(path, text string) {
	f := s.fleet
	f.T.Helper()
	const email, password = "operator@example.com", "correct horse battery"
	if f.count("users") == 0 {
		f.Must(f.Admin.People.Add(f.T.Context(), auth.CommandLine, email, auth.Operator, password))
	}
	if !strings.Contains(s.get(path), "Sign out") {
		response, err := s.client.PostForm(s.url+"/sign-in", url.Values{"email": {email}, "password": {password}})
		f.Must(err)
		f.Must(response.Body.Close())
	}
	testenv.Eventually(f.T, path+" says "+text, func() bool { return strings.Contains(s.get(path), text) })
}

func (s *server) kill() {
	s.Signal(syscall.SIGKILL)
	s.Wait()
}

func (s *server) stop() {
	s.fleet.T.Helper()
	s.Signal(syscall.SIGTERM)
	if result := s.Wait(); result.Code != 0 {
		s.fleet.T.Fatalf("it stopped with %d:\n%s", result.Code, result.Stderr)
	}
}
