// Package remote says where an HTTP request comes from, when proxies may stand between.
package remote

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Address returns the sender's address. X-Forwarded-For is believed only as far as
// this machine and private networks, where proxies stand, passed it on.
func Address(r *http.Request) netip.Addr {
	address := parse(r.RemoteAddr)
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		earlier := parse(strings.TrimSpace(hop))
		if proxy := address.IsLoopback() || address.IsPrivate(); !proxy || !earlier.IsValid() {
			break
		}
		address = earlier
	}
	return address
}

// Network returns an IPv4 address, or an IPv6 address's /64, since one machine commands all of that.
func Network(address netip.Addr) string {
	if address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

// parse reads an address with or without a port. A bad one is the zero Addr.
func parse(text string) netip.Addr {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr().Unmap().WithZone("")
	}
	address, _ := netip.ParseAddr(text)
	return address.Unmap().WithZone("")
}
