package sheet

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"
)

// Excel's own limits.
const (
	excelRows     = 1 << 20
	excelColumns  = 1 << 14
	excelCellSize = 32767 // UTF-16 units
	excelDigits   = 15
)

const (
	widthSample     = 100   // rows held back to size the columns
	unixSerial      = 25569 // 1970-01-01 as Excel counts days
	firstTrueSerial = 61    // 1900-03-01: Excel counts a 29 February 1900 that never was
	daySeconds      = 86400
	dateCode        = `yyyy\-mm\-dd\ hh:mm:ss\ `
)

// xlsxEncoder writes the XML itself: excelize builds the whole archive in
// memory, and orders its sheets differently from run to run.
type xlsxEncoder struct {
	archive *zip.Writer
	out     *bufio.Writer
	zone    *time.Location
	header  []Cell
	letters []string
	sample  [][]Cell
	columns string // the <cols> element
	formats []string
	sheets  int
	rows    int // in this sheet, with its header
	maxRows int
	line    []byte
}

func newXLSXEncoder(w io.Writer, zone *time.Location, header []Cell) *xlsxEncoder {
	e := &xlsxEncoder{archive: zip.NewWriter(w), zone: zone, header: header, maxRows: excelRows}
	e.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	for i := range header {
		e.letters = append(e.letters, ColumnLetters(i))
	}
	return e
}

// ColumnLetters returns a column's name in a spreadsheet program: A for 0, AA for 26.
func ColumnLetters(column int) string {
	letters := ""
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters
}

func (e *xlsxEncoder) row(cells []Cell) error {
	if e.sheets == 0 {
		e.sample = append(e.sample, slices.Clone(cells))
		if len(e.sample) < widthSample {
			return nil
		}
		return e.start()
	}
	if e.rows == e.maxRows {
		if err := e.endSheet(); err != nil {
			return err
		}
		if err := e.beginSheet(); err != nil {
			return err
		}
	}
	return e.writeRow(cells, textStyle)
}

func (e *xlsxEncoder) start() error {
	var columns strings.Builder
	for i, name := range e.header {
		width := utf8.RuneCountInString(name.text)
		for _, cells := range e.sample {
			width = max(width, cells[i].width())
		}
		fmt.Fprintf(&columns, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, min(max(width+3, 10), 60))
	}
	e.columns = "<cols>" + columns.String() + "</cols>"
	if err := e.beginSheet(); err != nil {
		return err
	}
	for _, cells := range e.sample {
		if err := e.row(cells); err != nil {
			return err
		}
	}
	return nil
}

func (c Cell) width() int {
	switch c.kind {
	case timeCell:
		return len("2006-01-02 15:04:05 UTC+03:00")
	case numberCell:
		// A later, longer number that does not fit would show as ###.
		return max(len(c.text), 12)
	default:
		return utf8.RuneCountInString(c.text)
	}
}

func (e *xlsxEncoder) beginSheet() error {
	e.sheets++
	e.rows = 0
	part, err := e.create(fmt.Sprintf("xl/worksheets/sheet%d.xml", e.sheets))
	if err != nil {
		return err
	}
	e.out = bufio.NewWriterSize(part, bufferSize)
	e.line = append(e.line[:0], sheetStart+e.columns+"<sheetData>"...)
	return e.writeRow(e.header, headerStyle)
}

func (e *xlsxEncoder) endSheet() error {
	if _, err := e.out.WriteString(sheetEnd); err != nil {
		return err
	}
	return e.out.Flush()
}

func (e *xlsxEncoder) writeRow(cells []Cell, style int) error {
	e.rows++
	number := strconv.Itoa(e.rows)
	b := append(append(append(e.line, `<row r="`...), number...), `">`...)
	for i, cell := range cells {
		b = append(append(append(append(b, `<c r="`...), e.letters[i]...), number...), `" s="`...)
		value, format := e.value(cell)
		switch {
		case format != "":
			b = strconv.AppendInt(b, int64(e.style(format)), 10)
			b = append(append(append(b, `"><v>`...), value...), `</v></c>`...)
		case value == "":
			// Styled as text, so that what a translator types here stays text.
			b = append(strconv.AppendInt(b, int64(style), 10), `"/>`...)
		default:
			b = append(strconv.AppendInt(b, int64(style), 10), `" t="inlineStr"><is><t xml:space="preserve">`...)
			b = append(appendXML(b, clip(value)), `</t></is></c>`...)
		}
	}
	b = append(b, "</row>"...)
	e.line = b[:0]
	_, err := e.out.Write(b)
	return err
}

// value returns what a cell stores and its number format. Without a format it
// is text, as are the numbers and times that Excel could not hold exactly.
func (e *xlsxEncoder) value(cell Cell) (value, format string) {
	switch cell.kind {
	case numberCell:
		whole, fraction, _ := strings.Cut(strings.TrimPrefix(cell.text, "-"), ".")
		if len(strings.TrimLeft(whole, "0"))+len(fraction) > excelDigits {
			return cell.text, ""
		}
		return cell.text, strings.TrimSuffix("0.000000000000000"[:2+len(fraction)], ".")
	case timeCell:
		t := cell.time.In(e.zone)
		_, offset := t.Zone()
		serial := float64(t.Unix()+int64(offset))/daySeconds + unixSerial
		if serial < firstTrueSerial || t.Year() > 9999 {
			return t.Format(time.RFC3339), ""
		}
		// Each cell shows its own offset, which tells apart the hour that summer time repeats.
		return strconv.FormatFloat(serial, 'f', -1, 64), dateCode + `"UTC` + t.Format("-07:00") + `"`
	default:
		return cell.text, ""
	}
}

func (e *xlsxEncoder) style(format string) int {
	i := slices.Index(e.formats, format)
	if i < 0 {
		i = len(e.formats)
		e.formats = append(e.formats, format)
	}
	return firstNumberStyle + i
}

// clip ends text that is too long for a cell with an ellipsis.
func clip(text string) string {
	if len(text) <= excelCellSize {
		return text
	}
	units, end := 0, 0
	for i, r := range text {
		if units < excelCellSize {
			end = i
		}
		units += utf16.RuneLen(r)
		if units > excelCellSize {
			return text[:end] + "…"
		}
	}
	return text
}

// appendXML spells what XML forbids as _xHHHH_, the way Excel does.
func appendXML(b []byte, text string) []byte {
	for i, r := range text {
		switch {
		case r == '&':
			b = append(b, "&amp;"...)
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF, r == '_' && strings.HasPrefix(text[i:], "_x"):
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}
