package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
)

type userCmd struct {
	Add   userAddCmd   `cmd:"" help:"Add a person who can sign in."`
	Reset userResetCmd `cmd:"" help:"Let someone back in: set their password, enable them, and turn off their two-step sign-in."`
}

type userAddCmd struct {
	Email         string `arg:"" help:"The address that they sign in with."`
	Role          string `required:"" placeholder:"ROLE" enum:"admin,marketer,operator,finance" help:"One of ${enum}."`
	PasswordStdin bool   `required:"" help:"Read the password from standard input."`
}

func (c *userAddCmd) Run(ctx context.Context, database *databaseFlags) error {
	password, err := readPassword()
	if err != nil {
		return err
	}
	return database.with(ctx, func(s *store.Store) error {
		if err := admin.New(s).People.Add(ctx, auth.CommandLine, c.Email, auth.Role(c.Role), password); err != nil {
			return err
		}
		fmt.Printf("Added %s as %s.\n", c.Email, c.Role)
		return nil
	})
}

type userResetCmd struct {
	Email         string `arg:"" help:"The address that they sign in with."`
	PasswordStdin bool   `required:"" help:"Read the new password from standard input."`
}

func (c *userResetCmd) Run(ctx context.Context, database *databaseFlags) error {
	password, err := readPassword()
	if err != nil {
		return err
	}
	return database.with(ctx, func(s *store.Store) error {
		if err := admin.New(s).People.Recover(ctx, auth.CommandLine, c.Email, password); err != nil {
			return err
		}
		fmt.Printf("%s can sign in with the new password alone.\n", c.Email)
		return nil
	})
}

func readPassword() (string, error) {
	input, err := io.ReadAll(io.LimitReader(os.Stdin, 4096))
	return strings.TrimRight(strings.TrimPrefix(string(input), "\uFEFF"), "\r\n"), err
}
