package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// undoCountTime is how long the rows are compared for a preview of undoing.
const undoCountTime = 5 * time.Second

// UndoPreview says what undoing an import would do.
type UndoPreview struct {
	store.UndoChanges
	Table TableSummary
	// Estimated says that comparing took too long, so the counts are those of the import itself, reversed.
	Estimated bool
}

func (i Import) checkUndo() error {
	if i.State != ImportApplied {
		return invalid.New("", "only a table's last import can be undone, once, within a week, and while its columns have not been changed")
	}
	return nil
}

// PreviewUndo returns what UndoImport would do now.
func (a Tables) PreviewUndo(ctx context.Context, by auth.Actor, id int64) (preview UndoPreview, err error) {
	i, err := a.Import(ctx, by, id)
	if err != nil {
		return preview, err
	}
	if err := i.checkUndo(); err != nil {
		return preview, err
	}
	if preview.Table, err = a.Get(ctx, by, i.Table); err != nil {
		return preview, err
	}
	brief, cancel := context.WithTimeout(ctx, undoCountTime)
	defer cancel()
	if preview.UndoChanges, err = a.store.CompareUndo(brief, preview.Table.Table); err == nil || brief.Err() == nil {
		return preview, err
	}
	preview.UndoChanges = store.UndoChanges{Removed: i.Report.Added, Restored: i.Report.Removed, Changed: i.Report.Changed}
	preview.Estimated = true
	return preview, ctx.Err()
}

// UndoImport takes back a table's last import. What subscribers and people have done since then stays.
func (a Tables) UndoImport(ctx context.Context, by auth.Actor, id int64) error {
	return a.advance(ctx, by, id, func(i *Import) error {
		if err := i.checkUndo(); err != nil {
			return err
		}
		i.State = ImportUndoing
		return nil
	})
}
