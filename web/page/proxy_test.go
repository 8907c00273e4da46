package page_test

import (
	"net/http"
	"testing"

	"github.com/starhash/starhash/web/page"
)

func TestOnlyProxiesAreBelievedAboutTheClient(t *testing.T) {
	for _, c := range []struct{ peer, forwarded, want string }{
		{"203.0.113.1:5", "198.51.100.1", "203.0.113.1"},
		{"127.0.0.1:5", "", "127.0.0.1"},
		{"127.0.0.1:5", "198.51.100.1, 203.0.113.1", "203.0.113.1"},
		{"[::1]:5", "203.0.113.1:4711, 10.0.0.2", "203.0.113.1"},
		{"10.0.0.1:5", "2001:db8::1", "2001:db8::/64"},
		{"10.0.0.1:5", "unknown", "10.0.0.1"},
	} {
		r := page.Request{Request: &http.Request{RemoteAddr: c.peer, Header: http.Header{"X-Forwarded-For": {c.forwarded}}}}
		if got := r.Network(); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
