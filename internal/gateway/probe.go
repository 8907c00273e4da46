package gateway

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// probeLimit bounds each attempt of a probe, as a person is waiting for it.
const probeLimit = 4 * time.Second

// ProbeResult is the outcome of testing an account.
type ProbeResult struct {
	// OK says that the account binds as it is.
	OK bool `json:"ok"`
	// Words says what happened, and what to do about it.
	Words string `json:"words"`
	// ByteOrder is the order in which a USSDC gateway answered, if it did.
	ByteOrder string        `json:"byte_order,omitempty"`
	RoundTrip time.Duration `json:"round_trip"`
}

// Probe binds once to an account's first address and unbinds. A dial that the
// gateway sends in that moment is released.
func Probe(ctx context.Context, account Account) ProbeResult {
	if faults := account.Validate(); len(faults) > 0 {
		return ProbeResult{Words: faults[0].Error()}
	}
	result, err := probeOnce(ctx, account)
	var mismatch wire.MismatchError
	if account.Protocol != USSDC || !errors.Is(err, errNoBindAnswer) && !errors.As(err, &mismatch) {
		return result
	}
	other := otherOrder[account.Values()["byte_order"]]
	settings := map[string]string{}
	maps.Copy(settings, account.Settings)
	settings["byte_order"], account.Settings = other, settings
	second, _ := probeOnce(ctx, account)
	if second.ByteOrder == "" {
		if errors.Is(err, errNoBindAnswer) {
			result.Words = errNoBindAnswer.Error() + " in either byte order: check the port and TLS, and that the network allows our address"
		}
		return result
	}
	second.OK, second.Words = false, fmt.Sprintf("this gateway is %s-endian: set “Byte order” (byte_order) to %[1]s. With that, %s", other, second.Words)
	return second
}

func probeOnce(ctx context.Context, account Account) (ProbeResult, error) {
	values := account.Values()
	values["bind_timeout"] = min(values.Duration("bind_timeout"), probeLimit).String()
	adapter := account.adapter(releaser{}, new(wire.Tap))
	binds := 1
	if values["bind"] == "pair" {
		binds = 2
	}
	var result ProbeResult
	for slot := range binds {
		b, err := openBind(ctx, account, values, account.Address, adapter, slot)
		if err != nil {
			state, words := explain(err)
			if result = (ProbeResult{Words: words}); state == Refused {
				result.ByteOrder = values["byte_order"]
			}
			return result, err
		}
		defer b.close(ctx, probeLimit)
		result = ProbeResult{OK: true, Words: "the gateway accepted the bind", ByteOrder: values["byte_order"], RoundTrip: b.roundTrip}
	}
	return result, nil
}

type releaser struct{}

func (releaser) Handle(link ussd.Link, event ussd.Event) {
	if event.Kind == ussd.Begin {
		// If this fails, the gateway ends the session when we unbind.
		_ = link.Send(event.Dialogue, ussd.Reply{Kind: ussd.Release})
	}
}
