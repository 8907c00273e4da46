package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/simulator/load"
)

const (
	secret = "the-secret-of-the-benchmark"
	// startUp is how long a program may take to listen.
	startUp = time.Minute
)

// call waits until a program listens on address, and carries out a plan on it.
func call(ctx context.Context, address string, plan load.Plan, held func()) (*load.Result, error) {
	for began := time.Now(); ; time.Sleep(20 * time.Millisecond) {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
		if err == nil {
			_ = conn.Close()
			return load.Call(ctx, "http://"+address+aggregator.Path("net", secret), plan, held)
		}
		if ctx.Err() != nil || time.Since(began) > startUp {
			return nil, err
		}
	}
}

// respondOverHTTP answers with fixed screens and keeps nothing: the most that Go's server and the load generator allow.
func respondOverHTTP(address string) error {
	replies := map[string][]byte{
		"":    append([]byte("CON "), fixedScreens["*123#"]...),
		"1":   append([]byte("CON "), fixedScreens["1"]...),
		"1*2": append([]byte("END "), fixedScreens["2"]...),
	}
	return http.ListenAndServe(address, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/plain")
		// The load generator reports a reply that does not arrive.
		_, _ = w.Write(replies[r.PostFormValue("text")])
	}))
}

func (b *bench) httpResponder(ctx context.Context) (string, error) {
	return speed(runAgainst(ctx, b.browse(gateway.HTTP), func(address string) (*exec.Cmd, error) {
		self, err := os.Executable()
		return exec.CommandContext(ctx, self, "-respond-http", address), err
	}, nil))
}

func (b *bench) httpPeer(ctx context.Context) (string, error) {
	result, err := runPeer(ctx, b.browse(gateway.HTTP), "http.cjs", "")
	if err == nil {
		b.httpPeerRate = result.ScreenRate()
	}
	return speed(result, err)
}

func (b *bench) http(ctx context.Context) (string, error) {
	rate, figure, err := b.screens(ctx, b.browse(gateway.HTTP))
	if b.httpPeerRate > 0 {
		figure += fmt.Sprintf(", %.1f times the peer", rate/b.httpPeerRate)
	}
	return figure, err
}
