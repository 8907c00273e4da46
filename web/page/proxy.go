package page

import (
	"net/http"
	"strings"

	"github.com/starhash/starhash/internal/lib/remote"
)

// Secure reports whether the browser reached us, or the proxy before us, over TLS.
// Whoever lies about it only loses their own cookies.
func (r *Request) Secure() bool {
	first, _, _ := strings.Cut(r.Header.Get("X-Forwarded-Proto"), ",")
	return r.TLS != nil || strings.EqualFold(strings.TrimSpace(first), "https") ||
		strings.HasPrefix(r.Header.Get("Origin"), "https://")
}

// Link returns the whole address of a path, as the person who asks reaches Starhash.
func (r *Request) Link(path string) string {
	// A form's Origin has passed the check for cross-site requests, and no proxy rewrites it.
	if origin := r.Header.Get("Origin"); r.Method == http.MethodPost && strings.HasPrefix(origin, "http") {
		return origin + path
	}
	if r.Secure() {
		return "https://" + r.Host + path
	}
	return "http://" + r.Host + path
}

// Network returns where a request comes from, as far as wrong passwords are counted together.
func (r *Request) Network() string { return remote.Network(remote.Address(r.Request)) }
