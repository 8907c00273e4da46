package node

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

const (
	// heldBytes bounds the memory of all the tables that a node holds.
	heldBytes = 512 << 20
	// lateWritesFor is how long sessions may go on writing a table after their menu has ceased to be live.
	lateWritesFor = time.Hour
)

// copyWanted says which rows a copy should have. Its zero value is none.
type copyWanted struct {
	version int64
	zone    string
}

// tableCopy is a node's copy of a table.
type tableCopy struct {
	// serving is nil unless sessions may read the copy. They ask the database meanwhile, so a change shows at once.
	serving atomic.Pointer[table.Memory]

	mu     sync.Mutex
	wanted copyWanted
	loaded loadedCopy
	// written is set while a live menu writes the table, and writersLeft is when the last ceased to.
	written     bool
	writersLeft time.Time
}

// loadedCopy is the result of reading a table.
type loadedCopy struct {
	is copyWanted
	// rows is nil if the table is too large. It may be tried again once there is more room than refusedAt.
	rows            *table.Memory
	count           int
	size, refusedAt int
	lastWritten     time.Time
}

func (c *tableCopy) want(wanted copyWanted, written bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.written && !written {
		c.writersLeft = time.Now()
	}
	c.written = written
	if wanted != c.wanted {
		c.wanted = wanted
		c.serving.Store(nil)
	}
	if wanted == (copyWanted{}) {
		c.loaded = loadedCopy{}
	}
}

func (c *tableCopy) state() (wanted copyWanted, loaded loadedCopy, writersLeft time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.wanted, c.loaded, c.writersLeft
}

// serve takes rows that were read for something that was wanted, unless that is out of date by now.
func (c *tableCopy) serve(wanted copyWanted, loaded loadedCopy) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if wanted == c.wanted {
		c.loaded = loaded
		c.serving.Store(loaded.rows)
	}
}

// holdTables reads the tables whose copies are out of date, one at a time.
func (n *Node) holdTables(ctx context.Context, s *snapshot) {
	room := heldBytes
	for _, t := range s.tables {
		_, loaded, _ := t.copy.state()
		room -= loaded.size
	}
	held := map[string]int{}
	for _, name := range slices.Sorted(maps.Keys(s.tables)) {
		t := s.tables[name]
		wanted, loaded, writersLeft := t.copy.state()
		if !t.isHeld() || wanted != (copyWanted{t.version, s.Zone.String()}) {
			continue
		}
		room += loaded.size
		limited, cancel := context.WithTimeout(ctx, loadTimeout)
		if loaded.is != wanted || loaded.rows == nil && room > loaded.refusedAt || t.hasLateWrites(limited, loaded, writersLeft) {
			// Without the database, the rows from before are better than none.
			if fresh, err := n.readCopy(limited, t, s.Zone, room); err == nil {
				loaded = fresh
			}
			t.copy.serve(wanted, loaded)
		}
		cancel()
		room -= loaded.size
		if loaded.rows != nil {
			held[name] = loaded.count
		}
	}
	n.Monitor.HoldsTables(held)
}

// hasLateWrites reports whether the sessions of a menu that is no longer live have changed the table since it was read.
func (t *liveTable) hasLateWrites(ctx context.Context, loaded loadedCopy, writersLeft time.Time) bool {
	if loaded.rows == nil || time.Since(loaded.lastWritten) > lateWritesFor && time.Since(writersLeft) > lateWritesFor {
		return false
	}
	last, err := t.rows.LastWritten(ctx)
	return err == nil && !last.Equal(loaded.lastWritten)
}

func (n *Node) readCopy(ctx context.Context, t *liveTable, zone *time.Location, room int) (loadedCopy, error) {
	loaded := loadedCopy{is: copyWanted{t.version, zone.String()}}
	var err error
	if loaded.lastWritten, err = t.rows.LastWritten(ctx); err != nil {
		return loaded, err
	}
	rows, size, err := t.rows.Copy(ctx, t.definition, zone, room)
	switch {
	case errors.Is(err, store.ErrTooManyRows):
		loaded.refusedAt = heldBytes
		return loaded, nil
	case errors.Is(err, store.ErrNoRoom):
		n.log.Warn("a table does not fit in memory beside the others, so its steps need the database", "table", t.definition.Name)
		loaded.refusedAt = room
		return loaded, nil
	case err != nil:
		return loaded, err
	}
	loaded.rows = table.NewMemory(t.definition, rows)
	loaded.count = len(rows)
	loaded.size = size
	for _, shape := range t.shapes {
		loaded.rows.Prepare(shape.Distinct, shape.Starts.Column, shape.StartsElse)
		for _, value := range shape.Where {
			loaded.rows.Prepare(value.Column)
		}
		for _, by := range shape.Order {
			loaded.rows.Prepare(by.Column)
		}
	}
	return loaded, nil
}
