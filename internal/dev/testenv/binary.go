package testenv

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
)

var binary = sync.OnceValues(func() (string, error) {
	dir, err := scratch()
	if err != nil {
		return "", err
	}
	return Build(dir)
})

// Build builds cmd/starhash into a folder, with the race detector if the test has it, and returns the program's path.
func Build(dir string, flags ...string) (string, error) {
	top, err := root()
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, "starhash")
	// Leaving out the debugger's tables makes it quicker to link.
	args := append([]string{"build", "-ldflags=-w", "-o", path}, flags...)
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		args = append(args, "-race")
	}
	build := exec.CommandContext(context.Background(), "go", append(args, "./cmd/starhash")...)
	build.Dir = top
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return path, nil
}

// Binary returns the path of the program, which it builds once for the test process.
func Binary(t testing.TB) string {
	t.Helper()
	path, err := binary()
	if err != nil {
		t.Fatalf("build starhash: %v", err)
	}
	return path
}

// Starhash prepares the program with none of the developer's STARHASH settings.
// Add to its Env or set its Stdin, then give it to Start or Run.
func Starhash(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), Binary(t), args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "STARHASH_") })
	// A test that names no data directory must not reach the developer's.
	cmd.Env = append(cmd.Env, "STARHASH_DATA_DIR="+t.TempDir())
	return cmd
}
