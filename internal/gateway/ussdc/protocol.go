// Package ussdc speaks Huawei's USSDC protocol: a codec for both widths and byte
// orders, and an adapter to the vocabulary of package ussd.
package ussdc

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// Name is the protocol's name in an account.
const Name = "ussdc"

const title = "Huawei USSDC"

// Protocol describes Huawei USSDC to package gateway.
var Protocol = protocol.Protocol{
	Name:     Name,
	Title:    title,
	Dialects: Dialects,
	Fields:   bind.Fields(title, MaxLogin, MaxPassword),
	Settings: Settings,
	Limits:   func(dialect string, values setting.Values) ussd.Limits { return NewRules(dialect, values).Limits },
	Open: func(options protocol.Options) (ussd.Link, protocol.Connector) {
		link := NewLink(options)
		return link, bind.NewConnector(options, link)
	},
	Probe: probe,
}

// probe tries the account's byte order, and then the other if the gateway did not understand the first.
func probe(ctx context.Context, options protocol.Options) protocol.ProbeResult {
	first, err := probeOnce(ctx, options)
	silent := errors.Is(err, bind.ErrNoAnswer)
	if !silent && !errors.As(err, new(bind.MismatchError)) {
		return first
	}
	other := NewRules(options.Dialect, options.Values).otherByteOrder()
	options.Values = maps.Clone(options.Values)
	options.Values["byte_order"] = other
	second, _ := probeOnce(ctx, options)
	if second.ByteOrder != "" {
		second.OK = false
		second.Words = fmt.Sprintf("this gateway is %s-endian: set “Byte order” (byte_order) to %[1]s. With that, %s", other, second.Words)
		return second
	}
	if silent {
		first.Words = bind.ErrNoAnswer.Error() + " in either byte order: check the port and TLS, and that the network allows our address"
	}
	return first
}

// probeOnce sets ByteOrder if the gateway understood the bind, even to refuse it.
func probeOnce(ctx context.Context, options protocol.Options) (protocol.ProbeResult, error) {
	result, err := bind.Probe(ctx, options, NewLink(options))
	if err == nil || errors.As(err, new(bind.RefusedError)) {
		result.ByteOrder = options.Values["byte_order"]
	}
	return result, err
}
