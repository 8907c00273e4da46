package localdb

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

const (
	// name is both the database's and its owner's.
	name = "starhash"
	// port only names the socket: nothing listens on TCP.
	port       = "5432"
	socketFile = ".s.PGSQL." + port
	// maxSocketPath is the limit on macOS, which is lower than Linux's.
	maxSocketPath = 103
)

// socketURL returns the URL of the server whose socket is in dir. It works until unlink.
func socketURL(dir string) (dbURL string, unlink func(), err error) {
	host, unlink, err := socketHost(dir)
	if err != nil {
		return "", nil, err
	}
	// libpq does not read "+" as a space.
	escaped := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(host))
	return "postgres://" + name + "@/" + name + "?host=" + escaped + "&port=" + port + "&sslmode=disable", unlink, nil
}

// socketHost returns dir or, if clients cannot use that path, a short link to
// it, which unlink removes.
func socketHost(dir string) (host string, unlink func(), err error) {
	if usableHost(dir) {
		return dir, func() {}, nil
	}
	base := os.TempDir()
	if !usableHost(filepath.Join(base, "starhash-4294967295", "db")) {
		base = "/tmp"
	}
	private, err := os.MkdirTemp(base, "starhash-")
	if err != nil {
		return "", nil, fmt.Errorf("the data directory's path does not suit a socket, and no link to it can be made: %w: choose a shorter --data-dir", err)
	}
	host = filepath.Join(private, "db")
	if err := os.Symlink(dir, host); err != nil {
		return "", nil, errors.Join(err, os.Remove(private))
	}
	return host, func() { _ = os.RemoveAll(private) }, nil
}

// listening reports whether a server answers on the socket in dir.
func listening(ctx context.Context, dir string) (bool, error) {
	host, unlink, err := socketHost(dir)
	if err != nil {
		return false, err
	}
	defer unlink()
	conn, err := new(net.Dialer).DialContext(ctx, "unix", filepath.Join(host, socketFile))
	if err != nil {
		return false, ctx.Err()
	}
	return true, conn.Close()
}

// usableHost refuses commas because clients read them as a list of hosts.
func usableHost(dir string) bool {
	return filepath.IsAbs(dir) && len(filepath.Join(dir, socketFile)) <= maxSocketPath && !strings.Contains(dir, ",")
}
