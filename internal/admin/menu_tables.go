package admin

import (
	"context"
	"slices"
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

// AddTables gives a catalog the installation's tables, which it reads as an actor may see them until ctx ends.
func (a Menus) AddTables(ctx context.Context, by auth.Actor, catalog *check.Catalog) error {
	if !by.Can(auth.ViewMenus) {
		return auth.ErrForbidden
	}
	tables, err := a.store.Tables.Tables(ctx)
	if err != nil {
		return err
	}
	stored := map[string]store.Table{}
	catalog.Tables = map[string]*table.Definition{}
	for _, t := range tables {
		stored[t.Name] = t
		catalog.Tables[t.Name] = &t.Definition
	}
	catalog.Rows = readerFor(by, a.store.LiveTables.Reader(ctx))
	catalog.Sample = func(definition *table.Definition) []table.Row { return a.recentSample(ctx, stored[definition.Name]) }
	return nil
}

// sampleLife is how long a sample serves. What menus write does not change a table's version.
const sampleLife = time.Minute

// tableSample spares the builder, which checks a menu after every edit, a pass over the table.
type tableSample struct {
	version int64
	taken   time.Time
	rows    []table.Row
}

func (a Menus) recentSample(ctx context.Context, t store.Table) []table.Row {
	kept, _ := a.samples.Load(t.ID)
	if sample, is := kept.(tableSample); is && sample.version == t.Version && time.Since(sample.taken) < sampleLife {
		return sample.rows
	}
	rows := sampleOf(ctx, a.store.Tables, &t.Definition)
	if rows != nil {
		a.samples.Store(t.ID, tableSample{t.Version, time.Now(), rows})
	}
	return rows
}

// readerFor masks the numbers in rows. Finding or sorting by a number would reveal them, so for one who
// may not see numbers no real row has any but the stand-in, and a list is not sorted by them.
func readerFor(by auth.Actor, read table.Reader) table.Reader {
	if by.Can(auth.SeeNumbers) {
		return read
	}
	return func(r table.Request) (table.Outcome, error) {
		isPhone := func(column string) bool {
			of, _ := r.Table.TypeOf(column)
			return of == table.Phone
		}
		byNumber := func(v table.Value) bool { return isPhone(v.Column) && v.Cell != check.StandInMSISDN }
		if slices.ContainsFunc(r.Where, byNumber) || isPhone(r.Starts.Column) || isPhone(r.StartsElse) {
			return table.NewMemory(r.Table, nil).Read(r)
		}
		r.Order = slices.DeleteFunc(slices.Clone(r.Order), func(o table.Order) bool { return isPhone(o.Column) })
		outcome, err := read(r)
		for i, row := range outcome.Rows {
			outcome.Rows[i] = rowFor(by, r.Table, row)
			// The phone must know its own rows again.
			for column, cell := range row.Cells {
				if cell == check.StandInMSISDN {
					outcome.Rows[i].Cells[column] = cell
				}
			}
		}
		return outcome, err
	}
}
