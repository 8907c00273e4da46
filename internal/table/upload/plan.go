package upload

import (
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// Plan is how a file will be read. It can be kept as JSON.
type Plan struct {
	// Table is the table as it will be: the columns that it has, and then the file's new ones.
	Table table.Definition `json:"table"`
	// Columns are the file's, in its order.
	Columns []Column `json:"columns"`
	// Count is the number of rows in the file, rejected ones included.
	Count int `json:"count"`
	// Sample holds the first rows as they will be stored, or why they will not.
	Sample []Row `json:"sample"`
	// Questions must be answered in Options before the rows can be read.
	Questions []Question `json:"questions"`
	// Notes are sentences for whoever brought the file, such as what is left out.
	Notes []string `json:"notes"`

	Format   sheet.Format `json:"format"`
	Encoding string       `json:"encoding"`
	// Sheets are those of a workbook that hold anything, and Parts those that are read.
	Sheets []string `json:"sheets"`
	Parts  []Part   `json:"parts"`
	// Width is the number of cells that a row may have.
	Width int `json:"width"`
}

// Part is a sheet that is read, or the whole of a text file.
type Part struct {
	Sheet string `json:"sheet"`
	// HeaderLine is sheet.NoHeader if there are no headings.
	HeaderLine int `json:"header_line"`
}

// Column is a column of the file.
type Column struct {
	// ID is the name that its heading gives, whatever has been chosen.
	ID      string `json:"id"`
	Heading string `json:"heading"`
	// Place counts the file's columns from 0.
	Place int `json:"place"`
	// Choice has what was chosen or guessed. Its Name may be table.ClaimedBy or table.ClaimedAt.
	Choice
	// New says that the table does not have it yet.
	New bool `json:"new"`
	// Examples are its first few values, as they are written.
	Examples []string `json:"examples"`
}

func (c Column) isClaim() bool { return c.Name == table.ClaimedBy || c.Name == table.ClaimedAt }

// Question is something that the file leaves in doubt.
type Question struct {
	// Column is a Column.ID, or empty for a question about the file.
	Column string `json:"column"`
	// Option is what answers it: sheet, key_from, decimal_mark, date_order or blanks.
	Option  string   `json:"option"`
	Text    string   `json:"text"`
	Choices []string `json:"choices"`
}

// Gives reports whether the file has a column of the table. Stored rows keep their cells in the others.
func (p *Plan) Gives(column string) bool {
	return slices.ContainsFunc(p.Columns, func(c Column) bool { return c.Name == column && !c.Skip })
}

// Unanswered returns the questions as an invalid.Fields by option, or nil if there are none.
func (p *Plan) Unanswered() error {
	var refused invalid.Fields
	for _, question := range p.Questions {
		refused.Add(question.Option, "%s Choose %s", question.Text, strings.Join(question.Choices, " or "))
	}
	return refused.Err()
}

func (p *Plan) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// Row is a row of the file.
type Row struct {
	// Sheet is set if the row is not on the first sheet that is read.
	Sheet string `json:"sheet,omitempty"`
	Line  int    `json:"line"`
	// Row has a cell for each column of Plan.Table, and no ID. It is claimed if the file says so, as an export does.
	table.Row
	// Key is Definition.KeyOf the cells. A rejected row has it too, unless the key is what is wrong.
	Key string `json:"key,omitempty"`
	// Masked lists the places in Cells of phone numbers that an export hid. They are empty, and a stored row keeps its own.
	Masked []int `json:"masked,omitempty"`
	// Rejected says why the row cannot be stored, or is empty.
	Rejected string `json:"rejected,omitempty"`
}

// Where returns the row's place, such as "line 7".
func (r Row) Where() string {
	if r.Sheet != "" {
		return fmt.Sprintf("line %d of %s", r.Line, r.Sheet)
	}
	return fmt.Sprintf("line %d", r.Line)
}
