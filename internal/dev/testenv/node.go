package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// NodeModules returns the folder of the installed npm packages.
func NodeModules(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(Root(t), "internal", "dev", "testenv", "node", "node_modules")
	// npm writes this file when an install has finished.
	if _, err := os.Stat(filepath.Join(dir, ".package-lock.json")); err != nil {
		t.Fatalf("the npm packages that tests use are not installed: run make test (%v)", err)
	}
	return dir
}

// Node prepares a CommonJS script that can require the pinned npm packages.
// Give the result to Start or Run.
func Node(t testing.TB, script string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "node", append([]string{script}, args...)...)
	cmd.Env = append(os.Environ(), "NODE_PATH="+NodeModules(t))
	return cmd
}
