package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/starhash/starhash/migrations"
)

// release is set by `make dist`. Any other build has what Go knows of its commit.
var release string

type versionCmd struct{}

func (versionCmd) Run() error {
	_, err := fmt.Println(versionText())
	return err
}

func versionText() string {
	built := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok {
		built = cmp.Or(info.Main.Version, built)
	}
	return fmt.Sprintf("starhash %s, database schema %d, %s %s/%s",
		cmp.Or(release, built), migrations.Latest(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
