package testenv

import (
	"strings"
	"testing"
)

func TestStarhashRunsWithoutTheDevelopersSettings(t *testing.T) {
	t.Setenv("STARHASH_DATABASE_URL", "postgres://127.0.0.1/precious")
	cmd := Starhash(t, "--help")
	if strings.Contains(strings.Join(cmd.Env, "\n"), "precious") {
		t.Error("the developer's database URL was passed on")
	}
	if got := Run(t, cmd); got.Code != 0 || !strings.Contains(got.Stdout, "Usage: starhash") {
		t.Errorf("starhash --help: %+v", got)
	}
}
