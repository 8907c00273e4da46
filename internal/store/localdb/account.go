package localdb

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"runtime"
	"strconv"
	"syscall"
)

// account is who PostgreSQL runs as. It refuses to run as root, so root lends
// it another identity; for everyone else other is nil.
type account struct{ other *syscall.Credential }

// chooseAccount prefers whoever owns one of dirs, so that a command run under
// sudo leaves the files as it found them.
func chooseAccount(dirs ...string) (account, error) {
	if os.Geteuid() != 0 {
		return account{}, nil
	}
	for _, dir := range dirs {
		if owner := ownerOf(dir); owner != nil {
			return account{owner}, nil
		}
	}
	for _, login := range []string{"starhash", "postgres", "nobody"} {
		u, err := user.Lookup(login)
		if err != nil {
			continue
		}
		// On macOS nobody is -2, which the conversion wraps as the system does.
		uid, uidErr := strconv.ParseInt(u.Uid, 10, 64)
		gid, gidErr := strconv.ParseInt(u.Gid, 10, 64)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return account{&syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}, nil
		}
	}
	return account{}, errors.New("PostgreSQL cannot run as root, and there is no user starhash, postgres or nobody: create one, or run starhash as an ordinary user")
}

// ownerOf returns nil if path is missing or belongs to root.
func ownerOf(path string) *syscall.Credential {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || stat.Uid == 0 {
		return nil
	}
	return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
}

// own gives the account a directory that root made or restored from a backup.
func (a account) own(dir string) error {
	if a.other == nil || ownerOf(dir) != nil {
		return nil
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	give := func(path string) error { return root.Lchown(path, int(a.other.Uid), int(a.other.Gid)) }
	err = fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		return give(path)
	})
	if err != nil {
		return err
	}
	// The directory goes last: its owner is the sign that the rest is done.
	return give(".")
}

// command prepares a program in a session of its own, out of reach of the
// terminal's Ctrl-C, and without Starhash's secrets or the user's PG variables.
func (a account) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = "/"
	cmd.Env = []string{"PATH=/usr/bin:/bin", "LC_ALL=C", "TZ=UTC"}
	if libraries := os.Getenv("LD_LIBRARY_PATH"); libraries != "" {
		cmd.Env = append(cmd.Env, "LD_LIBRARY_PATH="+libraries)
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: a.other}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// commandIn prepares a PostgreSQL program that works on dir and inherits its lock.
func (a account) commandIn(ctx context.Context, dir *os.File, program string, args ...string) (*exec.Cmd, error) {
	path, err := a.reach(ctx, dir)
	if err != nil {
		return nil, err
	}
	cmd := a.command(ctx, program, args...)
	cmd.Env = append(cmd.Env, "PGDATA="+path)
	cmd.ExtraFiles = []*os.File{dir}
	return cmd, nil
}

// reach returns a path by which the account can enter dir. Linux can name the
// inherited descriptor, which needs no right to the folders above, such as /root.
func (a account) reach(ctx context.Context, dir *os.File) (string, error) {
	if a.other == nil {
		return dir.Name(), nil
	}
	paths := []string{dir.Name()}
	if runtime.GOOS == "linux" {
		paths = append(paths, "/proc/self/fd/3")
	}
	for _, path := range paths {
		probe := a.command(ctx, "/bin/sh", "-c", `test -x "$0/."`, path)
		probe.ExtraFiles = []*os.File{dir}
		if probe.Run() == nil {
			return path, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return "", fmt.Errorf("PostgreSQL cannot run as root, and user %d cannot enter %s: run starhash as an ordinary user, or give --data-dir a folder that other users can enter, such as /var/lib/starhash", a.other.Uid, dir.Name())
}
