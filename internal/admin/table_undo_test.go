package admin_test

import (
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

func TestUndoIsPreviewedWithWhatSubscribersHaveDoneSince(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,name,votes\nA1,Ada,0\nB2,Bo,0\nC3,Cy,0\n", "")
	last := r.upload("code,name,votes\nA1,Adah,0\nB2,Bo,0\nD4,Di,0\nE5,Ed,0\nF6,Flo,0\n", admin.ImportReplace)
	r.ask(firstNumber, voteFor("B2"), table.Done)
	r.ask(firstNumber, voteFor("D4"), table.Done)
	preview, err := r.PreviewUndo(r.ctx, tableMarketer, last.ID)
	if r.Must(err); preview.UndoChanges != (store.UndoChanges{Removed: 2, Restored: 1, Changed: 1, Kept: 1}) {
		t.Errorf("the preview is %+v", preview)
	}
	r.undo(last)
	r.holds("A1,Ada,0 / B2,Bo,1 / C3,Cy,0 / D4,Di,1")
	_, err = r.PreviewUndo(r.ctx, tableMarketer, last.ID)
	r.refuses(err, "last import")
}
