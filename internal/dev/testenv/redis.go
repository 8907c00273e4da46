package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Redis is a redis-server that keeps nothing on disk, and ends with its test.
type Redis struct {
	*Process
	URL string
	dir string
}

// StartRedis starts a server on a socket of its own.
func StartRedis(t testing.TB) *Redis {
	t.Helper()
	// A test's own folder can be too long for a socket's name.
	top, err := scratch()
	if err != nil {
		t.Fatal(err)
	}
	dir, err := os.MkdirTemp(top, "redis")
	if err != nil {
		t.Fatal(err)
	}
	r := &Redis{URL: "unix://" + filepath.Join(dir, "socket"), dir: dir}
	r.Start(t)
	return r
}

// Start starts the server again, empty, after it has ended.
func (r *Redis) Start(t testing.TB) {
	t.Helper()
	r.Process = Start(t, exec.CommandContext(t.Context(), "redis-server",
		"--port", "0", "--unixsocket", filepath.Join(r.dir, "socket"), "--dir", r.dir, "--save", ""))
	r.WaitFor("(?i)ready to accept connections")
}
