// Package localdb owns the default database: a private PostgreSQL server in
// the data directory, shared by every Starhash process that uses the directory.
//
// The first process in starts PostgreSQL and the last one out stops it. They
// agree through file locks, which the kernel drops when a process dies, so a
// killed process leaves nothing that blocks the next.
package localdb

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"
)

// watchInterval is how often a Server checks that PostgreSQL still runs.
const watchInterval = 2 * time.Second

// systemDir is the home of the user that the .deb adds.
const systemDir = "/var/lib/starhash"

// ErrAlreadyServing reports that another Server holds the data directory.
var ErrAlreadyServing = errors.New("another starhash serve is using this data directory")

// DefaultDir returns the data directory to use when none is given.
func DefaultDir() string {
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "starhash")
	}
	home, err := os.UserHomeDir()
	switch {
	case err != nil || home == systemDir:
		return systemDir
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Application Support", "starhash")
	default:
		return filepath.Join(home, ".local", "share", "starhash")
	}
}

// Server is the hold that `starhash serve` has on the default database.
type Server struct {
	url  string
	stop func() error
}

// Start makes the database in dataDir ready, creating it if need be, and
// restarts it if it dies. ctx bounds only the start: the database runs until
// Stop. A directory has one Server at a time.
func Start(ctx context.Context, dataDir string, log *slog.Logger) (*Server, error) {
	c, err := newCluster(dataDir, log)
	if err != nil {
		return nil, err
	}
	serving, err := tryLock(c.path("serve.lock"), exclusive)
	if errors.Is(err, errLocked) {
		return nil, fmt.Errorf("%w (%s): stop it, or give this one its own --data-dir", ErrAlreadyServing, c.dir)
	}
	if err != nil {
		return nil, err
	}
	url, leave, err := c.join(ctx)
	if err != nil {
		unlock(serving)
		return nil, err
	}

	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var watcher sync.WaitGroup
	watcher.Go(func() { c.watch(ctx) })
	return &Server{url: url, stop: sync.OnceValue(func() error {
		defer unlock(serving)
		cancel()
		watcher.Wait()
		return leave()
	})}, nil
}

// URL returns the connection string of the database.
func (s *Server) URL() string { return s.url }

// Stop shuts PostgreSQL down and waits until its processes are gone. If a
// command is still using the database, that command stops it when it ends.
func (s *Server) Stop() error { return s.stop() }

// Open gives a command the database in dataDir: the one that is running, or
// else one started for it. The URL works until release is called.
func Open(ctx context.Context, dataDir string, log *slog.Logger) (url string, release func(), err error) {
	c, err := newCluster(dataDir, log)
	if err != nil {
		return "", nil, err
	}
	// A command says so when it makes a new database, since its result alone would not show that the folder was the wrong one.
	if _, err := os.Stat(c.data()); errors.Is(err, os.ErrNotExist) {
		log.Warn("there is no database here, so an empty one is being made; to use a server's, run as its user, with its --data-dir or --database-url", "dir", c.dir)
	}
	url, leave, err := c.join(ctx)
	if err != nil {
		return "", nil, err
	}
	return url, sync.OnceFunc(func() {
		if err := leave(); err != nil {
			log.Error("could not stop the database", "error", err)
		}
	}), nil
}

// join counts this process among the database's users, and starts it if no
// one has.
func (c *cluster) join(ctx context.Context) (url string, leave func() error, err error) {
	control, err := waitLock(ctx, c.path(controlLock))
	if err != nil {
		return "", nil, err
	}
	defer unlock(control)

	using, err := tryLock(c.path(usersLock), shared)
	if err != nil {
		return "", nil, err
	}
	url, unlink, err := socketURL(c.data())
	if err != nil {
		unlock(using)
		return "", nil, err
	}
	withdraw := func() error {
		unlink()
		unlock(using)
		return c.stopIfUnused()
	}
	if err = c.create(ctx); err == nil {
		err = c.start(ctx)
	}
	if err != nil {
		return "", nil, errors.Join(err, withdraw())
	}
	return url, func() error {
		control, err := waitLock(context.WithoutCancel(ctx), c.path(controlLock))
		if err != nil {
			return err
		}
		defer unlock(control)
		return withdraw()
	}, nil
}

// stopIfUnused must be called with the control lock held.
func (c *cluster) stopIfUnused() error {
	alone, err := tryLock(c.path(usersLock), exclusive)
	if errors.Is(err, errLocked) {
		return nil
	}
	if err != nil {
		return err
	}
	defer unlock(alone)
	return c.stop()
}

func (c *cluster) watch(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(watchInterval):
		}
		if c.running() {
			continue
		}
		c.log.Error("the database has stopped; starting it again", "log", c.path(logFile))
		control, err := waitLock(ctx, c.path(controlLock))
		if err == nil {
			err = c.start(ctx)
			unlock(control)
		}
		if err != nil && ctx.Err() == nil {
			c.log.Error("could not start the database again", "error", err)
		}
	}
}
