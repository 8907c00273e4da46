// Package upload reads a spreadsheet or pasted text as a table, as a stream.
// Survey reads the file once and makes a Plan, and the plan's Rows reads it again as stored cells.
package upload

import (
	"io"
	"time"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// MaxFileSize is in bytes. It leaves about a hundred for each of table.MaxRows.
const MaxFileSize = 1 << 30

// File is what is read. A *bytes.Reader is one, and io.NewSectionReader makes one of an *os.File.
type File interface {
	io.ReaderAt
	Size() int64
}

// Target is where the rows are going.
type Target struct {
	// Table is the table as it is. A new one has only its name.
	Table table.Definition
	// Country is the installation's, for local phone numbers.
	Country string
	// Zone is for times that state none. Nil means UTC.
	Zone *time.Location
	// Progress, if set, is told now and then how much of the file is read, from 0 to 1.
	Progress func(share float64)
}

func (t Target) isNew() bool { return len(t.Table.Columns) == 0 }

// Special values of Options.
const (
	// NoKey is the Key of a table that is to have none.
	NoKey = "-"
	// AllSheets reads every sheet that has the same headings. No sheet can have this name.
	AllSheets = "*"
)

// Options correct what Survey would guess, and answer its questions. The zero value guesses everything.
type Options struct {
	Sheet string `json:"sheet,omitempty"`
	// HeaderLine is the line of the headings, or sheet.NoHeader.
	HeaderLine int    `json:"header_line,omitempty"`
	Encoding   string `json:"encoding,omitempty"`
	// Key is a column's name, or NoKey. A table that exists keeps its key.
	Key string `json:"key,omitempty"`
	// KeyFrom is the file's column that has the key of a table that exists, if its heading is another.
	KeyFrom string `json:"key_from,omitempty"`
	// Style is for the columns whose cells leave it in doubt.
	Style
	// Columns are by Column.ID or Column.Name.
	Columns map[string]Choice `json:"columns,omitempty"`
}

// Style says how cells are written.
type Style struct {
	DecimalMark sheet.DecimalMark `json:"decimal_mark,omitempty"`
	DateOrder   sheet.DateOrder   `json:"date_order,omitempty"`
	Blanks      Blanks            `json:"blanks,omitempty"`
}

// Blanks says what an empty cell means.
type Blanks string

// The meanings of an empty cell.
const (
	StayEmpty Blanks = "empty"
	FillDown  Blanks = "fill-down" // The same as the cell above
)

// Choice corrects one column of the file.
type Choice struct {
	// Name is the table's column that it goes to.
	Name string `json:"name,omitempty"`
	// Type is for a column that the table does not have yet.
	Type table.Type `json:"type,omitempty"`
	Skip bool       `json:"skip,omitempty"`
	Style
}
