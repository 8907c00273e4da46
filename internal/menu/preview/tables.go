package preview

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
)

// reads is what one Show has read from the real tables. A search for a screen replays many walks, and asks each thing once.
type reads struct {
	from     table.Reader
	outcomes map[string]readOutcome
	// seen holds the rows that the latest walk has read, by table and id.
	seen map[*table.Definition]map[int64]table.Row
}

type readOutcome struct {
	table.Outcome
	err error
}

// withTables returns a stage that remembers what it reads, from the walk's own rows if it has any.
func (s Stage) withTables(walk Walk) Stage {
	catalog := check.Catalog{Partial: true}
	if walk.Tables != nil {
		catalog = *s.Catalog.WithRows(walk.Tables, func(menu.Severity, string, string) {})
	} else if s.Catalog != nil {
		catalog = *s.Catalog
	}
	original := catalog
	s.reads = &reads{from: original.Read, outcomes: map[string]readOutcome{}}
	catalog.Rows = s.reads.read
	s.Catalog = &catalog
	return s
}

func (r *reads) read(request table.Request) (table.Outcome, error) {
	// A test saved from the walk needs the row after a list's last, to know that there are more.
	wanted := request.Limit
	request.Limit = min(wanted+1, table.MaxListed)
	key := fmt.Sprintf("%#v", request)
	outcome, known := r.outcomes[key]
	if !known {
		outcome.Outcome, outcome.err = r.from(request)
		r.outcomes[key] = outcome
	}
	if r.seen == nil {
		r.seen = map[*table.Definition]map[int64]table.Row{}
	}
	if r.seen[request.Table] == nil {
		r.seen[request.Table] = map[int64]table.Row{}
	}
	for _, row := range outcome.Rows {
		r.seen[request.Table][row.ID] = row
	}
	if request.Action == table.List && len(outcome.Rows) > wanted {
		outcome.Rows, outcome.More = outcome.Rows[:wanted], true
	}
	return outcome.Outcome, outcome.err
}

// forTest returns the rows that the latest walk has read.
func (r *reads) forTest() map[string]menu.TestTable {
	tables := map[string]menu.TestTable{}
	for definition, rows := range r.seen {
		saved := menu.DescribeTable(definition)
		for _, id := range slices.Sorted(maps.Keys(rows)) {
			cells := menu.Cells{}
			for column, value := range definition.Record(rows[id]) {
				if text := formula.Text(value); text != "" {
					cells[column] = text
				}
			}
			saved.Rows = append(saved.Rows, cells)
		}
		tables[definition.Name] = saved
	}
	return tables
}

// writesOf returns what a test would expect of a turn's records or claims, or nil if it has none.
func writesOf(turn check.Turn, action table.Action) (rows map[string]menu.Cells) {
	for _, effect := range turn.Writes(action) {
		request := effect.Table
		values := slices.Concat(request.Set, request.Add)
		if action == table.Claim && !request.Private {
			values = []table.Value{{Column: cmp.Or(request.Table.Key, request.Table.Columns[0].Name)}}
		}
		cells := menu.Cells{}
		for _, value := range values {
			cells[value.Column] = request.Table.Cell(effect.Outcome.Rows[0], value.Column)
		}
		if rows == nil {
			rows = map[string]menu.Cells{}
		}
		rows[request.Table.Name] = cells
	}
	return rows
}

// firstRow returns the first free row of a table as a menu's value, or nil.
func (s Stage) firstRow(name string) map[string]any {
	definition, _ := s.Catalog.Table(name)
	if definition == nil {
		return nil
	}
	outcome, _ := s.Catalog.Read(table.Request{Action: table.List, Table: definition, Now: s.Now, Free: true, Limit: 1})
	if len(outcome.Rows) == 0 {
		return nil
	}
	return definition.Record(outcome.Rows[0])
}

// tableAnswers lists real cells that are worth typing at a screen, since a later step looks its answer up.
func (s Stage) tableAnswers(node *menu.Node, language int) (answers []string) {
	if choice, is := node.Plan.(*menu.ChoicePlan); is && choice.Table != nil {
		if row := s.firstRow(choice.Table.Name); row != nil {
			definition, _ := s.Catalog.Table(choice.Table.Name)
			column, otherwise := choice.Table.NameColumns(definition, language)
			name := []rune(cmp.Or(formula.Text(row[column]), formula.Text(row[otherwise])))
			return []string{string(name[:min(len(name), 3)])}
		}
	}
	input, is := node.Plan.(*menu.InputPlan)
	if !is || input.Save == "" {
		return nil
	}
	for _, other := range node.Program.Nodes {
		if other.Table == nil {
			continue
		}
		for i, column := range other.Table.Where.Keys {
			if other.Table.Where.Parts[i].Variable() == input.Save {
				answers = append(answers, formula.Text(s.firstRow(other.Table.Name)[column]))
			}
		}
	}
	return answers
}

// withRows adds real rows and values, for a walk that begins after the steps which save them.
func (s Stage) withRows(program *menu.Program, variables map[string]any) map[string]any {
	for _, node := range program.Nodes {
		if node.Table == nil {
			continue
		}
		row := s.firstRow(node.Table.Name)
		name, value := node.Table.Row, any(row)
		if choice, is := node.Plan.(*menu.ChoicePlan); is && node.Table.Distinct != "" {
			name, value = choice.Save, row[node.Table.Distinct]
		}
		if name != "" && row != nil && variables[name] == nil {
			variables[name] = value
		}
	}
	return variables
}
