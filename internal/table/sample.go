package table

import "unicode/utf8"

// Sample returns the first rows, and the one with the longest cell in each column, in order.
func (m *Memory) Sample(first int) (rows []Row) {
	longest := map[int64]bool{}
	for _, row := range Longest(m.table, m.rows) {
		longest[row.ID] = true
	}
	for i, row := range m.rows {
		if i < first || longest[row.ID] {
			rows = append(rows, row)
		}
	}
	return rows
}

// Longest returns the rows that have the longest cell of some column, each once.
func Longest(definition *Definition, rows []Row) (longest []Row) {
	seen := map[int]bool{}
	for column := range definition.Columns {
		best, most := -1, 0
		for i, row := range rows {
			if length := utf8.RuneCountInString(row.Cells[column]); length > most {
				best, most = i, length
			}
		}
		if best >= 0 && !seen[best] {
			seen[best] = true
			longest = append(longest, rows[best])
		}
	}
	return longest
}
