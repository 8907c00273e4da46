package upload

import (
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// gaps finds a column that names a group once, on its first row, as a province may be named above its campuses.
type gaps struct {
	above string
	count int
	// refuted says that the column begins with a gap, repeats a value, or has a gap beside a new group.
	refuted bool
}

func (g *gaps) add(row sheet.Row, place int) {
	if g.refuted {
		return
	}
	if cell := row.Cell(place); cell != "" {
		g.refuted = cell == g.above
		g.above = cell
		return
	}
	g.count++
	g.refuted = g.above == "" || row.Cell(place-1) != "" && !hasDigit(row.Cell(place-1)) || place >= len(row.Cells)
}

// settleBlanks asks once about all the columns whose gaps may mean "as above".
func (p *Plan) settleBlanks(seen []*evidence, answer Blanks) {
	var names []string
	for i := range p.Columns {
		column := &p.Columns[i]
		gaps := seen[i].gaps
		grouped := !gaps.refuted && gaps.count > 0 && 5*gaps.count >= p.Count
		if !grouped || column.Skip || column.Blanks != "" || column.Type != table.Text || codeWords.is(column.Name) {
			continue
		}
		if i > 0 && seen[i-1].uncounted && (seen[i-1].gaps.refuted || seen[i-1].gaps.count == 0) {
			continue
		}
		column.Blanks = answer
		names = append(names, column.Name)
	}
	if len(names) > 0 && answer == "" {
		text := fmt.Sprintf("Many cells in %s are empty. Does an empty cell mean the same as the one above it?", strings.Join(names, " and "))
		p.Questions = append(p.Questions, Question{Option: "blanks", Text: text, Choices: []string{string(FillDown), string(StayEmpty)}})
	}
}
