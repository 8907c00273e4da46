// Package sheet owns spreadsheets: it writes CSV and XLSX as a stream, reads
// them as people save them, and reads amounts and times from their cells.
package sheet

import (
	"strings"
	"time"

	"github.com/starhash/starhash/internal/ussd"
)

// Format is a kind of file. Its value is the file name's extension.
type Format string

// The formats that are written and read.
const (
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

// ContentType returns the media type for a download.
func (f Format) ContentType() string {
	if f == XLSX {
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return "text/csv; charset=utf-8"
}

type kind uint8

const (
	textCell kind = iota
	numberCell
	timeCell
)

// Cell is one value to write. The zero Cell is empty.
type Cell struct {
	kind kind
	text string
	time time.Time
}

// Text is a cell that never becomes a formula.
func Text(text string) Cell { return Cell{text: text} }

// Number is an exact decimal such as "-12.50", shown with its own decimals.
// An empty string gives an empty cell; Row refuses any other spelling.
func Number(decimal string) Cell {
	if decimal == "" {
		return Cell{}
	}
	return Cell{kind: numberCell, text: decimal}
}

// Time is a moment, to the second. The zero time gives an empty cell.
func Time(t time.Time) Cell {
	if t.IsZero() {
		return Cell{}
	}
	return Cell{kind: timeCell, time: t}
}

func isDecimal(text string) bool {
	whole, fraction, point := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	return ussd.IsDigits(whole) && (!point || ussd.IsDigits(fraction))
}

// needsGuard reports whether a CSV cell gets an apostrophe in front. Text that
// only looks guarded gets one too, so that a reader can always take one off.
func needsGuard(text string) bool {
	for _, r := range text {
		switch r {
		case '\'', ' ', '\n':
		case '=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠':
			return true
		default:
			return false
		}
	}
	return false
}
