package upload

import (
	"context"
	"fmt"
	"iter"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// Rows reads the surveyed file again, and yields every row, rejected or not. An error is the last thing it yields.
// It does not look for repeated keys, which would take memory for each row.
func (p *Plan) Rows(ctx context.Context, file File, target Target) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := p.Unanswered(); err != nil {
			yield(Row{}, err)
			return
		}
		first, err := sheet.Open(file, file.Size(), readOptions(p.Encoding, p.Parts[0], target.Table))
		if err != nil {
			yield(Row{}, err)
			return
		}
		converter := p.newConverter(target)
		for row, err := range p.scan(ctx, first, target) {
			if err != nil {
				yield(Row{}, err)
				return
			}
			if !yield(converter.convert(row), nil) {
				return
			}
		}
	}
}

// converter turns the file's rows, in order, into the table's.
type converter struct {
	plan    *Plan
	target  Target
	sources []source
	key     int
}

// source is a column of the file that is read.
type source struct {
	Column
	// index is its place in the table, or -1 for a claim's columns.
	index int
	above sheet.Value
	// known spares reading a date or an amount again.
	known map[sheet.Value]string
}

func (p *Plan) newConverter(target Target) *converter {
	c := &converter{plan: p, target: target, key: p.Table.Index(p.Table.Key)}
	for _, column := range p.Columns {
		if !column.Skip {
			c.sources = append(c.sources, source{Column: column, index: p.Table.Index(column.Name), known: map[sheet.Value]string{}})
		}
	}
	return c
}

func (c *converter) convert(from sheet.Row) Row {
	row := Row{Line: from.Line, Row: table.Row{Cells: make([]string, len(c.plan.Table.Columns))}}
	if from.Sheet != c.plan.Parts[0].Sheet {
		row.Sheet = from.Sheet
	}
	if len(from.Cells) > c.plan.Width {
		row.reject("it has more cells than there are columns: %.40q has no heading", from.Cells[len(from.Cells)-1])
	}
	for i := range c.sources {
		source := &c.sources[i]
		value := from.Value(source.Place)
		if value.Text == "" && source.Blanks == FillDown {
			value = source.above
		}
		source.above = value
		if err := c.fill(&row, source, value); err != nil {
			row.reject("%s: %v", source.Name, err)
		}
	}
	if c.isTotal(from, row) {
		row.reject("it is a total of the other rows")
	}
	if c.key >= 0 {
		row.Key = c.plan.Table.KeyOf(row.Cells)
		switch {
		case row.Key == "":
			row.reject("%s is empty, and every row needs one", c.plan.Table.Key)
		case utf8.RuneCountInString(row.Cells[c.key]) > table.MaxKey:
			row.Key = ""
			row.reject("%s: a key holds up to %d characters", c.plan.Table.Key, table.MaxKey)
		}
	}
	return row
}

// isTotal finds a row with the word Total, numbers, and none of the other text that rows have.
func (c *converter) isTotal(from sheet.Row, row Row) bool {
	words, blanks, numbers := 0, 0, 0
	label := ""
	for _, source := range c.sources {
		switch cell := from.Cell(source.Place); {
		case source.isClaim():
		case source.Type == table.Number && row.Cells[source.index] != "":
			numbers++
		case cell != "":
			words++
			label = cell
		case source.Type == table.Text:
			blanks++
		}
	}
	return words == 1 && blanks > 0 && numbers > 0 && totalWords.is(ColumnName(label))
}

// reject keeps the first cause.
func (r *Row) reject(format string, args ...any) {
	if r.Rejected == "" {
		r.Rejected = fmt.Sprintf(format, args...)
	}
}

func (c *converter) fill(row *Row, source *source, value sheet.Value) (err error) {
	switch {
	case value.Text == "":
	case source.isClaim():
		return c.fillClaim(row, source, value)
	case source.Type == table.Phone && isMasked(value.Text):
		if source.index == c.key || c.key < 0 {
			return fmt.Errorf("%s has hidden digits, so the row cannot be told from others", value.Text)
		}
		row.Masked = append(row.Masked, source.index)
	default:
		row.Cells[source.index], err = source.read(value, c.target)
	}
	return err
}

// fillClaim keeps a used code used, even if the file hides who used it or does not say when.
func (c *converter) fillClaim(row *Row, source *source, value sheet.Value) (err error) {
	if meansNothing(value.Text) {
		return nil
	}
	if source.Name == table.ClaimedAt {
		moment, err := sheet.ParseTime(value, source.DateOrder, c.target.zone())
		row.ClaimedAt = moment.Time
		return err
	}
	if !row.Claimed() {
		row.ClaimedAt = time.Now()
	}
	if !isMasked(value.Text) {
		row.ClaimedBy, err = source.read(value, c.target)
	}
	return err
}

func (s *source) read(value sheet.Value, target Target) (string, error) {
	if s.Type == table.Text || s.Type == table.Phone {
		return readCell(s.Choice, value, target)
	}
	if cell, known := s.known[value]; known {
		return cell, nil
	}
	cell, err := readCell(s.Choice, value, target)
	if err == nil && len(s.known) < maxRemembered {
		s.known[value] = cell
	}
	return cell, err
}
