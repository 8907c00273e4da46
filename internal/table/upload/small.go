package upload

import (
	"bytes"
	"context"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

// ReadAll returns the whole of a file of up to table.MaxHeld rows, numbered from 1. The plan has their
// definition, and notes to show. A question, a rejected row or a repeated key is an invalid.Fields.
func ReadAll(ctx context.Context, content []byte, target Target, options Options) (*Plan, []table.Row, error) {
	file := bytes.NewReader(content)
	plan, err := Survey(ctx, file, target, options)
	if err != nil {
		return nil, nil, err
	}
	if plan.Count > table.MaxHeld {
		return nil, nil, invalid.New("", "the file has %d rows, and up to %d can be used here", plan.Count, table.MaxHeld)
	}
	var rows []table.Row
	firstAt := map[string]string{}
	for row, err := range plan.Rows(ctx, file, target) {
		switch {
		case err != nil:
			return nil, nil, err
		case row.Rejected != "":
			return nil, nil, invalid.New("", "%s: %s", row.Where(), row.Rejected)
		case firstAt[row.Key] != "":
			return nil, nil, invalid.New("", "%s: it has the same %s as %s", row.Where(), plan.Table.Key, firstAt[row.Key])
		case row.Key != "":
			firstAt[row.Key] = row.Where()
		}
		row.ID = int64(len(rows) + 1)
		rows = append(rows, row.Row)
	}
	return plan, rows, nil
}
