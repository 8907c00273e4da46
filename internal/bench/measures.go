package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/starhash/starhash/internal/load"
)

func speed(result *load.Result, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%8.0f screens a second, p50 %v, p99 %v",
		result.PerSecond(result.Screens), result.Latency.Quantile(0.5), result.Latency.Quantile(0.99)), nil
}

func (b *bench) responder(ctx context.Context) (string, error) {
	return speed(against(ctx, b.browse("smpp"), func(address string) (*exec.Cmd, error) {
		self, err := os.Executable()
		return exec.CommandContext(ctx, self, "-respond", address), err
	}, nil))
}

func (b *bench) peer(ctx context.Context) (string, error) {
	result, err := against(ctx, b.browse("smpp"), func(address string) (*exec.Cmd, error) {
		node := exec.CommandContext(ctx, "node", "internal/bench/testdata/peer.cjs", address, login, password)
		node.Env = append(os.Environ(), "NODE_PATH=internal/testenv/node/node_modules")
		return node, nil
	}, nil)
	if err == nil {
		b.peerRate = result.PerSecond(result.Screens)
	}
	return speed(result, err)
}

func (b *bench) screens(ctx context.Context, protocol string) (string, error) {
	return speed(b.starhash(ctx, b.browse(protocol), time.Minute, nil))
}

// latency presses keys at twice the peer's maximum, whether or not screens keep up.
func (b *bench) latency(ctx context.Context) (string, error) {
	plan := b.browse("smpp")
	plan.Rate, plan.Sessions = int(2*b.peerRate), 4096
	return speed(b.starhash(ctx, plan, time.Minute, nil))
}

func (b *bench) charges(ctx context.Context) (string, error) {
	plan := b.browse("ussdc")
	plan.Keys, plan.Expect = []string{"*123#", "1", "1", "1"}, []string{"Hello", "Pick a bundle", "Pay 1.50?", "Paid"}
	result, err := b.starhash(ctx, plan, time.Minute, nil)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%8.0f confirmed, durable charges a second", result.PerSecond(result.Charges)), nil
}

// memory holds sessions at their second screen until they time out.
func (b *bench) memory(ctx context.Context) (string, error) {
	const idle, settle = 90 * time.Second, 60 * time.Second
	plan := b.browse("smpp")
	plan.Keys, plan.Expect, plan.Sessions, plan.Hold, plan.Duration = plan.Keys[:2], plan.Expect[:2], b.held, true, idle
	var open, after int
	var failures [2]error
	_, err := b.starhash(ctx, plan, idle, func(pid int) {
		open, failures[0] = residentMB(ctx, pid)
		select {
		case <-ctx.Done():
		case <-time.After(idle + settle):
		}
		after, failures[1] = residentMB(ctx, pid)
	})
	return fmt.Sprintf("%8d MB with %d sessions open, %d MB a minute after they time out", open, b.held, after),
		errors.Join(err, failures[0], failures[1])
}

// large comes last, so it also runs on all the records of the measures before it.
func (b *bench) large(ctx context.Context) (string, error) {
	if err := b.install(ctx, 1000, 10_000); err != nil {
		return "", err
	}
	sessions, _, err := b.stored(ctx)
	if err != nil {
		return "", err
	}
	figure, err := b.screens(ctx, "smpp")
	return fmt.Sprintf("%s, with 10,000 codes, 1,000 menus and %d sessions stored", figure, sessions), err
}
