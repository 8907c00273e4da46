// Package gateway owns accounts: it validates them, and keeps a link open for each.
// How a link reaches its gateway, and what is said on it, belongs to the account's protocol.
package gateway

import (
	"slices"

	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
)

// protocols registers every protocol.
var protocols = []Protocol{
	smpp.Protocol,
	ussdc.Protocol,
	aggregator.Protocol,
}

// The names of the protocols.
const (
	SMPP  = smpp.Name
	USSDC = ussdc.Name
	HTTP  = aggregator.Name
)

type (
	// Protocol describes one way to talk to gateways.
	Protocol = protocol.Protocol
	// PreviousPassword is a replaced password that still works for a time.
	PreviousPassword = protocol.PreviousPassword
	// Setting describes one key of Account.Settings.
	Setting = setting.Setting
)

// Protocols lists the protocols.
func Protocols() []Protocol { return slices.Clone(protocols) }

// FindProtocol returns the protocol with a name.
func FindProtocol(name string) (Protocol, bool) {
	for _, p := range protocols {
		if p.Name == name {
			return p, true
		}
	}
	return Protocol{}, false
}

// Settings lists what an account may set, with the dialect's defaults. An empty
// dialect means the default one; an unknown protocol or dialect has no settings.
func Settings(protocol, dialect string) []Setting {
	p, _ := FindProtocol(protocol)
	d, ok := findDialect(p, dialect)
	if !ok {
		return nil
	}
	return d.Apply(p.Settings)
}

func findDialect(p Protocol, name string) (setting.Dialect, bool) {
	for _, d := range p.Dialects {
		if d.Name == name || name == "" {
			return d, true
		}
	}
	return setting.Dialect{}, false
}
