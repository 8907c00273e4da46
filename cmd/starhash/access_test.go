package main

import (
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestCommandsLetPeopleAndProgramsIn(t *testing.T) {
	s := site.New(t)
	run := func(code int, input string, args ...string) testenv.Result {
		t.Helper()
		cmd := testenv.Starhash(t, append(args, "--database-url", s.DatabaseURL, "--secret-key", rig.SecretKey)...)
		cmd.Stdin = strings.NewReader(input)
		result := testenv.Run(t, cmd)
		if result.Code != code {
			t.Fatalf("%v: %+v", args, result)
		}
		return result
	}
	token := strings.TrimSuffix(run(0, "", "token", "create", "books", "--role", "finance").Stdout, "\n")
	put := func() int {
		return s.Client("").Do("PUT", "/api/v1/rules/day", `{"amount": "2", "currency": "KES"}`, "Authorization", "Bearer "+token).Status
	}
	before := put()
	if again := run(1, "", "token", "create", "books", "--role", "admin"); again.Stdout != "" || !strings.Contains(again.Stderr, "already") {
		t.Errorf("a name that is taken: %+v", again)
	}
	run(0, "", "token", "revoke", "books")
	if after := put(); before != 201 || after != 401 {
		t.Errorf("the token gives %d, and %d once revoked", before, after)
	}
	if file := run(0, "", "export").Stdout; !strings.Contains(file, "name: day") || len(s.Apply(file).Changes) != 0 {
		t.Errorf("the export is\n%s", file)
	}

	email := s.Person(auth.Admin)
	run(1, "a new password\n", "user", "reset", "nobody@example.com", "--password-stdin")
	run(0, "a new password\r\n", "user", "reset", email, "--password-stdin")
	if got := s.Client("").Post("/sign-in", url.Values{"email": {email}, "password": {"a new password"}}).Status; got != 303 {
		t.Errorf("the new password: %d", got)
	}
}
