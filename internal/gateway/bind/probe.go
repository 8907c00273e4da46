package bind

import (
	"context"
	"maps"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
)

// probeLimit bounds each attempt of a probe, as a person is waiting for it.
const probeLimit = 4 * time.Second

// Probe binds once to an account's first address and unbinds. The error is why it could not.
func Probe(ctx context.Context, options protocol.Options, adapter Adapter) (protocol.ProbeResult, error) {
	options.Values = maps.Clone(options.Values)
	options.Values["bind_timeout"] = min(options.Values.Duration("bind_timeout"), probeLimit).String()
	binds := 1
	if adapter.Roles()[0] == protocol.Transmitter {
		binds = 2
	}
	result := protocol.ProbeResult{OK: true, Words: "the gateway accepted the bind"}
	for slot := range binds {
		b, err := openBind(ctx, options.Values, options.Address, adapter, slot)
		if err != nil {
			_, words := explain(err)
			return protocol.ProbeResult{Words: words}, err
		}
		defer b.close(ctx, probeLimit)
		result.RoundTrip = b.roundTrip
	}
	return result, nil
}
