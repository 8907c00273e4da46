package upload

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

const sampleRows = 10

// Survey reads a whole file and says how it would become a table. A fault of the file or the options is an invalid.Fields.
func Survey(ctx context.Context, file File, target Target, options Options) (*Plan, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	first, err := openFirst(file, target.Table, options)
	if err != nil {
		return nil, err
	}
	p := &Plan{Table: target.Table, Format: first.Format, Encoding: first.Encoding, Width: first.Width}
	p.Table.Columns = slices.Clone(p.Table.Columns)
	p.chooseSheets(first, target.Table, options.Sheet)
	p.noteLayout(first.Layout)
	if err := p.nameColumns(first.Layout, target.Table, options); err != nil {
		return nil, err
	}
	seen := make([]*evidence, len(p.Columns))
	for i, column := range p.Columns {
		seen[i] = newEvidence(column, target.Country)
	}
	var sample []sheet.Row
	for row, err := range p.scan(ctx, first, target) {
		if err != nil {
			return nil, err
		}
		p.Count++
		if len(sample) < sampleRows {
			sample = append(sample, row)
		}
		for i := range seen {
			seen[i].add(row, p.Columns[i].Place)
		}
	}
	seen = p.dropUnused(seen, first.Header != nil)
	if err := p.settle(seen, target, options); err != nil {
		return nil, err
	}
	converter := p.newConverter(target)
	for _, row := range sample {
		p.Sample = append(p.Sample, converter.convert(row))
	}
	return p, nil
}

func (p *Plan) noteLayout(found sheet.Layout) {
	if found.EncodingGuessed {
		p.note("The file does not say what its encoding is, and is read as Western European. If letters look wrong, choose another.")
	}
	switch title := found.Title; {
	case len(title) == 1:
		p.note("Line %d, %.40q, is taken for a title and left out.", title[0].Line, strings.Join(title[0].Cells, " "))
	case len(title) > 1:
		p.note("Lines %d to %d are taken for a title and left out.", title[0].Line, title[len(title)-1].Line)
	}
	if found.Header == nil {
		p.note("The file has no headings, so its first line is a row.")
	}
}

// dropUnused removes columns that have neither a heading nor values. In a text file, a few
// cells beyond the last heading come from a stray separator, and their rows are rejected.
func (p *Plan) dropUnused(seen []*evidence, hasHeader bool) []*evidence {
	for i, column := range slices.Backward(p.Columns) {
		stray := hasHeader && p.Format == sheet.CSV && i == len(p.Columns)-1 && 2*seen[i].filled <= p.Count
		if column.Heading != "" || !column.New || column.Skip || column.Name != column.ID || seen[i].filled > 0 && !stray {
			continue
		}
		if i == len(p.Columns)-1 {
			p.Width = column.Place
		}
		p.Columns = slices.Delete(p.Columns, i, i+1)
		seen = slices.Delete(seen, i, i+1)
	}
	return seen
}

// settle decides each column's type and style, and the key.
func (p *Plan) settle(seen []*evidence, target Target, options Options) error {
	for i := range p.Columns {
		column := &p.Columns[i]
		column.Examples = seen[i].examples
		column.Type = cmp.Or(column.Type, seen[i].guessType())
		if column.Skip {
			continue
		}
		if column.Heading == "" && column.New && column.Name == column.ID {
			p.nameByContent(column, seen[i])
		}
		p.settleStyle(column, seen[i], options.Style)
		if column.New {
			p.Table.Columns = append(p.Table.Columns, table.Column{Name: column.Name, Type: column.Type})
		}
	}
	p.settleBlanks(seen, options.Blanks)
	if err := p.settleKey(seen, target, options.Key); err != nil {
		return err
	}
	var lacking []string
	for _, column := range target.Table.Columns {
		if !p.Gives(column.Name) {
			lacking = append(lacking, column.Name)
		}
	}
	if len(lacking) > 0 {
		p.note("The file has no column for %s. Rows keep what they have there.", strings.Join(lacking, ", "))
	}
	return p.Table.Validate()
}

func (o Options) validate() error {
	var refused invalid.Fields
	o.check(&refused)
	for name, choice := range o.Columns {
		choice.check(&refused)
		if choice.Type != "" && !slices.Contains(table.Types, choice.Type) {
			refused.Add("columns."+name, "%q is not a type; write text, number, date or phone", choice.Type)
		}
	}
	return refused.Err()
}

func (s Style) check(refused *invalid.Fields) {
	if !slices.Contains([]sheet.DecimalMark{"", sheet.DecimalPoint, sheet.DecimalComma}, s.DecimalMark) {
		refused.Add("decimal_mark", "write point or comma")
	}
	if !slices.Contains([]sheet.DateOrder{"", sheet.DayFirst, sheet.MonthFirst, sheet.YearFirst}, s.DateOrder) {
		refused.Add("date_order", "write day-first, month-first or year-first")
	}
	if !slices.Contains([]Blanks{"", StayEmpty, FillDown}, s.Blanks) {
		refused.Add("blanks", "write empty or fill-down")
	}
}
