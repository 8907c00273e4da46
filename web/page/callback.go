package page

import (
	"net"
	"net/url"

	"github.com/starhash/starhash/internal/gateway/aggregator"
)

// Callback returns the address that an aggregator calls for an HTTP account.
func (r *Request) Callback(account, secret string) string {
	path := aggregator.Path(account, secret)
	switch {
	case r.USSDURL != "":
		return r.USSDURL + path
	case r.USSDListen == "":
		return r.Link(path)
	}
	host, port, _ := net.SplitHostPort(r.USSDListen)
	if net.ParseIP(host).IsUnspecified() {
		// It listens everywhere, so also on the host that the pages were reached by.
		host = (&url.URL{Host: r.Host}).Hostname()
	}
	return "http://" + net.JoinHostPort(host, port) + path
}
