// Package testenv owns the real parts that tests run against: PostgreSQL, Node
// with the pinned npm packages, and the starhash program itself.
//
// Whatever it starts ends with the test or the test process, with no TestMain.
// A part that is missing fails the test.
package testenv

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Patience bounds every wait. It is long because it only matters on failure,
// and machines that run tests are often busy.
const Patience = 90 * time.Second

// Root returns the repository's top folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := root()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// startDir is read before any test can change directory.
var startDir, startDirErr = os.Getwd()

func root() (string, error) {
	if startDirErr != nil {
		return "", startDirErr
	}
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
	}
	return "", errors.New("no go.mod above " + startDir)
}

// Eventually waits until done returns true. what completes "waiting until".
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// janitorScript waits for the end of its input, which comes however the test
// process ends, then stops the PostgreSQL in folder $0 and removes the folder.
const janitorScript = `
read -r _
pidfile="$0/postgres/postmaster.pid"
if [ -f "$pidfile" ] && read -r pid <"$pidfile" && kill -QUIT "$pid"; then
	tries=0
	while [ -f "$pidfile" ] && [ $((tries += 1)) -lt 1500 ]; do sleep 0.02; done
fi
rm -rf "$0"
`

// janitor stays reachable, or the collector would close its input early.
var janitor *exec.Cmd

// scratch returns a folder that lasts as long as the test process.
var scratch = sync.OnceValues(func() (string, error) {
	dir, err := os.MkdirTemp("/tmp", "starhash-test-")
	if err != nil {
		return "", err
	}
	janitor = exec.Command("/bin/sh", "-c", janitorScript, dir)
	janitor.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	// go test waits for everyone who holds the test's output, and so for the janitor.
	janitor.Stderr = os.Stderr
	if _, err := janitor.StdinPipe(); err != nil {
		return "", err
	}
	if err := janitor.Start(); err != nil {
		return "", err
	}
	// Under root, PostgreSQL runs as another user.
	return dir, os.Chmod(dir, 0o711)
})
