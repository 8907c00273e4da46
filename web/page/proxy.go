package page

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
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

// Network returns where a request comes from: an IPv4 address, or an IPv6 /64,
// since one machine commands all of that. X-Forwarded-For is believed only as
// far as this machine and private networks, where proxies stand, passed it on.
func (r *Request) Network() string {
	address := parseAddress(r.RemoteAddr)
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		earlier := parseAddress(strings.TrimSpace(hop))
		if proxy := address.IsLoopback() || address.IsPrivate(); !proxy || !earlier.IsValid() {
			break
		}
		address = earlier
	}
	if address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

// parseAddress reads an address with or without a port. A bad one is the zero Addr.
func parseAddress(text string) netip.Addr {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr().Unmap()
	}
	address, _ := netip.ParseAddr(text)
	return address.Unmap()
}
