package admin

import (
	"context"
	"io"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// Export writes the rows that a search finds. It has claimed_by and claimed_at if any row of the table is claimed.
func (a Tables) Export(ctx context.Context, by auth.Actor, name string, search RowSearch, options sheet.Options, w io.Writer) error {
	t, filter, err := a.filter(ctx, by, name, search)
	if err != nil {
		return err
	}
	options.Zone = filter.Zone
	err = a.doAlongside(ctx, by, auth.ViewMenus, func(c *change) error { return c.audit("exported", "table", name, nil, search.masked(t)) })
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error {
		claims, err := view.HasClaims(ctx, t)
		if err != nil {
			return err
		}
		header := columnNames(t.Columns)
		if claims {
			header = append(header, table.ClaimedBy, table.ClaimedAt)
		}
		out, err := sheet.NewWriter(w, options, header...)
		if err != nil {
			return err
		}
		defer out.Abandon()
		err = view.EachRow(ctx, t, filter, func(row table.Row) error {
			return out.Row(sheetCells(&t.Definition, rowFor(by, &t.Definition, row))[:len(header)]...)
		})
		if err != nil {
			return err
		}
		return out.Close()
	})
}

// sheetCells returns a row's cells, and then those of its claim.
func sheetCells(d *table.Definition, row table.Row) []sheet.Cell {
	// A spreadsheet would round a longer number.
	const longestNumber = 15
	cells := make([]sheet.Cell, len(row.Cells)+2)
	for i, cell := range row.Cells {
		if d.Columns[i].Type == table.Number && len(cell) <= longestNumber {
			cells[i] = sheet.Number(cell)
		} else {
			cells[i] = sheet.Text(cell)
		}
	}
	if row.Claimed() {
		cells[len(row.Cells)] = sheet.Text(row.ClaimedBy)
		cells[len(row.Cells)+1] = sheet.Time(row.ClaimedAt)
	}
	return cells
}

func columnNames(columns []table.Column) (names []string) {
	for _, column := range columns {
		names = append(names, column.Name)
	}
	return names
}
