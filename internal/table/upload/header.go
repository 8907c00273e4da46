package upload

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// maxTitle is the number of rows that a title can have when they are as wide as the table.
const maxTitle = 3

var year = regexp.MustCompile(`^(19|20)\d\d$`)

// headerLine returns the line of the headings, or sheet.NoHeader. Package sheet takes words
// for headings and digits for data, which is wrong for a list of codes and for a heading such as 2030.
func headerLine(found sheet.Layout, existing table.Definition) int {
	if found.Header == nil {
		if isHeader(found.Preview[0], found.Preview[1:], existing) {
			return found.Preview[0].Line
		}
		return sheet.NoHeader
	}
	header := sheet.Row{Line: found.HeaderLine, Cells: found.Header}
	if hasKnownHeading(header, existing) {
		return header.Line
	}
	candidates := slices.DeleteFunc(slices.Clone(found.Title), func(row sheet.Row) bool { return filled(row) < filled(header) })
	candidates = append(candidates, header)
	if i := slices.IndexFunc(candidates, func(row sheet.Row) bool { return hasKnownHeading(row, existing) }); i >= 0 {
		return candidates[i].Line
	}
	if len(candidates) > maxTitle+1 {
		candidates = candidates[:1]
	}
	// Among words, a stray number does not make the word above it a heading.
	for len(candidates) > 1 && isMostlyWords(found.Preview) && candidates[len(candidates)-2].Line+1 == candidates[len(candidates)-1].Line {
		candidates = candidates[:len(candidates)-1]
	}
	for _, row := range slices.Backward(candidates) {
		if !resembles(row, found.Preview) {
			return row.Line
		}
	}
	return sheet.NoHeader
}

// isHeader judges a first row that has digits in it.
func isHeader(first sheet.Row, below []sheet.Row, existing table.Definition) bool {
	if hasKnownHeading(first, existing) {
		return true
	}
	for place, cell := range first.Cells {
		isYear := func(row sheet.Row) bool { return year.MatchString(row.Cell(place)) }
		if len(below) > 0 && isYear(first) && year.MatchString(first.Cell(place+1)) && !slices.ContainsFunc(below, isYear) {
			return true
		}
		lacksDigit := func(row sheet.Row) bool { return !hasDigit(row.Cell(place)) }
		if len(below) > 1 && cell != "" && !hasDigit(cell) && !slices.ContainsFunc(below, lacksDigit) && !resembles(first, below) {
			return true
		}
	}
	return false
}

func isMostlyWords(rows []sheet.Row) bool {
	words := 0
	for _, row := range rows {
		if !slices.ContainsFunc(row.Cells, hasDigit) {
			words++
		}
	}
	return 2*words >= len(rows)
}

func hasKnownHeading(row sheet.Row, existing table.Definition) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool {
		return isUsualHeading(cell) || columnLike(existing, ColumnName(cell)) != ""
	})
}

// resembles reports whether a row has a code like those below it.
func resembles(row sheet.Row, below []sheet.Row) bool {
	for place, cell := range row.Cells {
		if !looksLikeCode(cell) {
			continue
		}
		alike := 0
		for _, other := range below {
			code := other.Cell(place)
			sameLength := utf8.RuneCountInString(code) == utf8.RuneCountInString(cell)
			if looksLikeCode(code) && (sameLength || hasDigit(cell) && hasDigit(code) && strings.ContainsFunc(code, unicode.IsLetter)) {
				alike++
			}
		}
		if 2*alike > len(below) || len(below) == 0 && hasDigit(cell) && len(row.Cells) == 1 {
			return true
		}
	}
	return false
}

func looksLikeCode(cell string) bool {
	const shortest = 4
	capitals := cell == strings.ToUpper(cell) && cell != strings.ToLower(cell)
	return len(cell) >= shortest && !strings.Contains(cell, " ") && (hasDigit(cell) || capitals)
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }

func filled(row sheet.Row) int {
	n := 0
	for _, cell := range row.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}
