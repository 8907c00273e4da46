package main

import (
	"context"
	"fmt"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type tokenCmd struct {
	Create tokenCreateCmd `cmd:"" help:"Create a token for the API, and print it."`
	Revoke tokenRevokeCmd `cmd:"" help:"Make a token stop working."`
}

type tokenCreateCmd struct {
	Name string `arg:"" help:"What the audit log calls the token."`
	Role string `required:"" placeholder:"ROLE" enum:"admin,marketer,operator,finance" help:"One of ${enum}."`
}

func (c *tokenCreateCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		secret, err := admin.New(s).People.CreateToken(ctx, auth.CommandLine, c.Name, auth.Role(c.Role))
		if err == nil {
			_, err = fmt.Println(secret)
		}
		return err
	})
}

type tokenRevokeCmd struct {
	Name string `arg:"" help:"The token's name."`
}

func (c *tokenRevokeCmd) Run(ctx context.Context, database *databaseFlags) error {
	return database.with(ctx, func(s *store.Store) error {
		if err := admin.New(s).People.RevokeToken(ctx, auth.CommandLine, c.Name); err != nil {
			return err
		}
		fmt.Printf("Revoked %s.\n", c.Name)
		return nil
	})
}
