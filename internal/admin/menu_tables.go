package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// sampleOf returns the rows on which screens are judged, with their numbers masked.
// They give only warnings, so if they cannot be read there are none.
func sampleOf(ctx context.Context, tables store.Tables, definition *table.Definition) []table.Row {
	stored, err := tables.Table(ctx, definition.Name)
	if err != nil {
		return nil
	}
	stored.Definition = *definition
	rows, err := tables.Sample(ctx, stored, check.SampleRows, time.UTC)
	if err != nil {
		return nil
	}
	return rowsFor(auth.Actor{}, definition, rows)
}
