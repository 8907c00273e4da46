package sheet

import (
	"slices"
)

// Layout is what Open understood, to be shown to whoever brought the file.
type Layout struct {
	Format   Format
	Encoding string
	// EncodingGuessed says that the file is not Unicode, and Windows-1252 was assumed.
	EncodingGuessed bool
	// Separator is 0 for a single column, and in XLSX.
	Separator rune
	// Sheets are the visible sheets of a workbook, and Sheet the one being read.
	Sheets []string
	Sheet  string
	// HiddenSheets cannot be read.
	HiddenSheets []string
	// Title holds the rows above the table, which Rows leaves out.
	Title []Row
	// Header has a name, perhaps empty, for each of Width columns. Without a
	// header it is nil and HeaderLine is NoHeader.
	Header     []string
	HeaderLine int
	// Width counts the columns of the first rows. Later ones may be longer.
	Width int
	// Preview holds the first rows of data, which Rows gives too.
	Preview []Row
}

// Column returns the position of the first of names that the header has, or -1.
func (l Layout) Column(names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(l.Header, func(cell string) bool { return sameName(cell, name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// Value is a cell that was read.
type Value struct {
	Text string
	// Numeric says that a workbook holds it as a number, so a point in Text is a decimal point.
	Numeric bool
}

// Row is a row that is not empty.
type Row struct {
	Sheet string
	// Line is the row's number in a sheet, or the line of a text file where it starts.
	Line int
	// Cells end at the last one that is not empty.
	Cells   []string
	numeric []bool
}

// Cell returns the text of a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Value returns a column for ParseMinor and ParseTime.
func (r Row) Value(column int) Value {
	return Value{r.Cell(column), column >= 0 && column < len(r.numeric) && r.numeric[column]}
}

func (r *Row) set(column int, value Value) {
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, "")
		r.numeric = append(r.numeric, false)
	}
	r.Cells[column] = value.Text
	r.numeric[column] = value.Numeric
}
