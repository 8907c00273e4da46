// Package site serves a rig's pages inside a test, and signs people in to them.
package site

import (
	"errors"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/node/demo"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web"
	"github.com/starhash/starhash/web/page"
)

// Password is everyone's.
const Password = "correct horse battery"

// Site is a rig with its pages.
type Site struct {
	*rig.Rig
	App    *page.App
	Router chi.Router
	URL    string
}

// New serves an empty installation.
func New(t testing.TB) *Site { return serve(rig.New(t), nil) }

// On serves the installation in a database of the test's choosing.
func On(t testing.TB, databaseURL string) *Site {
	t.Helper()
	r := rig.OpenAt(t, databaseURL)
	r.Start()
	return serve(r, nil)
}

// NewDemo serves what `serve --demo` does, with its gateways bound.
func NewDemo(t testing.TB) *Site {
	t.Helper()
	r := rig.New(t)
	d, err := demo.Start(t.Context(), r.Store, r.Admin, r.USSDURL())
	r.Must(err)
	t.Cleanup(d.Close)
	r.Reload()
	for _, g := range d.Gateways {
		r.WaitBound(g.Name, g.Gateway)
	}
	return serve(r, d)
}

func serve(r *rig.Rig, d *demo.Demo) *Site {
	s := &Site{Rig: r, App: &page.App{Admin: r.Admin, Node: r.Node, Demo: d, Log: r.Log}}
	s.Router = web.Router(s.App)
	server := httptest.NewServer(s.Router)
	r.T.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Person returns the email address of someone with a role, adding them the first time.
func (s *Site) Person(role auth.Role) string {
	s.T.Helper()
	email := string(role) + "@example.com"
	_, err := s.Store.People.UserByEmail(s.T.Context(), email)
	if errors.Is(err, store.ErrNotFound) {
		err = s.Admin.People.Add(s.T.Context(), auth.CommandLine, email, role, Password)
	}
	s.Must(err)
	return email
}

// Browser opens Chromium and signs in with a role.
func (s *Site) Browser(role auth.Role) *browser.Page {
	s.T.Helper()
	p := browser.New(s.T, s.URL)
	p.Open("/sign-in")
	p.Fill("Email", s.Person(role))
	p.Fill("Password", Password)
	p.Click("Sign in")
	p.WaitText("Sign out")
	return p
}

// Client makes requests with its own cookies, and follows no redirect.
type Client struct {
	site *Site
	http *http.Client
}

// Response is a whole answer.
type Response struct {
	Status int
	Header http.Header
	Body   string
}

// Client signs in with a role. With an empty one it is a stranger.
func (s *Site) Client(role auth.Role) *Client {
	s.T.Helper()
	jar, err := cookiejar.New(nil)
	s.Must(err)
	c := &Client{s, &http.Client{Jar: jar, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}}
	if role != "" {
		answer := c.Post("/sign-in", url.Values{"email": {s.Person(role)}, "password": {Password}})
		if answer.Status != http.StatusSeeOther {
			s.T.Fatalf("signing in as %s: status %d", role, answer.Status)
		}
	}
	return c
}

// Get asks for a path.
func (c *Client) Get(path string) Response {
	c.site.T.Helper()
	return c.Do(http.MethodGet, path, "")
}

// Post sends a form.
func (c *Client) Post(path string, form url.Values) Response {
	c.site.T.Helper()
	return c.Do(http.MethodPost, path, form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
}

// Do makes any request. Headers alternates names and values.
func (c *Client) Do(method, path, body string, headers ...string) Response {
	c.site.T.Helper()
	request, err := http.NewRequestWithContext(c.site.T.Context(), method, c.site.URL+path, strings.NewReader(body))
	c.site.Must(err)
	for i := 0; i+1 < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := c.http.Do(request)
	c.site.Must(err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	c.site.Must(err)
	return Response{response.StatusCode, response.Header, string(content)}
}
