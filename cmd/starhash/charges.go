package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

type chargesCmd struct {
	Export chargesExportCmd `cmd:"" help:"Write charges to standard output."`
	Close  chargesCloseCmd  `cmd:"" help:"Freeze the open period up to a day. This cannot be undone."`
}

type chargesExportCmd struct {
	exportFlags
	Period string `placeholder:"NAME" help:"A closed period, such as 2026-11. Its file is always the same, and a CSV has a byte-order mark."`
	Rule   string `placeholder:"NAME" help:"Only this rule."`
	Status string `default:"" placeholder:"STATUS" enum:",pending,confirmed,refused,unknown,recorded" help:"Only pending, confirmed, refused, unknown or recorded."`
}

func (c *chargesExportCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		operations := admin.New(s)
		filter, err := operations.Ledger.Filter(ctx, auth.CommandLine, admin.ChargeSearch{
			From: c.From, To: c.To, Number: c.MSISDN, Account: c.Account, Code: c.Code, Rule: c.Rule, Status: c.Status, Period: c.Period,
		})
		if err != nil {
			return err
		}
		return operations.Ledger.Export(ctx, auth.CommandLine, filter, c.options(), os.Stdout)
	})
}

type chargesCloseCmd struct {
	Day string `arg:"" help:"Last day (2026-11-30), which is included, or the instant to stop before."`
}

func (c *chargesCloseCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		closed, err := admin.New(s).Ledger.ClosePeriod(ctx, auth.CommandLine, c.Day)
		if faults, refused := errors.AsType[invalid.Fields](err); refused {
			return fmt.Errorf("cannot close up to %s: %s", c.Day, faults[0].Message)
		}
		if err == nil {
			fmt.Printf("Closed %s. The SHA-256 of its CSV is %s\n", closed.Name, closed.Checksum)
		}
		return err
	})
}
