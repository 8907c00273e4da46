package localdb

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// create makes the database if there is none. It is built aside and renamed
// into place, so an interrupted first start leaves nothing half made.
func (c *cluster) create(ctx context.Context) error {
	if entries, err := os.ReadDir(c.data()); len(entries) > 0 || (err != nil && !errors.Is(err, os.ErrNotExist)) {
		return explainAccess(err)
	}
	as, err := chooseAccount(c.dir)
	if err != nil {
		return err
	}
	bin, err := c.binaries.find(ctx, as, anyMajor, c.log)
	if err != nil {
		return err
	}
	c.log.Info("creating the database", "dir", c.data())

	staging := c.data() + ".new"
	// The initdb of a killed process may still be at work there.
	for inUse(staging) {
		if err := pause(ctx); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(staging); err != nil {
		return explainAccess(err)
	}
	if err := os.Mkdir(staging, 0o700); err != nil {
		return explainAccess(err)
	}
	if err := initialise(ctx, as, bin, staging); err != nil {
		return errors.Join(fmt.Errorf("create the database in %s: %w", c.dir, err), os.RemoveAll(staging))
	}
	if err := os.Remove(c.data()); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if err := os.Rename(staging, c.data()); err != nil {
		return err
	}
	parent, err := os.Open(c.dir)
	if err != nil {
		return err
	}
	defer parent.Close()
	return parent.Sync()
}

func initialise(ctx context.Context, as account, bin, path string) error {
	if err := as.own(path); err != nil {
		return err
	}
	dir, err := lockDir(path)
	if err != nil {
		return err
	}
	defer unlock(dir)
	run := func(input, program string, args ...string) error {
		cmd, err := as.commandIn(ctx, dir, filepath.Join(bin, program), args...)
		if err != nil {
			return err
		}
		cmd.Stdin = strings.NewReader(input)
		out, err := cmd.CombinedOutput()
		if err == nil || ctx.Err() != nil {
			return ctx.Err()
		}
		return fmt.Errorf("%s: %w:\n%s", program, err, lastLines(out))
	}

	// Byte order keeps indexes valid across upgrades of the C library, while a
	// Unicode ctype lets lower() and ILIKE work beyond ASCII.
	ctype := "C.UTF-8"
	if runtime.GOOS == "darwin" {
		ctype = "en_US.UTF-8"
	}
	// Trust is safe here: the only way in is a socket in a private directory.
	err = run("", "initdb", "--username="+name, "--encoding=UTF8", "--locale=C", "--lc-ctype="+ctype,
		"--auth-local=trust", "--auth-host=reject", "--data-checksums")
	if err != nil {
		return err
	}
	// Indexes by subscriber are written all over, and each checkpoint makes those writes dearer.
	const tuning = "ALTER SYSTEM SET shared_buffers = '512MB'\nALTER SYSTEM SET max_wal_size = '4GB'\n"
	return run(tuning+"CREATE DATABASE "+name+"\n", "postgres", "--single", "-c", "exit_on_error=on", "postgres")
}
