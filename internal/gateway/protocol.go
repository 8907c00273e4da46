// Package gateway owns the life of every link to an operator's gateway: it
// validates accounts, then dials, binds, keeps alive and reconnects. What is said
// on a link belongs to its subpackages.
package gateway

import (
	"slices"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/gateway/wire"
)

// The names of the protocols.
const (
	SMPP  = "smpp"
	USSDC = "ussdc"
)

type (
	// Setting describes one key of Account.Settings.
	Setting = setting.Setting
	// Dialect is a family of gateways that speak a protocol alike.
	Dialect = setting.Dialect
)

// Protocol describes one way to talk to gateways.
type Protocol struct {
	Name, Title string
	// Dialects has the default first.
	Dialects []Dialect
	// MaxLogin and MaxPassword are the lengths that its bind can carry.
	MaxLogin, MaxPassword int

	settings   []Setting
	conflicts  func(setting.Values) map[string]string
	newAdapter func(wire.Options) wire.Adapter
}

var protocols = []Protocol{
	{
		Name: SMPP, Title: "SMPP+", Dialects: smpp.Dialects, MaxLogin: smpp.MaxLogin, MaxPassword: smpp.MaxPassword,
		settings: smpp.Settings, conflicts: smpp.Conflicts, newAdapter: smpp.NewLink,
	},
	{
		Name: USSDC, Title: "Huawei USSDC", Dialects: ussdc.Dialects, MaxLogin: ussdc.MaxLogin, MaxPassword: ussdc.MaxPassword,
		settings: ussdc.Settings, newAdapter: ussdc.NewLink,
	},
}

// Protocols lists the protocols.
func Protocols() []Protocol { return slices.Clone(protocols) }

// Settings lists what an account may set, with the dialect's defaults. An empty
// dialect means the default one; an unknown protocol or dialect has no settings.
func Settings(protocol, dialect string) []Setting {
	p, _ := findProtocol(protocol)
	d, ok := p.dialect(dialect)
	if !ok {
		return nil
	}
	return d.Apply(p.settings)
}

func findProtocol(name string) (Protocol, bool) {
	for _, p := range protocols {
		if p.Name == name {
			return p, true
		}
	}
	return Protocol{}, false
}

func (p Protocol) dialect(name string) (Dialect, bool) {
	for _, d := range p.Dialects {
		if d.Name == name || name == "" {
			return d, true
		}
	}
	return Dialect{}, false
}
