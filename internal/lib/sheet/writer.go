package sheet

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// Options say how a file is written.
type Options struct {
	Format Format
	// BOM starts a CSV file with the mark that tells Excel it is UTF-8.
	BOM bool
	// Zone is where times are shown. Nil means UTC.
	Zone *time.Location
}

const bufferSize = 64 << 10

var errEnded = errors.New("the spreadsheet is already closed or abandoned")

type encoder interface {
	row(cells []Cell) error
	finish() error
}

// Writer streams one table. The same rows always give the same bytes. After an
// error every call fails, so that a file with a missing row is never finished.
type Writer struct {
	encoder encoder
	columns int
	err     error
}

// NewWriter starts a file whose header is columns.
func NewWriter(w io.Writer, options Options, columns ...string) (*Writer, error) {
	if len(columns) == 0 || len(columns) > excelColumns {
		return nil, fmt.Errorf("a spreadsheet has 1 to %d columns, not %d", excelColumns, len(columns))
	}
	if options.Zone == nil {
		options.Zone = time.UTC
	}
	header := make([]Cell, len(columns))
	for i, name := range columns {
		header[i] = Text(name)
	}
	switch options.Format {
	case CSV:
		e := &csvEncoder{out: bufio.NewWriterSize(w, bufferSize), zone: options.Zone}
		if options.BOM {
			e.line = []byte("\ufeff")
		}
		return &Writer{encoder: e, columns: len(columns)}, e.row(header)
	case XLSX:
		return &Writer{encoder: newXLSXEncoder(w, options.Zone, header), columns: len(columns)}, nil
	}
	return nil, invalid.New("format", "the format is csv or xlsx, not %q", options.Format)
}

// Row writes one cell for each column.
func (w *Writer) Row(cells ...Cell) error {
	if w.err == nil {
		w.err = w.check(cells)
	}
	if w.err == nil {
		w.err = w.encoder.row(cells)
	}
	return w.err
}

func (w *Writer) check(cells []Cell) error {
	if len(cells) != w.columns {
		return fmt.Errorf("a row has %d cells for %d columns", len(cells), w.columns)
	}
	for i := range cells {
		if cells[i].kind == numberCell && !isDecimal(cells[i].text) {
			return fmt.Errorf("column %d: %q is not a plain decimal", i+1, cells[i].text)
		}
	}
	return nil
}

// Close finishes the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	w.err = errEnded
	return w.encoder.finish()
}

// Abandon stops without finishing, and may be deferred. An abandoned XLSX file
// does not open. CSV has no end mark, so the caller must also break the
// download or remove the file.
func (w *Writer) Abandon() { w.err = errEnded }

type csvEncoder struct {
	out  *bufio.Writer
	zone *time.Location
	line []byte
}

func (e *csvEncoder) row(cells []Cell) error {
	line := e.line
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		switch cell.kind {
		case numberCell:
			line = append(line, cell.text...)
		case timeCell:
			line = cell.time.In(e.zone).AppendFormat(line, time.RFC3339)
		case textCell:
			line = appendField(line, cell.text)
		}
	}
	line = append(line, '\r', '\n')
	e.line = line[:0]
	_, err := e.out.Write(line)
	return err
}

func (e *csvEncoder) finish() error { return e.out.Flush() }

// appendField quotes every common separator, since programs guess which is meant.
func appendField(line []byte, text string) []byte {
	if isPlain(text) && !needsGuard(text) {
		return append(line, text...)
	}
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), "\x00", "\ufffd")
	if needsGuard(text) {
		text = "'" + text
	}
	if !strings.ContainsAny(text, "\",;|\t\r\n") && strings.TrimSpace(text) == text {
		return append(line, text...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(text, `"`, `""`)...)
	return append(line, '"')
}

// isPlain picks, in one pass, the ASCII words that make up most of an export.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c <= '"' || c == ',' || c == ';' || c >= '|' {
			return false
		}
	}
	return true
}
