package localdb

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
)

func TestDatabaseIsDurablePrivateAndUnicode(t *testing.T) {
	t.Parallel()
	closed := t.TempDir()
	must(t, os.Chmod(closed, 0o700))
	dir := filepath.Join(closed, "data")
	server := serve(t, dir)
	for sql, want := range map[string]string{
		"show fsync":              "on",
		"show synchronous_commit": "on",
		"show server_encoding":    "UTF8",
		"show listen_addresses":   "",
		"select lower('ÉTÉ')":     "été",
	} {
		wantQuery(t, server.URL(), sql, want)
	}
	for _, path := range []string{closed, dir, filepath.Join(dir, "postgres"), filepath.Join(dir, "postgres", socketFile)} {
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode().Perm() != 0o700 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
	}
	wantQuery(t, server.URL(), "create table kept as select 'ሰላም' as word", "")

	_, err := Start(t.Context(), dir, quiet)
	if !errors.Is(err, ErrAlreadyServing) {
		t.Fatalf("second Start: %v", err)
	}
	wantError(t, err, dir, "--data-dir")

	pid := serverPID(t, dir)
	must(t, server.Stop())
	wantStopped(t, dir)
	if err := syscall.Kill(-pid, 0); !errors.Is(err, syscall.ESRCH) {
		t.Errorf("PostgreSQL's process group outlived Stop: %v", err)
	}

	// A plain copy, as a backup would be, has other owners and modes.
	restored := t.TempDir()
	must(t, os.CopyFS(restored, os.DirFS(dir)))
	wantQuery(t, serve(t, restored).URL(), "table kept", "ሰላም")
}

func TestAwkwardPaths(t *testing.T) {
	t.Parallel()
	base := publicTempDir(t)
	dir := filepath.Join(base, `it's a "$dir" é`)
	for _, next := range []string{"a+b &c=%20?#", "one,two", strings.Repeat("long name ", 20)} {
		url, release := open(t, dir)
		wantQuery(t, url, "select current_database()", "starhash")
		release()
		must(t, os.Rename(dir, filepath.Join(base, next)))
		dir = filepath.Join(base, next)
	}
	server := serve(t, dir)
	url, release := open(t, dir)
	must(t, server.Stop())
	wantQuery(t, url, "select current_database()", "starhash")
	release()
	wantStopped(t, dir)
}

func TestCommandsAndServeShareOneServer(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var commands sync.WaitGroup
	for range 4 {
		commands.Go(func() {
			for range 3 {
				url, release, err := Open(t.Context(), dir, quiet)
				if err == nil {
					_, err = tryQuery(url, "select 1")
					release()
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	commands.Wait()
	wantStopped(t, dir)

	_, release := open(t, dir)
	pid := serverPID(t, dir)
	server := serve(t, dir)
	release()
	wantQuery(t, server.URL(), "select 1", "1")
	if got := serverPID(t, dir); got != pid {
		t.Errorf("the server was replaced: process %d, then %d", pid, got)
	}
	must(t, server.Stop())
	wantStopped(t, dir)
}

func TestCtrlCLeavesTimeToFlush(t *testing.T) {
	t.Parallel()
	self, err := os.Executable()
	must(t, err)
	base := publicTempDir(t)
	program := filepath.Join(base, "serve")
	copyProgram(t, self, program)
	dir := filepath.Join(base, "data")
	must(t, os.Mkdir(dir, 0o700))

	// Under root the child is an ordinary user, in a directory that root used first.
	as, err := chooseAccount()
	must(t, err)
	must(t, as.own(dir))
	_, release := open(t, dir)
	release()

	child, _ := serveInChild(t, program, dir, as.other)
	must(t, syscall.Kill(-child.Process.Pid, syscall.SIGINT))
	must(t, child.Wait())
	wantStopped(t, dir)
	url, _ := open(t, dir)
	wantQuery(t, url, "table flushed", "yes")
}

func TestRecoversFromKills(t *testing.T) {
	t.Parallel()
	self, err := os.Executable()
	must(t, err)
	dir := filepath.Join(publicTempDir(t), "data")
	child, url := serveInChild(t, self, dir, nil)
	wantQuery(t, url, "create table kept as select 'yes'", "")
	must(t, child.Process.Kill())
	wantError(t, child.Wait(), "killed")

	server := serve(t, dir)
	wantQuery(t, server.URL(), "table kept", "yes")

	must(t, syscall.Kill(serverPID(t, dir), syscall.SIGKILL))
	eventually(t, "PostgreSQL is back", func() bool {
		got, _ := tryQuery(server.URL(), "table kept")
		return got == "yes"
	})

	// After a power cut the pid file names a process that is now someone else.
	path := filepath.Join(dir, "postgres", pidFile)
	stale, err := os.ReadFile(path)
	must(t, err)
	must(t, server.Stop())
	wantStopped(t, dir)
	as, err := chooseAccount()
	must(t, err)
	bystander := as.command(t.Context(), "/bin/sleep", "600")
	must(t, bystander.Start())
	t.Cleanup(func() { _ = bystander.Wait() })
	_, rest, _ := strings.Cut(string(stale), "\n")
	must(t, os.WriteFile(path, []byte(strconv.Itoa(bystander.Process.Pid)+"\n"+rest), 0o644))
	wantQuery(t, serve(t, dir).URL(), "table kept", "yes")
}

func TestInterruptedFirstStartLeavesNothingHalfMade(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error, 1)
	go func() {
		_, err := Start(ctx, dir, quiet)
		result <- err
	}()
	eventually(t, "initdb is at work", func() bool {
		_, err := os.Stat(filepath.Join(dir, "postgres.new", "PG_VERSION"))
		return err == nil
	})
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Fatalf("Start: %v", err)
	}
	server := serve(t, dir)
	wantQuery(t, server.URL(), "select 1", "1")
	must(t, server.Stop())

	must(t, os.WriteFile(filepath.Join(dir, "postgres", "postgresql.auto.conf"), []byte("colour = blue\n"), 0o600))
	_, err := Start(t.Context(), dir, quiet)
	wantError(t, err, "postgres.log", `"colour"`)
}

func TestLeavesAloneAServerStartedByHand(t *testing.T) {
	t.Parallel()
	dir := publicTempDir(t)
	url, release := open(t, dir)
	release()
	c, err := newCluster(dir, quiet)
	must(t, err)
	as, err := chooseAccount(c.data())
	must(t, err)
	bin, err := c.binaries.find(t.Context(), as, anyMajor, quiet)
	must(t, err)

	for sockets, want := range map[string]string{socketDir: "did not start is using", c.data(): "postmaster.pid"} {
		byHand := as.command(t.Context(), filepath.Join(bin, "postgres"), "-D", c.data(), "-k", sockets, "-h", "")
		must(t, byHand.Start())
		eventually(t, "it answers", func() bool { _, err := tryQuery(url, "select 1"); return err == nil })
		_, err = Start(t.Context(), dir, quiet)
		wantError(t, err, want)
		wantQuery(t, url, "select 1", "1")
		must(t, byHand.Process.Signal(os.Interrupt))
		must(t, byHand.Wait())
	}
}

func TestUnusableDirectories(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "postgres"), 0o700))
	notes := filepath.Join(dir, "postgres", "notes")
	must(t, os.WriteFile(notes, nil, 0o600))
	for path, want := range map[string]string{"": "--data-dir", notes: "not a directory", dir: "not a PostgreSQL database"} {
		_, err := Start(t.Context(), path, quiet)
		wantError(t, err, want)
	}
	_, err := os.Stat(notes)
	must(t, err)
}

func TestDefaultDir(t *testing.T) {
	t.Setenv("HOME", "/home/someone")
	t.Setenv("XDG_DATA_HOME", "relative")
	if got := DefaultDir(); !strings.HasPrefix(got, "/home/someone/") {
		t.Errorf("DefaultDir() = %q", got)
	}
	t.Setenv("XDG_DATA_HOME", "/data")
	if got := DefaultDir(); got != "/data/starhash" {
		t.Errorf("DefaultDir() = %q", got)
	}
}
