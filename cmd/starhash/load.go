package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator/aggregator"
	"github.com/starhash/starhash/internal/simulator/load"
)

type loadCmd struct {
	Keys     []string      `arg:"" help:"The dial string, then each answer."`
	Expect   []string      `required:"" sep:"none" placeholder:"TEXT" help:"Text that a screen must contain. Give it once for each screen, in order."`
	Protocol string        `default:"smpp" enum:"${protocols}" help:"One of ${enum}, in its default dialect."`
	Address  string        `default:"127.0.0.1:2775" help:"Where to wait for the account to bind. For HTTP, the account's address, which is called."`
	Login    string        `default:"app" help:"Login that the bind must give."`
	Password string        `default:"secret" help:"Password that the bind must give."`
	Sessions int           `default:"256" help:"Sessions open at once."`
	Rate     int           `placeholder:"COUNT" help:"Key presses a second. Without it, each subscriber answers at once."`
	Duration time.Duration `default:"10s" help:"How long new sessions begin."`
	Numbers  uint64        `default:"10000000" help:"How many different subscribers dial."`
	First    uint64        `default:"254700000000" name:"first-number" help:"The first subscriber's number."`
}

func (c *loadCmd) plan() *load.Plan {
	return &load.Plan{
		Protocol: c.Protocol, Login: c.Login, Password: c.Password, Keys: c.Keys, Expect: c.Expect,
		Sessions: c.Sessions, Rate: c.Rate, Duration: c.Duration, FirstNumber: c.First, Numbers: c.Numbers,
	}
}

// Validate makes a plan that cannot run a mistyped command.
func (c *loadCmd) Validate() error {
	if c.Protocol == gateway.HTTP {
		if err := aggregator.CheckAddress(c.Address); err != nil {
			return fmt.Errorf("--address: %w", err)
		}
	}
	return c.plan().Check()
}

func (c *loadCmd) carryOut(ctx context.Context) (*load.Result, error) {
	if c.Protocol == gateway.HTTP {
		return load.Call(ctx, c.Address, *c.plan(), nil)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Address)
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	fmt.Fprintf(os.Stderr, "Waiting for a bind on %s.\n", listener.Addr())
	return load.Run(ctx, listener, *c.plan(), nil)
}

func (c *loadCmd) Run(ctx context.Context) error {
	result, err := c.carryOut(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("screens   %d (%.0f a second)\n", result.Screens, result.ScreenRate())
	fmt.Printf("sessions  %d\n", result.Completed)
	fmt.Printf("charges   %d (%.0f a second)\n", result.Charges, result.ChargeRate())
	fmt.Printf("latency   p50 %v, p99 %v, max %v\n", result.Latency.Quantile(0.5), result.Latency.Quantile(0.99), result.Latency.Quantile(1))
	return result.Err()
}
