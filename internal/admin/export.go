package admin

import (
	"context"
	"io"

	"github.com/starhash/starhash/internal/admin/spool"
	"github.com/starhash/starhash/internal/store"
)

// export has write make a file from the database as it stood at one moment, and passes
// the file on to w. The database is released once the file is made, however slow w is.
func (a *core) export(ctx context.Context, w io.Writer, write func(view *store.Tx, w io.Writer) error) error {
	return spool.Copy(w, func(w io.Writer) error {
		return a.store.Export(ctx, func(view *store.Tx) error { return write(view, w) })
	})
}
