package dialog

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/table"
)

// wholeList comes before a dialogue's letters if the list can be read whole. It is then searched here, by
// any word, and not by the table. Alone, it lists every row. Folded letters have no space, so it is never typed.
const wholeList = " "

// fitsListing reports whether some rows would stay within maxListing, without making records of them.
func fitsListing(w *walk, definition *table.Definition, rows []table.Row) bool {
	const marks = len(`"":null,`)
	w.Meter().Spend(len(rows) * len(definition.Columns) / 16)
	size := 0
	for _, row := range rows {
		for i, column := range definition.Columns {
			size += len(column.Name) + len(row.Cells[i]) + marks
		}
	}
	return size <= maxListing
}

// withWord returns the rows whose names begin with some letters, and then those in which a later word does.
func (l *listing) withWord(w *walk, definition *table.Definition, rows []table.Row, letters string) []table.Row {
	var first, later []table.Row
	for _, row := range rows {
		name := cmp.Or(definition.Cell(row, l.Names[0]), definition.Cell(row, l.Names[1]))
		w.Meter().Spend(1 + len(name)/4)
		folded := table.Fold(name)
		switch {
		case strings.HasPrefix(folded, letters):
			first = append(first, row)
		case strings.Contains(folded, letters) && beginsAWord(w, name, letters):
			later = append(later, row)
		}
	}
	return append(first, later...)
}

func beginsAWord(w *walk, name, letters string) bool {
	inWord := false
	for at, r := range name {
		partOfWord := unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) || r == '\'' || r == '’'
		if partOfWord && !inWord {
			w.Meter().Spend(1 + len(name[at:])/4)
			if strings.HasPrefix(table.Fold(name[at:]), letters) {
				return true
			}
		}
		inWord = partOfWord
	}
	return false
}
