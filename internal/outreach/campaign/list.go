package campaign

import (
	"io"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// MaxFileSize is the size in bytes of the largest list.
const MaxFileSize = 128 << 20

var numberHeadings = []string{
	"msisdn", "phone number", "mobile number", "phone", "mobile", "phone no", "mobile no", "telephone", "tel", "cell", "number", "contact",
	"téléphone", "telefone", "teléfono", "simu", "الهاتف", "رقم الهاتف",
}

// Reading is what a person says about how to read a list. Only local numbers need Country.
type Reading struct {
	Country  string `json:"country"`
	Encoding string `json:"encoding"`
	Sheet    string `json:"sheet"`
}

// List is what was understood of a file.
type List struct {
	Reading
	EncodingGuessed bool     `json:"encoding_guessed"`
	SheetRead       string   `json:"sheet_read"`
	Sheets          []string `json:"sheets"`
	TitleRows       int      `json:"title_rows"`
	HasHeader       bool     `json:"has_header"`
	NumberColumn    int      `json:"number_column"`
	// Columns names each column's variable. It is empty at NumberColumn.
	Columns    []string `json:"columns"`
	Accepted   int      `json:"accepted"`
	Duplicates int      `json:"duplicates"`
	Rejected   int      `json:"rejected"`
	Progress   float64  `json:"progress"`
	// OtherNumbers counts the phone numbers in other columns, which get no push.
	OtherNumbers int `json:"other_numbers"`
	// Problem says why the file could not be read to its end.
	Problem string `json:"problem"`
}

// Variables lists the names that a message may use.
func (l List) Variables() []string {
	return slices.DeleteFunc(slices.Clone(l.Columns), func(name string) bool { return name == "" })
}

// Reject is a row that gets no push.
type Reject struct {
	Line          int
	Value, Reason string
}

// ListReader reads the rows of a list.
type ListReader struct {
	*sheet.Reader
	List List
}

// OpenList finds a file's numbers and variables. A fault of the file is an invalid.Fields.
func OpenList(file io.ReaderAt, size int64, reading Reading) (*ListReader, error) {
	if reading.Country != "" && !msisdn.KnownCountry(reading.Country) {
		return nil, invalid.New("country", "choose a country from the list")
	}
	options := sheet.ReadOptions{Columns: numberHeadings, Encoding: reading.Encoding, Sheet: reading.Sheet}
	table, err := sheet.Open(file, size, options)
	if err != nil {
		return nil, err
	}
	options.HeaderLine = missedHeader(table.Layout, reading.Country)
	if options.HeaderLine > 0 {
		if table, err = sheet.Open(file, size, options); err != nil {
			return nil, err
		}
	}
	if len(table.Preview) == 0 {
		return nil, invalid.New("file", "no rows were found below the first; if there are some, save the file again as CSV or XLSX")
	}
	if numbers := oneLineOfNumbers(table.Layout, reading.Country); numbers != nil {
		lines := strings.NewReader(strings.Join(numbers, "\n"))
		return OpenList(lines, lines.Size(), Reading{Country: reading.Country})
	}
	column := numberColumn(table.Layout, reading.Country)
	if column < 0 {
		return nil, invalid.New("file", "no phone numbers were found; check the country, or head their column \"phone\"")
	}
	list := List{
		Reading: reading, EncodingGuessed: table.EncodingGuessed, SheetRead: table.Sheet, Sheets: table.Sheets,
		TitleRows: len(table.Title), HasHeader: table.Header != nil, NumberColumn: column, Columns: make([]string, table.Width),
	}
	for i := range list.Columns {
		if i == column {
			continue
		}
		var name string
		if list.HasHeader {
			name = VariableName(table.Header[i])
		}
		if name == "" || slices.Contains(list.Columns, name) {
			name = "column_" + strings.ToLower(sheet.ColumnLetters(i))
		}
		list.Columns[i] = name
	}
	return &ListReader{table, list}, nil
}

// missedHeader returns the line of a header that passed for data because one heading is a number, such as a year.
func missedHeader(layout sheet.Layout, country string) int {
	for _, row := range layout.Preview {
		if layout.Header != nil || slices.ContainsFunc(row.Cells, func(cell string) bool { return resemblesNumber(cell) && isNumber(cell, country) }) {
			break
		}
		if (sheet.Layout{Header: row.Cells}).Column(numberHeadings...) >= 0 {
			return row.Line
		}
	}
	return 0
}

// oneLineOfNumbers splits a list such as "0711000001, 0711000002", in which some may be mistyped.
func oneLineOfNumbers(layout sheet.Layout, country string) (numbers []string) {
	if layout.Header != nil || len(layout.Preview) != 1 {
		return nil
	}
	good := 0
	for i := range layout.Preview[0].Cells {
		for _, part := range splitNumbers(layout.Preview[0].Cell(i), country) {
			switch {
			case part == "":
				continue
			case isNumber(part, country):
				good++
			case !resemblesNumber(part):
				return nil
			}
			numbers = append(numbers, part)
		}
	}
	if good < 2 {
		return nil
	}
	return numbers
}

// numberColumn trusts a heading, unless its column has no phone number and another has.
func numberColumn(layout sheet.Layout, country string) int {
	scores := make([]int, max(layout.Width, 1))
	for _, row := range layout.Preview {
		for i := range scores {
			if _, err := msisdn.Parse(row.Cell(i), country); err == nil {
				scores[i]++
			}
		}
	}
	named := layout.Column(numberHeadings...)
	best := slices.Max(scores)
	switch {
	case named >= 0 && (scores[named] > 0 || best == 0):
		return named
	case best > 0 || layout.Width == 1:
		return slices.Index(scores, best)
	}
	return -1
}

// Recipient reads a row, or says why it holds no number.
func (r *ListReader) Recipient(row sheet.Row) (Push, error) {
	number, err := msisdn.Parse(row.Cell(r.List.NumberColumn), r.List.Country)
	if err != nil && len(splitNumbers(row.Cell(r.List.NumberColumn), r.List.Country)) > 1 {
		err = errSeveral
	}
	push := Push{Line: row.Line, MSISDN: number, Variables: map[string]string{}}
	for i, name := range r.List.Columns {
		if name != "" {
			push.Variables[name] = row.Cell(i)
		}
	}
	return push, err
}

// Reject describes a row that is left out.
func (r *ListReader) Reject(row sheet.Row, why error) Reject {
	return Reject{row.Line, row.Cell(r.List.NumberColumn), why.Error()}
}
