package backend_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

func clientOf(t *testing.T, s backend.Service) *backend.Client {
	t.Helper()
	if s.Name = "shop"; s.Timeout == 0 {
		s.Timeout = backend.MaxTimeout
	}
	client, err := backend.NewClient(s)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(client.Close)
	return client
}

func serve(t *testing.T, s backend.Service, handler http.HandlerFunc) *backend.Client {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	s.URL = server.URL + "/api/"
	return clientOf(t, s)
}

func TestTheRequestIsWhatTheMenuAskedFor(t *testing.T) {
	client := serve(t, backend.Service{Headers: map[string]string{"X-Key": "k"}}, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintln(w, r.Method, r.RequestURI, r.Header.Get("X-Key"), r.Header.Get("Content-Type"), r.ContentLength, string(body))
	})
	input, err := client.Call(t.Context(), &dialog.Call{
		Method: "PUT", Path: "/café list/a%2Fb", Query: url.Values{"q": {"x&y"}},
		Body: []byte("{}"), ContentType: "application/json", Changes: true, WantsReply: true,
	})
	if want := "PUT /api/caf%C3%A9%20list/a%2Fb?q=x%26y k application/json 2 {}"; err != nil || input.Reply != want || !input.OK || input.Status != 200 {
		t.Errorf("got %+v, %v", input, err)
	}
}

func TestAStoredContentTypeDoesNotMislabelABody(t *testing.T) {
	const stored = "application/json; charset=UTF-8"
	client := serve(t, backend.Service{Headers: map[string]string{"Content-Type": stored}}, func(w http.ResponseWriter, r *http.Request) {
		_, _ = fmt.Fprint(w, r.Header.Get("Content-Type"))
	})
	const form = "application/x-www-form-urlencoded"
	for own, want := range map[string]string{"application/json": stored, "text/xml": "text/xml", form: form} {
		input, err := client.Call(t.Context(), &dialog.Call{Method: "POST", Body: []byte("x"), ContentType: own, WantsReply: true})
		if err != nil || input.Reply != want {
			t.Errorf("a body of %s is labelled %v, %v", own, input.Reply, err)
		}
	}
}

func TestReplies(t *testing.T) {
	for _, c := range []struct {
		status                  int
		contentType, body, want string
	}{
		{200, "text/html", "\uFEFF" + `{"total": 1.50}`, `{"total":1.50}`},
		{200, "text/plain; charset=ISO-8859-1", "caf\xe9", "café"},
		{204, "", "", ""},
		{200, "text/html; charset=utf-8", "OK 17", "OK 17"},
		{200, "text/html", `Warning {"a": 1}`, "GET /pins/****: the reply is neither JSON nor plain text"},
		{200, "application/json", "hush", "GET /pins/****: the reply is neither JSON nor plain text"},
		{200, "text/html", "<h1>hush</h1>", "GET /pins/****: the reply is neither JSON nor plain text"},
		{200, "application/json", `{"a": 1} hush`, "GET /pins/****: the reply is neither JSON nor plain text"},
		{200, "text/plain", strings.Repeat("x", backend.MaxReply+1), "GET /pins/****: the reply is larger than 64 KB"},
		{401, "text/plain", "hush", "GET /pins/****: the service answered 401 Unauthorized"},
		{307, "", "", "GET /pins/****: the service answered 307, a redirect, which is not followed"},
	} {
		var requests atomic.Int32
		client := serve(t, backend.Service{}, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.Header().Set("Content-Type", c.contentType)
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		})
		input, err := client.Call(t.Context(), &dialog.Call{Method: "GET", Path: "/pins/hush", PublicPath: "/pins/****", WantsReply: true})
		got := formula.Text(input.Reply)
		if err != nil {
			got = err.Error()
		}
		if got != c.want || input.OK != (err == nil) || input.Status != c.status || requests.Load() != 1 {
			t.Errorf("got %q from %d requests, want %q", got, requests.Load(), c.want)
		}
	}
}

func TestNoPathLeavesTheAddress(t *testing.T) {
	client := serve(t, backend.Service{}, func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was requested", r.RequestURI) })
	for _, path := range []string{"/../x", "/a/%2e%2e/%2e%2e/x", "/..%2Fx", "/%252e%252e/x", "/..;/x", "/..%5Cx", "//x", "x", "/a?b", "/a#b", "/a%0D%0Ab", "/%"} {
		if input, err := client.Call(t.Context(), &dialog.Call{Method: "GET", Path: path}); input.OK || err == nil {
			t.Errorf("%s was allowed", path)
		}
	}
}

func TestACallThatChangesSomethingIsSentOnce(t *testing.T) {
	for _, headers := range []map[string]string{nil, {"Idempotency-Key": "k"}} {
		for _, call := range []dialog.Call{{Method: "GET"}, {Method: "DELETE"}, {Method: "POST"}, {Method: "POST", Body: []byte("{}")}} {
			var dropped atomic.Int32
			client := serve(t, backend.Service{Headers: headers}, func(_ http.ResponseWriter, r *http.Request) {
				if r.URL.Path == "/api/drop" {
					dropped.Add(1)
					panic(http.ErrAbortHandler)
				}
			})
			// net/http sends again only on a connection that has been used.
			if _, err := client.Call(t.Context(), &dialog.Call{Method: "GET"}); err != nil {
				t.Fatal(err)
			}
			call.Path, call.Changes = "/drop", true
			if _, err := client.Call(t.Context(), &call); err == nil || dropped.Load() != 1 {
				t.Errorf("%s with %v was sent %d times: %v", call.Method, headers, dropped.Load(), err)
			}
		}
	}
}

func TestASlowServiceIsBounded(t *testing.T) {
	arrived := make(chan bool, 2)
	hang := func(_ http.ResponseWriter, r *http.Request) {
		arrived <- true
		<-r.Context().Done()
	}
	call := &dialog.Call{Method: "GET", Query: url.Values{"pin": {"hush"}}}
	client := serve(t, backend.Service{MaxConcurrent: 1}, hang)
	ctx, cancel := context.WithCancel(t.Context())
	first := make(chan error)
	go func() {
		_, err := client.Call(ctx, call)
		first <- err
	}()
	<-arrived
	if _, err := client.Call(ctx, call); !errors.Is(err, backend.ErrBusy) {
		t.Errorf("a second call gave %v", err)
	}
	if cancel(); fmt.Sprint(<-first) != "GET /: the call was given up" {
		t.Error("the first call outlived its context")
	}
	if _, err := serve(t, backend.Service{Timeout: time.Millisecond}, hang).Call(t.Context(), call); fmt.Sprint(err) != "GET /: the service did not answer in time" {
		t.Errorf("got %v", err)
	}
}

func TestAnUntrustedCertificateIsRefused(t *testing.T) {
	server := httptest.NewTLSServer(http.NotFoundHandler())
	defer server.Close()
	if _, err := clientOf(t, backend.Service{URL: server.URL}).Call(t.Context(), &dialog.Call{Method: "GET"}); !strings.Contains(fmt.Sprint(err), "not trusted") {
		t.Errorf("got %v", err)
	}
}

func TestValidate(t *testing.T) {
	const address = "http://127.0.0.1:9000"
	for _, c := range []struct {
		field string
		backend.Service
	}{
		{"name", backend.Service{URL: address}},
		{"url", backend.Service{Name: "a", URL: "127.0.0.1:9000"}},
		{"url", backend.Service{Name: "a", URL: "http://me:hush@127.0.0.1"}},
		{"url", backend.Service{Name: "a", URL: address + "?key=hush"}},
		{"timeout", backend.Service{Name: "a", URL: address, Timeout: time.Hour}},
		{"headers", backend.Service{Name: "a", URL: address, Headers: map[string]string{"X-Key": "hush\n"}}},
	} {
		var fields invalid.Fields
		if err := c.Validate(); !errors.As(err, &fields) || len(fields) != 1 || fields.For(c.field) == "" || strings.Contains(err.Error(), "hush") {
			t.Errorf("%+v: got %v", c.Service, err)
		}
	}
}
