package node

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// tablesInterval is how often a node looks at tables that menus may have changed, since those changes are not announced.
const tablesInterval = 5 * time.Second

// liveTable is a table in a snapshot.
type liveTable struct {
	id, version int64
	// definition, rows and copy pass from one snapshot to the next for as long as the definition is the same.
	definition *table.Definition
	rows       *store.LiveTable
	copy       *tableCopy
	// shapes are the requests of live menus, and written says that one of them is a record or a claim.
	shapes  []table.Request
	written bool
}

// isHeld reports whether the node should have the table in memory.
func (t *liveTable) isHeld() bool { return len(t.shapes) > 0 && !t.written }

// loadTables follows loadMenus. It reads no rows, so that no table holds up a change.
func (l *loader) loadTables() error {
	stored, err := l.view.Tables.Tables(l.ctx)
	l.next.Tables = map[string]*engine.Table{}
	l.next.tables = map[string]*liveTable{}
	for _, s := range stored {
		t := &liveTable{id: s.ID, version: s.Version, definition: &s.Definition}
		if last := l.last.tables[s.Name]; last != nil && last.id == s.ID && reflect.DeepEqual(last.definition, t.definition) {
			t.definition, t.rows, t.copy = last.definition, last.rows, last.copy
		} else {
			t.rows = l.store.LiveTables.Open(s.ID)
			t.copy = new(tableCopy)
		}
		l.next.tables[s.Name] = t
	}
	for _, live := range l.next.Menus {
		for _, name := range live.Program.Tables {
			if t := l.next.tables[name]; t != nil {
				t.shapes = append(t.shapes, live.Program.Requests(t.definition)...)
				t.written = t.written || slices.Contains(live.Program.WrittenTables, name)
			}
		}
	}
	for name, t := range l.next.tables {
		for i := range t.shapes {
			t.shapes[i].Now = time.Time{}.In(l.next.Zone)
		}
		l.next.Tables[name] = &engine.Table{Definition: t.definition, Rows: t.rows}
		if t.isHeld() {
			l.next.Tables[name].Held = &t.copy.serving
		}
	}
	return err
}

// tableKeepers wake the goroutines that hold tables and index them.
type tableKeepers struct{ holding, indexing chan struct{} }

// startTables keeps the copies and the indexes of tables in step with the snapshot, until ctx ends.
func (n *Node) startTables(ctx context.Context) {
	n.keepers = tableKeepers{holding: make(chan struct{}, 1), indexing: make(chan struct{}, 1)}
	keep := func(wake <-chan struct{}, pass func(context.Context, *snapshot)) {
		for {
			select {
			case <-ctx.Done():
				return
			case <-wake:
			case <-time.After(tablesInterval):
			}
			pass(ctx, n.snapshot.Load())
		}
	}
	n.background.Go(func() { keep(n.keepers.holding, n.holdTables) })
	n.background.Go(func() { keep(n.keepers.indexing, n.indexTables) })
}

// tablesChanged follows the storing of a snapshot, and comes before any session has it.
func (n *Node) tablesChanged(last, next *snapshot) {
	for name, t := range last.tables {
		if now := next.tables[name]; now == nil || now.copy != t.copy {
			t.copy.want(copyWanted{}, false)
		}
	}
	for _, t := range next.tables {
		var wanted copyWanted
		if t.isHeld() {
			wanted = copyWanted{version: t.version, zone: next.Zone.String()}
		}
		t.copy.want(wanted, t.written)
	}
	for _, wake := range []chan struct{}{n.keepers.holding, n.keepers.indexing} {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
}

func (n *Node) indexTables(ctx context.Context, s *snapshot) {
	var due []*liveTable
	for _, t := range s.tables {
		limited, cancel := context.WithTimeout(ctx, loadTimeout)
		needsWork, err := t.rows.NoteIndexes(limited, t.shapes)
		cancel()
		if err == nil && needsWork {
			due = append(due, t)
		}
	}
	for _, t := range due {
		// The build before may have taken minutes, and an index that a newer menu needs must not be dropped.
		if now := n.snapshot.Load().tables[t.definition.Name]; now != nil {
			if err := now.rows.KeepIndexes(ctx, now.shapes); err != nil && ctx.Err() == nil {
				n.log.Warn("cannot index a table for its menus; trying again", "table", t.definition.Name, "error", err)
			}
		}
	}
}
