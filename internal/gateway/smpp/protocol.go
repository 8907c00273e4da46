// Package smpp speaks SMPP 3.4 to a USSD gateway: a codec, the dialects as
// presets, and an adapter to the vocabulary of package ussd.
package smpp

import (
	"context"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// Name is the protocol's name in an account.
const Name = "smpp"

const title = "SMPP+"

// Protocol describes SMPP+ to package gateway.
var Protocol = protocol.Protocol{
	Name:      Name,
	Title:     title,
	Dialects:  Dialects,
	Fields:    bind.Fields(title, MaxLogin, MaxPassword),
	Settings:  Settings,
	Conflicts: Conflicts,
	Limits:    func(_ string, values setting.Values) ussd.Limits { return NewRules(values).Limits },
	Open: func(options protocol.Options) (ussd.Link, protocol.Connector) {
		link := NewLink(options)
		return link, bind.NewConnector(options, link)
	},
	Probe: func(ctx context.Context, options protocol.Options) protocol.ProbeResult {
		result, _ := bind.Probe(ctx, options, NewLink(options))
		return result
	},
}
