package gateway

import (
	"context"
	"log/slog"
	"testing"
	"time"
)

func TestTheHalvesOfAPairBindAgainTogether(t *testing.T) {
	account := Account{
		Name: "north", Protocol: SMPP, Address: "127.0.0.1:2775", Login: "app", Password: "secret",
		Settings: map[string]string{"bind": "pair", "connections": "2"},
	}
	// The link is never run, so it dials nothing.
	connections := newLink(&Pool{log: slog.New(slog.DiscardHandler)}, account, false).connections
	for first, second := range []int{1, 0, 3, 2} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
		woken := make(chan bool, 1)
		go func() {
			woken <- connections[second].rest(ctx, time.Hour)
			cancel()
		}()
		for connections[first].rest(ctx, time.Millisecond) {
		}
		if !<-woken {
			t.Fatalf("connection %d went on waiting when connection %d bound again", second, first)
		}
	}
}
