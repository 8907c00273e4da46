package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/store/localdb"
)

// databaseFlags say where an installation is. Every command takes them, before
// or after its name.
type databaseFlags struct {
	DatabaseURL string `name:"database-url" placeholder:"URL" help:"PostgreSQL to use. Without it, Starhash runs its own in the data directory."`
	DataDir     string `placeholder:"DIR" help:"Folder of the default database and the generated secret key (default: ${data_dir})."`
	SecretKey   string `placeholder:"KEY" help:"32 or more characters that encrypt stored credentials. Without it, one is generated into the data directory."`
}

func (f *databaseFlags) dataDir() string { return cmp.Or(f.DataDir, localdb.DefaultDir()) }

func (f *databaseFlags) open(ctx context.Context, url string) (s *store.Store, err error) {
	key := f.SecretKey
	if key == "" {
		if key, err = auth.StoredKey(f.dataDir()); err != nil {
			return nil, err
		}
	}
	box, err := auth.NewBox(key)
	if err != nil {
		return nil, fmt.Errorf("%w: make one with openssl rand -hex 32, or give none to have one generated", err)
	}
	return store.Open(ctx, url, box)
}

// with runs a command's work on the installation's database.
func (f *databaseFlags) with(ctx context.Context, work func(*store.Store) error) error {
	url := f.DatabaseURL
	if url == "" {
		warnings := slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
		local, release, err := localdb.Open(ctx, f.dataDir(), warnings)
		if err != nil {
			return err
		}
		defer release()
		url = local
	}
	s, err := f.open(ctx, url)
	if err != nil {
		return err
	}
	defer s.Close()
	return work(s)
}
