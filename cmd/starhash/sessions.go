package main

import (
	"context"
	"os"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type sessionsCmd struct {
	Export sessionsExportCmd `cmd:"" help:"Write sessions to standard output."`
}

type sessionsExportCmd struct {
	exportFlags
	Menu    string `placeholder:"NAME" help:"Only this menu."`
	Outcome string `placeholder:"OUTCOME" help:"Only those that ended so, such as failed or menu-fault."`
	Detail  string `placeholder:"TEXT" help:"Only those whose detail has this text, such as 'the call to'."`
}

func (c *sessionsExportCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		operations := admin.New(s)
		filter, err := operations.Sessions.Filter(ctx, auth.CommandLine, admin.SessionSearch{
			From: c.From, To: c.To, Number: c.MSISDN, Account: c.Account, Code: c.Code, Menu: c.Menu, Outcome: c.Outcome, Detail: c.Detail,
		})
		if err != nil {
			return err
		}
		return operations.Sessions.Export(ctx, auth.CommandLine, filter, c.options(), os.Stdout)
	})
}
