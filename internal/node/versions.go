package node

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store"
)

const (
	versionsKept = 64
	// versionsPause keeps a database that hangs from holding up session after session.
	versionsPause = 10 * time.Second
)

var errNoVersions = errors.New("the database does not answer")

// versions holds the earlier versions of menus, on which other nodes' sessions may have begun.
type versions struct {
	store *store.Store

	mu sync.Mutex
	// kept is in the order of keeping.
	kept     []keptVersion
	failedAt time.Time
}

type keptVersion struct {
	version int
	program *menu.Program
}

// keep takes a version that is no longer live, so that it is at hand without the database.
func (v *versions) keep(version int, program *menu.Program) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.kept = append(v.kept[max(len(v.kept)+1-versionsKept, 0):], keptVersion{version, program})
}

func (v *versions) find(ctx context.Context, name string, version int) (*menu.Program, error) {
	v.mu.Lock()
	kept := v.kept
	paused := time.Since(v.failedAt) < versionsPause
	v.mu.Unlock()
	for i := len(kept) - 1; i >= 0; i-- {
		if kept[i].version == version && kept[i].program.Name == name {
			return kept[i].program, nil
		}
	}
	if paused {
		return nil, errNoVersions
	}
	stored, err := v.store.Menus.MenuVersion(ctx, name, version)
	if ctx.Err() != nil {
		v.mu.Lock()
		v.failedAt = time.Now()
		v.mu.Unlock()
	}
	if err != nil {
		return nil, err
	}
	program, _ := menu.Inspect(stored.Document)
	v.keep(version, program)
	return program, nil
}
