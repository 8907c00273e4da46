package localdb

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

const (
	// controlLock is held by whoever is starting, joining or stopping the database.
	controlLock = "postgres-control.lock"
	// usersLock is shared by every process that uses the database.
	usersLock = "postgres-users.lock"

	shared    = syscall.LOCK_SH
	exclusive = syscall.LOCK_EX

	pollInterval = 20 * time.Millisecond
)

var errLocked = errors.New("locked by another process")

// tryLock locks the file at path, creating it if need be.
func tryLock(path string, how int) (*os.File, error) {
	f, err := openPrivate(path, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	return flock(f, how)
}

// waitLock polls for an exclusive lock, because a blocked flock cannot be cancelled.
func waitLock(ctx context.Context, path string) (*os.File, error) {
	for {
		f, err := tryLock(path, exclusive)
		if !errors.Is(err, errLocked) {
			return f, err
		}
		if err := pause(ctx); err != nil {
			return nil, fmt.Errorf("wait for another process to start or stop the database: %w", err)
		}
	}
}

// lockDir locks a directory of PostgreSQL's. PostgreSQL inherits the result,
// so the lock is held exactly as long as any of its processes lives. Unlike a
// process id, that stays true after a crash or a reboot.
func lockDir(path string) (*os.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, explainAccess(err)
	}
	return flock(f, exclusive)
}

// flock closes f if it cannot lock it.
func flock(f *os.File, how int) (*os.File, error) {
	err := syscall.Flock(int(f.Fd()), how|syscall.LOCK_NB)
	if err == nil {
		return f, nil
	}
	_ = f.Close()
	if errors.Is(err, syscall.EWOULDBLOCK) {
		err = errLocked
	}
	return nil, fmt.Errorf("lock %s: %w", f.Name(), err)
}

// unlock does not rely on Close, since a child between fork and exec would
// keep the lock alive.
func unlock(f *os.File) {
	_ = syscall.Flock(int(f.Fd()), syscall.LOCK_UN)
	_ = f.Close()
}

// openPrivate opens or creates a file of the data directory. What root creates
// goes to the directory's owner, who would otherwise be locked out after one sudo.
func openPrivate(path string, flag int) (*os.File, error) {
	f, err := os.OpenFile(path, flag|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, os.ErrExist) {
		f, err = os.OpenFile(path, flag|syscall.O_NOFOLLOW, 0)
		return f, explainAccess(err)
	}
	if err != nil {
		return nil, explainAccess(err)
	}
	if owner := ownerOf(filepath.Dir(path)); owner != nil && os.Geteuid() == 0 {
		if err := f.Chown(int(owner.Uid), int(owner.Gid)); err != nil {
			return nil, errors.Join(err, f.Close())
		}
	}
	return f, nil
}

func explainAccess(err error) error {
	if errors.Is(err, os.ErrPermission) || errors.Is(err, syscall.EROFS) || errors.Is(err, syscall.ENOTDIR) {
		return fmt.Errorf("cannot use the data directory: %w: run as its owner, or give --data-dir a folder that you can write to", err)
	}
	return err
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(pollInterval):
		return nil
	}
}
