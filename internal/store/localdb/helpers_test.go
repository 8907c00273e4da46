package localdb

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

var quiet = slog.New(slog.DiscardHandler)

// TestMain lets the test binary stand in for `starhash serve`.
func TestMain(m *testing.M) {
	dir := os.Getenv("LOCALDB_TEST_SERVE")
	if dir == "" {
		os.Exit(m.Run())
	}
	if err := serveUntilInterrupted(dir); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// serveUntilInterrupted writes to the database after Ctrl-C, as a flush would.
func serveUntilInterrupted(dir string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	server, err := Start(ctx, dir, quiet)
	if err != nil {
		return err
	}
	defer server.Stop()
	fmt.Println(server.URL())
	<-ctx.Done()
	_, err = tryQuery(server.URL(), "create table flushed as select 'yes' as answer")
	return err
}

// serveInChild runs the stand-in in its own process group, as a shell would.
func serveInChild(t *testing.T, program, dir string, as *syscall.Credential) (cmd *exec.Cmd, url string) {
	t.Helper()
	cmd = exec.CommandContext(t.Context(), program)
	cmd.Env = append(os.Environ(), "LOCALDB_TEST_SERVE="+dir)
	cmd.Dir = "/"
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: as}
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.Stderr = os.Stderr
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	url, err = bufio.NewReader(out).ReadString('\n')
	must(t, err)
	return cmd, strings.TrimSpace(url)
}

func serve(t *testing.T, dir string) *Server {
	t.Helper()
	server, err := Start(t.Context(), dir, quiet)
	must(t, err)
	t.Cleanup(func() { must(t, server.Stop()) })
	return server
}

func open(t *testing.T, dir string) (url string, release func()) {
	t.Helper()
	url, release, err := Open(t.Context(), dir, quiet)
	must(t, err)
	t.Cleanup(release)
	return url, release
}

// tryQuery returns the first value of the result, if there is one.
func tryQuery(url, sql string) (string, error) {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	results, err := conn.PgConn().Exec(ctx, sql).ReadAll()
	if err != nil || len(results[0].Rows) == 0 {
		return "", err
	}
	return string(results[0].Rows[0][0]), nil
}

func wantQuery(t *testing.T, url, sql, want string) {
	t.Helper()
	got, err := tryQuery(url, sql)
	if err != nil || got != want {
		t.Fatalf("%s = %q, %v; want %q", sql, got, err, want)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("error = %v; want it to mention %q", err, part)
		}
	}
}

func serverPID(t *testing.T, dir string) int {
	t.Helper()
	pid := (&cluster{dir: dir}).postmaster().pid
	if pid <= 1 {
		t.Fatalf("no server runs in %s", dir)
	}
	return pid
}

func wantStopped(t *testing.T, dir string) {
	t.Helper()
	if c := (&cluster{dir: dir}); c.running() || c.postmaster() != (postmaster{}) {
		t.Fatalf("PostgreSQL still runs in %s, or did not shut down cleanly", dir)
	}
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func copyProgram(t *testing.T, from, to string) {
	t.Helper()
	source, err := os.Open(from)
	must(t, err)
	defer source.Close()
	// A child forked meanwhile would inherit the open file and make it "busy" to run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE, 0o755)
	must(t, err)
	defer target.Close()
	_, err = io.Copy(target, source)
	must(t, err)
}

// publicTempDir is a temporary folder that other users can enter.
func publicTempDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "starhash-test-")
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
	must(t, os.Chmod(dir, 0o755))
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
