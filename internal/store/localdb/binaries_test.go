package localdb

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// install makes a folder whose postgres reports the given version.
func install(t *testing.T, dir, version string) string {
	t.Helper()
	must(t, os.MkdirAll(dir, 0o755))
	syscall.ForkLock.RLock() // See copyProgram.
	defer syscall.ForkLock.RUnlock()
	for _, program := range []string{"postgres", "initdb"} {
		must(t, os.WriteFile(filepath.Join(dir, program), fmt.Appendf(nil, "#!/bin/sh\necho '%s (PostgreSQL) %s'\n", program, version), 0o755))
	}
	dir, err := filepath.EvalSymlinks(dir)
	must(t, err)
	return dir
}

func TestFindMatchesTheDataOrTakesTheNewest(t *testing.T) {
	t.Parallel()
	base := publicTempDir(t)
	as, err := chooseAccount()
	must(t, err)
	old := install(t, filepath.Join(base, "old"), "12.3")
	middle := install(t, filepath.Join(base, "middle"), "15.4 (Debian 15.4-1)")
	newest := install(t, filepath.Join(base, "newest"), "17beta1")
	b := binaries{dirs: []string{base, old, middle, newest}}
	for major, want := range map[int]string{anyMajor: newest, 15: middle, 12: old} {
		if got, err := b.find(t.Context(), as, major, quiet); got != want || err != nil {
			t.Errorf("find(%d) = %q, %v; want %q", major, got, err, want)
		}
	}
	_, err = b.find(t.Context(), as, 13, quiet)
	wantError(t, err, "made by PostgreSQL 13", "install it")
}

func TestFetchRefusesABuildThatFailsItsChecksum(t *testing.T) {
	t.Parallel()
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "not the published build")
	}))
	defer mirror.Close()
	cache := t.TempDir()
	b := binaries{cache: cache, provider: embedded.DownloadProvider{CacheDir: cache, BaseURL: mirror.URL}}
	_, err := b.find(t.Context(), account{}, anyMajor, quiet)
	wantError(t, err, "15 or later is not installed", "SHA-256 mismatch", "--database-url")
}

func TestFetchedBuildRunsFromAPrivateCache(t *testing.T) {
	t.Parallel()
	as, err := chooseAccount()
	must(t, err)
	cache := filepath.Join(publicTempDir(t), "cache")
	build := filepath.Join(cache, "entry", "build")
	b := binaries{cache: cache, provider: embedded.ProviderFunc(func(_ context.Context, r embedded.BinaryRequest) (*embedded.Installation, error) {
		must(t, os.MkdirAll(build, 0o700))
		install(t, filepath.Join(build, "bin"), string(r.Version))
		return &embedded.Installation{Dir: build, Release: func() error { return nil }}, nil
	})}
	dir, err := b.find(t.Context(), as, 16, quiet)
	must(t, err)
	if major, err := majorOf(t.Context(), as, dir); major != 16 || err != nil {
		t.Errorf("fetched version %d, %v; want 16", major, err)
	}
}
