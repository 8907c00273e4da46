package localdb

import (
	"errors"
	"fmt"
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

// socketURL returns the URL of the server whose socket is in dir. If clients
// cannot use that path, the URL goes through a short link, which unlink removes.
func socketURL(dir string) (dbURL string, unlink func(), err error) {
	host, unlink := dir, func() {}
	if !usableHost(host) {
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
		unlink = func() { _ = os.RemoveAll(private) }
	}
	// libpq does not read "+" as a space.
	escaped := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(host))
	return "postgres://" + name + "@/" + name + "?host=" + escaped + "&port=" + port + "&sslmode=disable", unlink, nil
}

// usableHost refuses commas because clients read them as a list of hosts.
func usableHost(dir string) bool {
	return filepath.IsAbs(dir) && len(filepath.Join(dir, socketFile)) <= maxSocketPath && !strings.Contains(dir, ",")
}
