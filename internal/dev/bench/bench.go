package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator/load"
	"github.com/starhash/starhash/internal/store/localdb"
)

// warmUp lets each contender open its connections and compile its code.
const warmUp = 2 * time.Second

// browsing is the sessions in flight when screens a second are measured.
const browsing = 256

type bench struct {
	duration time.Duration
	held     int
	// codes is the size of the larger table of codes, and imported has a figure for each that has been imported.
	codes    int
	imported map[int]string
	// peerRate and ownRate are the most screens a second, which set the fixed rates.
	peerRate, ownRate float64
	// offersPeerRate and httpPeerRate are 0 until they are measured.
	offersPeerRate, httpPeerRate float64

	dir, databaseURL, shopURL string
}

func (b *bench) run(ctx context.Context, only *regexp.Regexp) (err error) {
	if b.dir, err = os.MkdirTemp("", "starhash-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	database, err := localdb.Start(ctx, b.dir, slog.New(slog.DiscardHandler))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, database.Stop()) }()
	b.databaseURL = database.URL()
	if err := b.install(ctx, 1, 1); err != nil {
		return err
	}
	shopURL, stopShop, err := startShop(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stopShop()) }()
	b.shopURL = shopURL

	fmt.Printf("%d cores, %s/%s, %v a run\n", runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, b.duration)
	for _, measure := range []struct {
		name string
		take func(context.Context) (string, error)
	}{
		{"offers-node", b.offersPeer},
		{"offers", b.offers},
		{"isolation", b.isolation},
		{"responder", b.responder},
		{"peer", b.peer},
		{"smpp", b.smpp},
		{"ussdc", b.ussdc},
		{"http-bare", b.httpResponder},
		{"http-node", b.httpPeer},
		{"http", b.http},
		{"resuming", b.resuming},
		{"latency", b.latency},
		{"charges", b.charges},
		{"overload", b.overload},
		{"memory", b.memory},
		{"tables-cascade", b.cascade},
		{"tables-votes", b.votes},
		{"tables-import", b.imports},
		{"tables-codes", b.findAndClaim},
		{"large", b.large},
	} {
		if only.MatchString(measure.name) {
			stolen := watchSteal()
			figure, err := measure.take(ctx)
			if err != nil {
				return fmt.Errorf("%s: %w", measure.name, err)
			}
			fmt.Printf("%-14s %s%s\n", measure.name, figure, stolen())
		}
	}
	return nil
}

// browse is the load that every contender gets: three screens and no charge.
func (b *bench) browse(protocol string) load.Plan {
	return load.Plan{
		Protocol: protocol, Login: login, Password: password,
		Keys: []string{"*123#", "1", "2"}, Expect: []string{"Hello\n1. Get data", "Pick a bundle\n1. One day", "One day is 1.50"},
		Sessions: browsing, Duration: b.duration, WarmUp: warmUp, FirstNumber: 254_700_000_000, Numbers: 10_000_000,
	}
}

// runAgainst runs a plan on a program that binds to the address it is given, or for HTTP
// listens on it. held gets the program's process id when the plan is done.
func runAgainst(ctx context.Context, plan load.Plan, program func(address string) (*exec.Cmd, error), held func(pid int)) (*load.Result, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	if plan.Protocol == gateway.HTTP {
		// The listener has only found a free port.
		_ = listener.Close()
	}
	command, err := program(listener.Addr().String())
	if err != nil {
		return nil, err
	}
	stop, err := start(command)
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, plan.Duration+10*time.Minute)
	defer cancel()
	result, err := carryOut(limited, listener, plan, func() {
		if held != nil {
			held(command.Process.Pid)
		}
	})
	if err = errors.Join(err, stop()); err != nil {
		return nil, err
	}
	served := *result
	if plan.Sessions == overloadSessions || plan.Sessions == browsing && plan.Rate == 0 {
		// These plans saturate the program, so turned-away dials are reported in the figure, not as an error.
		served.Busy = 0
	}
	return result, served.Err()
}

func carryOut(ctx context.Context, listener net.Listener, plan load.Plan, held func()) (*load.Result, error) {
	if plan.Protocol == gateway.HTTP {
		return call(ctx, listener.Addr().String(), plan, held)
	}
	defer listener.Close()
	return load.Run(ctx, listener, plan, held)
}

// starhash runs a plan on the real program, and requires a record of every session and charge.
func (b *bench) starhash(ctx context.Context, plan load.Plan, idle time.Duration, held func(pid int)) (*load.Result, error) {
	sessionsBefore, chargesBefore, err := b.stored(ctx)
	if err != nil {
		return nil, err
	}
	result, err := runAgainst(ctx, plan, func(address string) (*exec.Cmd, error) {
		serve := []string{"serve", "--listen", "127.0.0.1:0", "--drain", "0s"}
		if plan.Protocol == gateway.HTTP {
			err := b.apply(ctx, fmt.Sprintf("accounts: [{name: net, protocol: http, password: %s, idle_timeout: %s}]", secret, idle))
			return b.command(ctx, append(serve, "--ussd-listen", address)...), err
		}
		const account = "accounts: [{name: net, protocol: %s, address: '%s', login: %s, password: %s, idle_timeout: %s}]"
		err := b.apply(ctx, fmt.Sprintf(account, plan.Protocol, address, login, password, idle))
		return b.command(ctx, serve...), err
	}, held)
	if err != nil {
		return nil, err
	}
	sessions, charges, err := b.stored(ctx)
	sessions, charges = sessions-sessionsBefore, charges-chargesBefore
	if err == nil && (sessions != result.Completed || charges != result.Charges) {
		err = fmt.Errorf("%d of %d sessions and %d of %d charges were stored", sessions, result.Completed, charges, result.Charges)
	}
	return result, err
}
