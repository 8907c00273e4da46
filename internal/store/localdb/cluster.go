package localdb

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	logFile = "postgres.log"
	pidFile = "postmaster.pid"
	// socketDir is relative to PostgreSQL's own directory, so the length of
	// that directory's path does not matter to the server.
	socketDir = "."

	// startTimeout leaves room for recovery after a crash.
	startTimeout = 10 * time.Minute
	stopTimeout  = time.Minute
)

// cluster is the PostgreSQL server of one data directory. Whoever calls create,
// start or stop holds the control lock.
type cluster struct {
	dir      string
	binaries binaries
	log      *slog.Logger
	// exited is closed once a server that this process started has been reaped.
	exited chan struct{}
}

func newCluster(dataDir string, log *slog.Logger) (*cluster, error) {
	if dataDir == "" {
		return nil, errors.New("the data directory is not named: set --data-dir")
	}
	dir, err := filepath.Abs(dataDir)
	if err != nil {
		return nil, err
	}
	mode := os.FileMode(0o700)
	if os.Geteuid() == 0 && runtime.GOOS != "linux" {
		mode = 0o711 // PostgreSQL's account has no other way in.
	}
	if err := os.MkdirAll(dir, mode); err != nil {
		return nil, explainAccess(err)
	}
	return &cluster{dir: dir, binaries: systemBinaries(dir), log: log}, nil
}

func (c *cluster) path(file string) string { return filepath.Join(c.dir, file) }

func (c *cluster) data() string { return c.path("postgres") }

func (c *cluster) running() bool { return inUse(c.data()) }

// inUse reports whether any PostgreSQL process is at work in dir.
func inUse(dir string) bool {
	f, err := lockDir(dir)
	if err == nil {
		unlock(f)
	}
	return errors.Is(err, errLocked)
}

// start returns once the server accepts connections. One that is already
// running is adopted; one that is on its way down is waited for and replaced.
func (c *cluster) start(ctx context.Context) error {
	ctx, cancel := context.WithTimeoutCause(ctx, startTimeout, fmt.Errorf("not ready after %s: see %s", startTimeout, c.path(logFile)))
	defer cancel()
	launched := false
	for {
		dir, err := lockDir(c.data())
		switch {
		case errors.Is(err, errLocked):
			if c.postmaster().ready {
				return nil
			}
		case err != nil:
			return err
		case launched:
			unlock(dir)
			output, _ := os.ReadFile(c.path(logFile)) // Without it the error still names the file.
			return fmt.Errorf("PostgreSQL did not start; %s ends:\n%s", c.path(logFile), lastLines(output))
		default:
			if err := c.launch(ctx, dir); err != nil {
				unlock(dir)
				return err
			}
			_ = dir.Close() // The lock now belongs to PostgreSQL.
			launched = true
		}
		if err := pause(ctx); err != nil {
			return fmt.Errorf("start the database: %w", err)
		}
	}
}

func (c *cluster) launch(ctx context.Context, dir *os.File) error {
	version, err := os.ReadFile(filepath.Join(c.data(), "PG_VERSION"))
	major, _ := strconv.Atoi(strings.TrimSpace(string(version)))
	if err != nil || major <= 0 {
		return fmt.Errorf("%s is not a PostgreSQL database (no readable PG_VERSION): restore it from a backup, or move it away to start afresh", c.data())
	}
	as, err := chooseAccount(c.data(), c.dir)
	if err != nil {
		return err
	}
	bin, err := c.binaries.find(ctx, as, major, c.log)
	if err != nil {
		return err
	}
	// A restored copy may have lost the owner and mode that PostgreSQL insists on.
	if err := errors.Join(dir.Chmod(0o700), as.own(c.data())); err != nil {
		return explainAccess(err)
	}
	if err := c.clearStaleFiles(ctx); err != nil {
		return err
	}

	args := []string{"-p", port, "-k", socketDir, "-c", "listen_addresses=", "-c", "unix_socket_permissions=0700"}
	if runtime.GOOS == "darwin" {
		// Plain fsync there leaves data in the drive's cache.
		args = append(args, "-c", "wal_sync_method=fsync_writethrough")
	}
	cmd, err := as.commandIn(context.WithoutCancel(ctx), dir, filepath.Join(bin, "postgres"), args...)
	if err != nil {
		return err
	}
	if err := os.Rename(c.path(logFile), c.path(logFile+".old")); err != nil && !errors.Is(err, os.ErrNotExist) {
		return explainAccess(err)
	}
	// A file rather than a pipe, because the server may outlive this process.
	output, err := openPrivate(c.path(logFile), os.O_WRONLY|os.O_APPEND)
	if err != nil {
		return err
	}
	defer output.Close()
	cmd.Stdout, cmd.Stderr = output, output
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("start PostgreSQL: %w", err)
	}
	c.log.Debug("started PostgreSQL", "version", major, "programs", bin, "pid", cmd.Process.Pid)
	exited := make(chan struct{})
	c.exited = exited
	go func() {
		_ = cmd.Wait() // Its log says why it ended.
		close(exited)
	}()
	return nil
}

// clearStaleFiles removes what a crashed server of ours left: PostgreSQL would
// refuse to start if the process id in them had since been reused. The files of
// a server that someone started by hand stay, for PostgreSQL to judge.
func (c *cluster) clearStaleFiles(ctx context.Context) error {
	if c.postmaster().foreign {
		return nil
	}
	// pg_ctl restart reuses our options, so its server looks like ours, but holds no lock.
	alive, err := listening(ctx, c.data())
	if err != nil {
		return err
	}
	if alive {
		return fmt.Errorf("a PostgreSQL that Starhash did not start is using %s: stop it with pg_ctl", c.data())
	}
	for _, file := range []string{pidFile, socketFile + ".lock"} {
		if err := os.Remove(filepath.Join(c.data(), file)); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return nil
}

// stop asks for a fast shutdown, then for an immediate one.
func (c *cluster) stop() error {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGQUIT} {
		sent := false
		for deadline := time.Now().Add(stopTimeout); time.Now().Before(deadline); time.Sleep(pollInterval) {
			if !c.running() {
				if c.exited != nil {
					<-c.exited
				}
				return nil
			}
			// A server that has only just been launched has no pid file yet.
			if server := c.postmaster(); !sent && server.pid > 1 {
				sent = syscall.Kill(server.pid, signal) == nil
			}
		}
	}
	return fmt.Errorf("PostgreSQL did not stop: see %s", c.path(logFile))
}

// postmaster is what the server says of itself in its pid file.
type postmaster struct {
	pid     int
	ready   bool
	foreign bool // It was not started by this package.
}

func (c *cluster) postmaster() postmaster {
	const pidLine, socketLine, statusLine = 0, 4, 7
	content, _ := os.ReadFile(filepath.Join(c.data(), pidFile)) // A missing file reads as no server.
	var lines [statusLine + 1]string
	copy(lines[:], strings.Split(string(content), "\n"))
	pid, _ := strconv.Atoi(lines[pidLine])
	if pid != 0 && lines[socketLine] != socketDir {
		return postmaster{foreign: true}
	}
	return postmaster{pid: pid, ready: strings.TrimSpace(lines[statusLine]) == "ready" && syscall.Kill(pid, 0) == nil}
}

func lastLines(output []byte) string {
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	return strings.Join(lines[max(0, len(lines)-8):], "\n")
}
