package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/simulator/load"
)

func speed(result *load.Result, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return speedOf(result.ScreenRate(), result), nil
}

func speedOf(rate float64, result *load.Result) string {
	figure := fmt.Sprintf("%8.0f screens a second, p50 %v, p99 %v", rate, result.Latency.Quantile(0.5), result.Latency.Quantile(0.99))
	if result.Busy > 0 {
		figure += fmt.Sprintf(", and %d dials turned away", result.Busy)
	}
	return figure
}

func (b *bench) responder(ctx context.Context) (string, error) {
	return speed(runAgainst(ctx, b.browse("smpp"), func(address string) (*exec.Cmd, error) {
		self, err := os.Executable()
		return exec.CommandContext(ctx, self, "-respond", address), err
	}, nil))
}

// runPeer runs a plan on a script in testdata.
func runPeer(ctx context.Context, plan load.Plan, script, shopURL string) (*load.Result, error) {
	return runAgainst(ctx, plan, func(address string) (*exec.Cmd, error) {
		node := exec.CommandContext(ctx, "node", "internal/dev/bench/testdata/"+script, address, login, password, shopURL)
		node.Env = append(os.Environ(), "NODE_PATH=internal/dev/testenv/node/node_modules")
		return node, nil
	}, nil)
}

func (b *bench) peer(ctx context.Context) (string, error) {
	result, err := runPeer(ctx, b.browse("smpp"), "peer.cjs", "")
	if err == nil {
		b.peerRate = result.ScreenRate()
	}
	return speed(result, err)
}

// screens leaves out the sessions that still wait for the database when the load stops, since that rate could not last.
func (b *bench) screens(ctx context.Context, plan load.Plan) (rate float64, figure string, err error) {
	before, _, err := b.stored(ctx)
	if err != nil {
		return 0, "", err
	}
	var after int
	var failure error
	result, err := b.starhash(ctx, plan, time.Minute, func(int) { after, _, failure = b.stored(ctx) })
	if err = errors.Join(err, failure); err != nil {
		return 0, "", err
	}
	rate = result.ScreenRate() * float64(after-before) / float64(result.Completed)
	return rate, speedOf(rate, result), nil
}

func (b *bench) smpp(ctx context.Context) (figure string, err error) {
	b.ownRate, figure, err = b.screens(ctx, b.browse("smpp"))
	return figure, err
}

func (b *bench) ussdc(ctx context.Context) (string, error) {
	_, figure, err := b.screens(ctx, b.browse("ussdc"))
	return figure, err
}

// resuming is smpp with a look-up in PostgreSQL at every dial, which a menu that offers to resume makes.
func (b *bench) resuming(ctx context.Context) (string, error) {
	resuming := strings.Replace(menuFile, "name: bench", "name: resuming\nresume: 5m", 1)
	if err := os.WriteFile(filepath.Join(b.dir, "resuming.yaml"), []byte(resuming), 0o600); err != nil {
		return "", err
	}
	if err := b.apply(ctx, "menus: [resuming.yaml]\ncodes: [{code: '*122#', routes: [{menu: resuming}]}]"); err != nil {
		return "", err
	}
	plan := b.browse("smpp")
	plan.Keys[0] = "*122#"
	_, figure, err := b.screens(ctx, plan)
	return figure, err
}

// latency presses keys at twice the peer's maximum, whether or not screens keep up.
func (b *bench) latency(ctx context.Context) (string, error) {
	plan := b.browse("smpp")
	plan.Rate = int(2 * b.peerRate)
	plan.Sessions = 4096
	return speed(b.starhash(ctx, plan, time.Minute, nil))
}

func (b *bench) charges(ctx context.Context) (string, error) {
	plan := b.browse("ussdc")
	plan.Keys = []string{"*123#", "1", "1", "1"}
	plan.Expect = []string{"Hello", "Pick a bundle", "Pay 1.50?", "Paid"}
	plan.Sessions = 512
	result, err := b.starhash(ctx, plan, time.Minute, nil)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%8.0f confirmed, durable charges a second", result.ChargeRate()), nil
}

// overloadSessions is enough to keep offering dials while replies lag.
const overloadSessions = 16_000

// overload offers twice the sessions that Starhash can carry.
func (b *bench) overload(ctx context.Context) (string, error) {
	plan := b.browse("smpp")
	// A session that it carries is three key presses, and one that it turns away is one.
	carried := b.ownRate / 3
	plan.Rate = int(3*carried + carried)
	plan.Sessions = overloadSessions
	plan.Duration = 3 * b.duration
	var peak int
	var failure error
	result, err := b.starhash(ctx, plan, time.Minute, func(pid int) { _, peak, failure = residentMB(pid) })
	if err = errors.Join(err, failure); err != nil {
		return "", err
	}
	seconds := result.Elapsed.Seconds()
	return fmt.Sprintf("%8.0f sessions a second finished and %.0f turned away, p99 %v, at most %d MB",
		float64(result.Completed)/seconds, float64(result.Busy)/seconds, result.Latency.Quantile(0.99), peak), nil
}

// memory holds sessions at their second screen until they time out.
func (b *bench) memory(ctx context.Context) (string, error) {
	const idle, settle = 70 * time.Second, 45 * time.Second
	plan := b.browse("smpp")
	plan.Keys = plan.Keys[:2]
	plan.Expect = plan.Expect[:2]
	plan.Sessions = b.held
	plan.Hold = true
	plan.Duration = idle
	var open, peak, after int
	var failures [2]error
	_, err := b.starhash(ctx, plan, idle, func(pid int) {
		open, _, failures[0] = residentMB(pid)
		select {
		case <-ctx.Done():
		case <-time.After(idle + settle):
		}
		after, peak, failures[1] = residentMB(pid)
	})
	return fmt.Sprintf("%8d MB with %d sessions open, at most %d MB, and %d MB %v after they time out", open, b.held, peak, after, settle),
		errors.Join(err, failures[0], failures[1])
}

// large comes last, so it also runs on all the records of the measures before it.
func (b *bench) large(ctx context.Context) (string, error) {
	if err := b.install(ctx, 1000, 10_000); err != nil {
		return "", err
	}
	sessions, charges, err := b.stored(ctx)
	figures := fmt.Sprintf("with 10,000 codes, 1,000 menus, %d sessions and %d charges stored:", sessions, charges)
	for _, measure := range []func(context.Context) (string, error){b.smpp, b.latency, b.charges} {
		if err != nil {
			break
		}
		var figure string
		figure, err = measure(ctx)
		figures += fmt.Sprintf("\n%-14s %s", "", figure)
	}
	return figures, err
}
