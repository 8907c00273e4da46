package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// Limits on what is read. Sizes are in bytes.
const (
	MaxFileSize = 256 << 20
	MaxColumns  = 1024
	MaxCellSize = 128 << 10
	MaxRowSize  = 256 << 10
)

// NoHeader is the HeaderLine which says that every row is data.
const NoHeader = -1

const (
	sampleRows  = 100 // what detection looks at
	previewRows = 20
)

// ReadOptions correct what Open would detect. The zero value detects everything.
type ReadOptions struct {
	// Columns are names that the header may have, in any spelling of case,
	// spaces and punctuation. They help to find the header and the sheet.
	Columns []string
	// HeaderLine is the header's line, or NoHeader.
	HeaderLine int
	// Encoding names a code page, such as "windows-1256". A byte-order mark overrules it.
	Encoding  string
	Separator rune
	Sheet     string
	// Exact keeps the spaces around cells, the line ends and no-break spaces
	// within them, and rows that repeat the header.
	Exact bool
	// AsShown reads a workbook as it looks: a number has the zeros that its format adds,
	// a merged cell is on each of its rows, and a full sheet does not go on to the next.
	AsShown bool
	// MaxSize, if set, replaces MaxFileSize.
	MaxSize int64
}

type source interface {
	next() (Row, error) // io.EOF at the end
	progress() float64
}

// Reader streams the rows of one table. It holds nothing that must be closed.
type Reader struct {
	Layout
	source  source
	exact   bool
	header  []string
	matches int // cells of the header that the caller expected
	ahead   []Row
	err     error // follows ahead
}

var (
	errEmpty     = invalid.New("", "the file is empty")
	fencePattern = regexp.MustCompile("^```[a-z]*$")
)

// Open reads the start of an XLSX or text file, whatever its name. Here and
// in Rows, a fault of the file or the options is an invalid.Fields.
func Open(file io.ReaderAt, size int64, options ReadOptions) (*Reader, error) {
	if limit := cmp.Or(options.MaxSize, MaxFileSize); size > limit {
		return nil, invalid.New("", "the file is larger than %d MB: split it", limit>>20)
	}
	head, err := io.ReadAll(io.NewSectionReader(file, 0, min(size, 4096)))
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return openXLSX(file, size, options)
	}
	if err := refuseForeign(head); err != nil {
		return nil, err
	}
	return openText(file, size, head, options)
}

// IsEmpty reports whether an error says that a file or a sheet holds nothing.
func IsEmpty(err error) bool { return err != nil && err.Error() == errEmpty.Error() }

// OpenBytes is Open for pasted text, or a file in memory.
func OpenBytes(file []byte, options ReadOptions) (*Reader, error) {
	return Open(bytes.NewReader(file), int64(len(file)), options)
}

func newReader(from source, layout Layout, options ReadOptions) (*Reader, error) {
	r := &Reader{Layout: layout, source: from, exact: options.Exact}
	var rows []Row
	for len(rows) < sampleRows && r.err == nil {
		var row Row
		row, r.err = r.read()
		if r.err == nil {
			rows = append(rows, row)
		}
	}
	if r.err != nil && !errors.Is(r.err, io.EOF) {
		return nil, r.err
	}
	if len(rows) == 0 {
		return nil, errEmpty
	}
	start, header, err := locateTable(rows, options)
	if err != nil {
		return nil, err
	}
	r.Title = rows[:start]
	r.ahead = rows[start:]
	r.HeaderLine = NoHeader
	for _, row := range r.ahead {
		r.Width = max(r.Width, len(row.Cells))
	}
	if header {
		r.header = rows[start].Cells
		r.HeaderLine = rows[start].Line
		r.matches = countNames(rows[start], options.Columns)
		r.Header = make([]string, r.Width)
		for i, name := range r.header {
			r.Header[i] = trim(name)
		}
		r.ahead = slices.DeleteFunc(r.ahead[1:], r.repeatsHeader)
	}
	r.Preview = slices.Clone(r.ahead[:min(len(r.ahead), previewRows)])
	return r, nil
}

// Rows yields the data rows not yet read. An error is the last thing it yields.
func (r *Reader) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for len(r.ahead) > 0 {
			row := r.ahead[0]
			r.ahead = r.ahead[1:]
			if !yield(row, nil) {
				return
			}
		}
		for r.err == nil {
			var row Row
			row, r.err = r.read()
			if r.err == nil && !r.repeatsHeader(row) && !yield(row, nil) {
				return
			}
		}
		if !errors.Is(r.err, io.EOF) {
			yield(Row{}, r.err)
		}
	}
}

// Progress tells how much of the file, or of the current sheet, is read: 0 to 1.
func (r *Reader) Progress() float64 { return r.source.progress() }

// repeatsHeader finds the header on a further sheet, or where files were joined.
func (r *Reader) repeatsHeader(row Row) bool {
	return (!r.exact || row.Line == 1) && slices.Equal(row.Cells, r.header)
}

func (r *Reader) read() (Row, error) {
	for {
		row, err := r.source.next()
		if err != nil {
			return Row{}, err
		}
		end := 0
		blank := true
		for i, cell := range row.Cells {
			trimmed := trim(cell)
			blank = blank && trimmed == ""
			if !r.exact {
				row.Cells[i] = tidy(trimmed)
			}
			if row.Cells[i] != "" {
				end = i + 1
			}
		}
		// Text pasted from a chat may come with its fences.
		if fence := !r.exact && end == 1 && fencePattern.MatchString(row.Cells[0]); !blank && !fence {
			row.Cells = row.Cells[:end]
			return row, nil
		}
	}
}

func tidy(text string) string {
	const noBreakSpaceEnd = 0xA0
	if strings.IndexByte(text, '\r') < 0 && strings.IndexByte(text, noBreakSpaceEnd) < 0 {
		return text
	}
	text = strings.ReplaceAll(text, "\u00a0", " ")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func trim(text string) string {
	const endOfFile = 0x1A // as DOS programs write it
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == endOfFile
	})
}

func checkLimits(line, columns, cellSize, rowSize int) error {
	switch {
	case columns > MaxColumns:
		return invalid.New("", "line %d has more than %d columns", line, MaxColumns)
	case cellSize > MaxCellSize:
		return invalid.New("", "line %d has a cell longer than %d KB", line, MaxCellSize>>10)
	case rowSize > MaxRowSize:
		return invalid.New("", "line %d is longer than %d KB", line, MaxRowSize>>10)
	}
	return nil
}

// meter counts the bytes read of a known size.
type meter struct {
	io.Reader
	read, size int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	m.read += int64(n)
	return n, err
}

func (m *meter) progress() float64 { return float64(m.read) / float64(max(m.size, 1)) }
