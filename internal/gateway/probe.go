package gateway

import (
	"context"
	"log/slog"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// ProbeResult is the outcome of testing an account.
type ProbeResult = protocol.ProbeResult

// Probe tests an account as its protocol does. A dial that the gateway sends meanwhile is released.
func Probe(ctx context.Context, account Account) ProbeResult {
	if faults := account.Validate(); len(faults) > 0 {
		return ProbeResult{Words: faults[0].Error()}
	}
	p, _ := FindProtocol(account.Protocol)
	return p.Probe(ctx, account.options(releaser{}, new(wire.Tap), slog.New(slog.DiscardHandler)))
}

type releaser struct{}

func (releaser) Handle(link ussd.Link, event ussd.Event) {
	if event.Kind == ussd.Begin {
		// If this fails, the gateway ends the session when the probe ends.
		_ = link.Send(event.Dialogue, ussd.Reply{Kind: ussd.Release})
	}
}
