package upload

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// progressEvery is in rows.
const progressEvery = 8192

func readOptions(encoding string, part Part, existing table.Definition) sheet.ReadOptions {
	options := sheet.ReadOptions{Encoding: encoding, Sheet: part.Sheet, HeaderLine: part.HeaderLine, MaxSize: MaxFileSize, AsShown: true}
	for _, column := range existing.Columns {
		options.Columns = append(options.Columns, column.Name)
	}
	return options
}

// openFirst opens the sheet that gives the columns.
func openFirst(file File, existing table.Definition, options Options) (*sheet.Reader, error) {
	part := Part{Sheet: options.Sheet, HeaderLine: options.HeaderLine}
	if part.Sheet == AllSheets {
		part.Sheet = ""
	}
	reader, err := sheet.Open(file, file.Size(), readOptions(options.Encoding, part, existing))
	if err != nil || options.HeaderLine != 0 {
		return reader, err
	}
	part = Part{Sheet: reader.Sheet, HeaderLine: headerLine(reader.Layout, existing)}
	if part.HeaderLine == reader.HeaderLine {
		return reader, nil
	}
	return sheet.Open(file, file.Size(), readOptions(options.Encoding, part, existing))
}

// chooseSheets decides which sheets are read, and says what becomes of the others.
func (p *Plan) chooseSheets(first *sheet.Reader, existing table.Definition, chosen string) {
	p.Parts = []Part{{first.Sheet, first.HeaderLine}}
	var alike, leftOut []string
	for _, name := range first.Sheets {
		if name == first.Sheet {
			p.Sheets = append(p.Sheets, name)
			continue
		}
		other, err := first.OpenSheet(name, readOptions("", Part{}, existing))
		if sheet.IsEmpty(err) {
			continue
		}
		p.Sheets = append(p.Sheets, name)
		switch line, same := sameHeadings(first, other, existing); {
		case same && chosen == AllSheets:
			p.Parts = append(p.Parts, Part{name, line})
		case same && chosen == "":
			alike = append(alike, name)
		default:
			leftOut = append(leftOut, name)
		}
	}
	if len(alike) > 0 {
		alike = slices.Insert(alike, 0, first.Sheet)
		text := fmt.Sprintf("The sheets %s have the same columns. Which should be read?", strings.Join(alike, ", "))
		p.Questions = append(p.Questions, Question{Option: "sheet", Text: text, Choices: append(alike, AllSheets)})
	}
	if len(leftOut) > 0 {
		p.note("The sheet %s is read. These sheets are left out: %s.", first.Sheet, strings.Join(leftOut, ", "))
	}
	if len(first.HiddenSheets) > 0 {
		p.note("Hidden sheets are left out: %s.", strings.Join(first.HiddenSheets, ", "))
	}
}

// sameHeadings also returns the line of the other sheet's headings. That sheet is nil if it cannot be read.
func sameHeadings(first, other *sheet.Reader, existing table.Definition) (line int, same bool) {
	if other == nil {
		return 0, false
	}
	line = headerLine(other.Layout, existing)
	if first.Header == nil || line == sheet.NoHeader {
		return line, first.HeaderLine == line && first.Width == other.Width
	}
	rows := slices.Concat(other.Title, []sheet.Row{{Line: other.HeaderLine, Cells: other.Header}}, other.Preview)
	header := rows[slices.IndexFunc(rows, func(row sheet.Row) bool { return row.Line == line })]
	for place := range max(first.Width, other.Width) {
		if bare(ColumnName(header.Cell(place))) != bare(ColumnName(sheet.Row{Cells: first.Header}.Cell(place))) {
			return line, false
		}
	}
	return line, true
}

// scan yields the rows of every part, of which the first is open. An error is the last thing it yields.
func (p *Plan) scan(ctx context.Context, first *sheet.Reader, target Target) iter.Seq2[sheet.Row, error] {
	return func(yield func(sheet.Row, error) bool) {
		reader := first
		count := 0
		for i, part := range p.Parts {
			if i > 0 {
				var err error
				if reader, err = first.OpenSheet(part.Sheet, readOptions("", part, target.Table)); err != nil {
					yield(sheet.Row{}, err)
					return
				}
			}
			for row, err := range reader.Rows() {
				count++
				if err == nil && count > table.MaxRows {
					err = invalid.New("", "a table holds up to ten million rows, and the file has more")
				}
				if err == nil && count%progressEvery == 0 {
					err = ctx.Err()
					if target.Progress != nil {
						target.Progress((float64(i) + reader.Progress()) / float64(len(p.Parts)))
					}
				}
				if !yield(row, err) || err != nil {
					return
				}
			}
		}
	}
}
