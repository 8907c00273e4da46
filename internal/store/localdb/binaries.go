package localdb

import (
	"context"
	"fmt"
	"io/fs"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

const (
	oldestMajor = 15
	// fetchedMajor is what a new database gets when nothing is installed.
	fetchedMajor = 18
	// anyMajor asks for the newest version at hand.
	anyMajor = 0
)

var fetchable = map[int]embedded.PostgresVersion{15: embedded.V15, 16: embedded.V16, 17: embedded.V17, 18: embedded.V18}

// packagedDirs is where package managers put the server, mostly off the PATH.
var packagedDirs = []string{
	"/usr/lib/postgresql/*/bin",                          // Debian, Ubuntu
	"/usr/pgsql-*/bin",                                   // Red Hat
	"/usr/libexec/postgresql*",                           // Alpine
	"/usr/lib/postgresql*/bin",                           // SUSE
	"/usr/bin",                                           // Fedora, Arch
	"/usr/local/pgsql/bin",                               // built from source
	"/opt/homebrew/opt/postgresql*/bin",                  // Homebrew on Apple silicon
	"/usr/local/opt/postgresql*/bin",                     // Homebrew on Intel
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",     // Homebrew on Linux
	"/opt/local/lib/postgresql*/bin",                     // MacPorts
	"/Applications/Postgres.app/Contents/Versions/*/bin", // Postgres.app
}

var versionLine = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// binaries finds PostgreSQL's programs.
type binaries struct {
	dirs     []string
	cache    string
	provider embedded.BinaryProvider
}

func systemBinaries(dataDir string) binaries {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, pattern := range packagedDirs {
		matches, _ := filepath.Glob(pattern) // The patterns are well formed.
		dirs = append(dirs, matches...)
	}
	cache := filepath.Join(dataDir, "cache")
	if os.Geteuid() == 0 {
		// PostgreSQL finds its files by their real path, which its account must be able to enter.
		cache = "/var/cache/starhash"
		if runtime.GOOS == "darwin" {
			cache = "/Library/Caches/starhash"
		}
	} else if base, err := os.UserCacheDir(); err == nil {
		cache = filepath.Join(base, "starhash")
	}
	return binaries{dirs, cache, embedded.DownloadProvider{CacheDir: cache, Client: &http.Client{Timeout: 15 * time.Minute}}}
}

// find returns a folder whose postgres and initdb the account can run.
func (b binaries) find(ctx context.Context, as account, major int, log *slog.Logger) (string, error) {
	best := ""
	bestMajor := oldestMajor - 1
	seen := map[string]bool{}
	for _, dir := range b.dirs {
		server, err := filepath.EvalSymlinks(filepath.Join(dir, "postgres"))
		if err != nil || !filepath.IsAbs(server) || seen[server] {
			continue
		}
		seen[server] = true
		dir = filepath.Dir(server)
		found, err := majorOf(ctx, as, dir)
		switch {
		case err != nil:
			log.Debug("passing over a PostgreSQL installation", "dir", dir, "error", err)
		case found == major:
			return dir, nil
		case major == anyMajor && found > bestMajor:
			best, bestMajor = dir, found
		}
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if best != "" {
		return best, nil
	}

	need := fmt.Sprintf("the database was made by PostgreSQL %d, which is not installed", major)
	if major == anyMajor {
		need = fmt.Sprintf("PostgreSQL %d or later is not installed", oldestMajor)
		major = fetchedMajor
	}
	dir, err := b.fetch(ctx, as, major, log)
	if err != nil {
		return "", fmt.Errorf("%s, and fetching it failed: %w: install it (for example with apt-get install postgresql, or brew install postgresql@%d), or set --database-url", need, err, major)
	}
	return dir, nil
}

func (b binaries) fetch(ctx context.Context, as account, major int, log *slog.Logger) (string, error) {
	version, ok := fetchable[major]
	if !ok {
		return "", fmt.Errorf("no verified build of version %d is known", major)
	}
	log.Info("PostgreSQL is not installed; using a verified build, downloaded on first use", "version", version, "cache", b.cache)
	build, err := b.provider.Acquire(ctx, embedded.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH})
	if err != nil {
		return "", err
	}
	// The lease only guards against pruning, and nothing prunes this cache.
	if err := build.Release(); err != nil {
		return "", err
	}
	if as.other != nil {
		if err := shareTree(b.cache); err != nil {
			return "", err
		}
	}
	dir := filepath.Join(build.Dir, "bin")
	if _, err := majorOf(ctx, as, dir); err != nil {
		return "", fmt.Errorf("the build does not run on this machine: %w", err)
	}
	return dir, nil
}

func majorOf(ctx context.Context, as account, dir string) (int, error) {
	if _, err := os.Stat(filepath.Join(dir, "initdb")); err != nil {
		return 0, err
	}
	out, err := as.command(ctx, filepath.Join(dir, "postgres"), "--version").CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("postgres --version: %w: %s", err, lastLines(out))
	}
	match := versionLine.FindSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("postgres --version printed %q", lastLines(out))
	}
	return strconv.Atoi(string(match[1]))
}

// shareTree lets every user read and run what root has unpacked in its cache.
func shareTree(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type()&fs.ModeSymlink != 0 {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		readAndRun := info.Mode().Perm() & 0o500
		return os.Chmod(path, info.Mode().Perm()|readAndRun>>3|readAndRun>>6)
	})
}
