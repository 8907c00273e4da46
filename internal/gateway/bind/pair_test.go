package bind

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway/protocol"
)

type twoPairs struct{ Adapter }

func (twoPairs) Roles() []string {
	return []string{"transmitter", "receiver", "transmitter", "receiver"}
}

func TestTheHalvesOfAPairBindAgainTogether(t *testing.T) {
	// The connector is never run, so it dials nothing.
	connections := NewConnector(protocol.Options{Log: slog.New(slog.DiscardHandler)}, twoPairs{}).connections
	for first, second := range []int{1, 0, 3, 2} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
		woken := make(chan bool, 1)
		go func() {
			woken <- connections[second].backOff(ctx, time.Hour)
			cancel()
		}()
		for connections[first].backOff(ctx, time.Millisecond) {
		}
		if !<-woken {
			t.Fatalf("connection %d went on waiting when connection %d bound again", second, first)
		}
	}
}
