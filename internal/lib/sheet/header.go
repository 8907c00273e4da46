package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// locateTable returns the table's first row, and whether that is a header.
func locateTable(rows []Row, options ReadOptions) (start int, header bool, err error) {
	if options.HeaderLine == NoHeader {
		return 0, false, nil
	}
	if options.HeaderLine != 0 {
		start = slices.IndexFunc(rows, func(row Row) bool { return row.Line == options.HeaderLine })
		if start < 0 {
			return 0, false, invalid.New("header_line", "line %d is empty, or not among the first %d rows", options.HeaderLine, sampleRows)
		}
		return start, true, nil
	}
	width := commonWidth(rows, filled)
	// A header below two full rows of data would hide them.
	data, end := -1, len(rows)
	for i, row := range rows {
		if !hasData(row) || isLabelled(row) || filled(row) < width {
			continue
		}
		if data >= 0 {
			end = i
			break
		}
		data = i
	}
	start = namedHeader(rows[:end], options.Columns, width)
	if start >= 0 {
		return start, true, nil
	}
	start = shapedHeader(rows, data, width)
	if start >= 0 {
		return start, true, nil
	}
	start = slices.IndexFunc(rows, func(row Row) bool { return hasData(row) || filled(row) > 1 })
	return max(start, 0), false, nil
}

// namedHeader returns the row with the most expected names, or -1.
func namedHeader(rows []Row, names []string, width int) int {
	best, most := -1, 0
	for i, row := range rows {
		n := countNames(row, names)
		if n > most && (n > 1 || !hasData(row) && !isLabelled(row) && 2*filled(row) >= width) {
			best, most = i, n
		}
	}
	return best
}

// shapedHeader returns the row of words that best spans the table, or -1.
// data is the first full row of data, or -1 in a table of words.
func shapedHeader(rows []Row, data, width int) int {
	if data >= 0 {
		rows = rows[:data]
	}
	best, most := -1, 0
	for i, row := range rows {
		if hasData(row) || isLabelled(row) && filled(row) < width || 2*filled(row) <= width {
			continue
		}
		n := min(filled(row), width)
		if data < 0 && n > 1 {
			return i
		}
		// Over a single column, a title is as wide as the header below it.
		if n > most || width == 1 && data >= 0 {
			best, most = i, n
		}
	}
	return best
}

// commonWidth returns the width that most rows have; the larger in a tie.
func commonWidth(rows []Row, measure func(Row) int) int {
	counts := map[int]int{}
	width := 0
	for _, row := range rows {
		n := measure(row)
		counts[n]++
		if counts[n] > counts[width] || counts[n] == counts[width] && n > width {
			width = n
		}
	}
	return width
}

func filled(row Row) int {
	n := 0
	for _, cell := range row.Cells {
		if trim(cell) != "" {
			n++
		}
	}
	return n
}

// isLabelled finds rows such as "Period:, 2026-03" in a title.
func isLabelled(row Row) bool {
	return filled(row) == 2 && strings.HasSuffix(trim(row.Cells[0]), ":")
}

// hasData reports whether a cell is mostly digits, as numbers, amounts and dates are.
func hasData(row Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool {
		digits, letters := 0, 0
		for _, r := range cell {
			if unicode.IsDigit(r) {
				digits++
			} else if unicode.IsLetter(r) {
				letters++
			}
		}
		return digits > letters
	})
}

func countNames(row Row, names []string) int {
	n := 0
	for _, cell := range row.Cells {
		if slices.ContainsFunc(names, func(name string) bool { return sameName(cell, name) }) {
			n++
		}
	}
	return n
}

func sameName(a, b string) bool {
	fold := func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}
	folded := strings.Map(fold, a)
	return folded == strings.Map(fold, b) && (folded != "" || a == b && a != "")
}
