package upload

import (
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
)

func (p *Plan) settleKey(seen []*evidence, target Target, chosen string) error {
	if i := p.find(chosen); i >= 0 && !p.Columns[i].Skip {
		chosen = p.Columns[i].Name
	}
	switch key := target.Table.Key; {
	case target.isNew() && chosen == "":
		p.Table.Key = p.guessKey(seen)
	case target.isNew() && chosen != NoKey:
		p.Table.Key = chosen
	case chosen != "" && chosen != key && (chosen != NoKey || key != ""):
		return invalid.New("key", "an upload cannot change the key of a table")
	case key != "" && !p.Gives(key):
		p.Questions = append(p.Questions, p.askForKey())
	}
	return nil
}

func (p *Plan) askForKey() Question {
	question := Question{Option: "key_from", Text: "No column is called " + p.Table.Key + ", which tells the table's rows apart. Which one has it?"}
	for _, column := range p.Columns {
		if !column.isClaim() {
			question.Choices = append(question.Choices, column.ID)
		}
	}
	return question
}

// guessKey returns the column that best tells rows apart, or "".
func (p *Plan) guessKey(seen []*evidence) string {
	key := ""
	best := 0
	leads := true
	for i, column := range p.Columns {
		if column.Skip || column.isClaim() {
			continue
		}
		// Line numbers change when the sheet is sorted.
		numbersLines := !seen[i].uncounted && p.Count > 1 && len(p.Columns) > 1 && !codeWords.in(column.Name) && !(vocabulary{"id"}).in(column.Name)
		if numbersLines {
			continue
		}
		if rank := seen[i].keyRank(column, leads, len(p.Table.Columns) == 1); rank > best {
			key = column.Name
			best = rank
		}
		leads = false
	}
	return key
}

// keyRank is 0 for a column that should not be the key. A column of codes with a few
// repeats is still the key: they are mistakes, and each could otherwise be claimed twice.
func (e *evidence) keyRank(column Column, leads, alone bool) int {
	compared := min(e.filled, keyCells)
	unique := len(e.distinct) == compared && e.filled == e.rows
	nearlyUnique := nearlyAll(len(e.distinct), compared) && nearlyAll(e.filled, e.rows)
	mostlyUnique := most(len(e.distinct), compared) && most(e.filled, e.rows)
	isCode := codeWords.in(column.Name) || numberingWords.in(column.Name) && column.Type != table.Phone
	switch {
	case e.longest > table.MaxKey, e.masked > 0, column.Blanks == FillDown, amountWords.in(column.Name), partNames.is(column.Name):
		return 0
	case isCode && unique && leads:
		return 7
	case codeWords.is(column.Name) && leads && (mostlyUnique || nearlyUnique):
		return 6
	case isCode && unique:
		return 5
	case isCode && nearlyUnique, alone && mostlyUnique, leads && mostlyUnique && (isCode || column.Type == table.Phone) && e.rows < 10:
		return 4
	case unique && leads && column.Type == table.Text && !wholeNames.is(column.Name):
		return 4
	case column.Type == table.Phone && (unique || leads && nearlyUnique):
		return 3
	case unique && leads && (column.Type != table.Number || !e.notWhole):
		return 2
	case unique && nameWords.is(column.Name):
		return 1
	}
	return 0
}
