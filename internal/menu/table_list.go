package menu

import (
	"cmp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
)

// TableListPlan is the list of a choice whose entries are a table's rows. What the author left out is nil.
type TableListPlan struct {
	*TablePlan
	// Limit is 0 for all rows. A list of more than LettersOver asks for the first letters.
	Limit, LettersOver int
	ShowNumbers        bool
	// PlainItem makes item the value of Distinct, for a list that reads none of its columns.
	PlainItem bool
	Failed    *Edge
	// labelled has the columns that the label shows in each language. It is nil for the default label.
	labelled  [][]string
	languages []string
}

func (l *List) compileTable(c *compiler) *TableListPlan {
	plan := &TableListPlan{
		TablePlan:   c.table("list.table", l.Table, table.List),
		Limit:       c.count("list.limit", l.Limit, table.MaxListed),
		LettersOver: cmp.Or(c.count("list.letters_over", l.LettersOver, table.MaxListed), table.MaxListed),
		ShowNumbers: l.ShowNumbers,
		languages:   c.program.Languages,
	}
	if l.From != "" {
		c.errorf("list.from", "a list comes from a table or from a value, not both; remove one")
	}
	plan.Where = c.cells("list.where", l.Where, Matched)
	plan.Order = c.order("list.order", l.Order)
	plan.Free = l.Free
	plan.Distinct = l.Distinct
	if l.Distinct != "" {
		c.column("list.distinct", l.Distinct, Distinct)
	}
	return plan
}

// refuseTableKeys is for a list that has no table.
func (l *List) refuseTableKeys(c *compiler) {
	for _, key := range []struct {
		name    string
		written bool
	}{
		{"where", !l.Where.IsZero()}, {"distinct", l.Distinct != ""}, {"order", l.Order != ""}, {"limit", l.Limit != nil},
		{"free", l.Free}, {"letters_over", l.LettersOver != nil}, {"show_numbers", l.ShowNumbers}, {"failed", l.Failed != ""},
	} {
		if key.written {
			c.errorf("list."+key.name, "only a list from a table has %s; add table, or remove it", key.name)
		}
	}
}

func (p *TableListPlan) noteLabel(label Phrase) {
	for _, template := range label {
		p.labelled = append(p.labelled, columnsShown(template))
	}
}

func columnsShown(label *formula.Template) (columns []string) {
	for _, expr := range label.Exprs() {
		for _, path := range expr.Fields {
			if path[0] == Item {
				columns = append(columns, path[1])
			}
		}
	}
	return columns
}

// Translated reports whether a row has every cell that the label shows in a language and not in the default one.
func (p *TableListPlan) Translated(row map[string]any, language int) bool {
	return !slices.ContainsFunc(p.labelled[language], func(column string) bool {
		return row[column] == nil && !slices.Contains(p.labelled[0], column)
	})
}

// NameColumns returns the column that names an entry in a language, and the one that stands in where its cell
// is empty, if any. They make the default label, and the first letters are those of their cells.
func (p *TableListPlan) NameColumns(definition *table.Definition, language int) (column, otherwise string) {
	otherwise = p.firstShown(definition, 0)
	if otherwise == "" {
		otherwise = cmp.Or(p.Distinct, nameColumn(definition))
	}
	column = p.firstShown(definition, language)
	suffix := "_" + strings.ToLower(strings.ReplaceAll(p.languages[language], "-", "_"))
	if column == "" && definition.Index(otherwise+suffix) >= 0 {
		column = otherwise + suffix
	}
	if column == "" || column == otherwise {
		return otherwise, ""
	}
	return column, otherwise
}

// firstShown returns the first column of text in the author's label, or else its first of any type, or "".
func (p *TableListPlan) firstShown(definition *table.Definition, language int) (first string) {
	if p.labelled == nil {
		return ""
	}
	for _, column := range p.labelled[language] {
		of, known := definition.TypeOf(column)
		if of == table.Text {
			return column
		}
		if known && first == "" {
			first = column
		}
	}
	return first
}

// nameColumn guesses the column by which people know a row.
func nameColumn(definition *table.Definition) string {
	for _, wanted := range []func(table.Column) bool{
		func(c table.Column) bool {
			return slices.Contains([]string{"name", "title", "label"}, strings.ToLower(c.Name))
		},
		func(c table.Column) bool { return c.Type == table.Text && c.Name != definition.Key },
		func(c table.Column) bool { return c.Name == definition.Key },
	} {
		if at := slices.IndexFunc(definition.Columns, wanted); at >= 0 {
			return definition.Columns[at].Name
		}
	}
	return definition.Columns[0].Name
}

// UsesColumn reports whether the menu names a column of a table, or labels a list with it by default.
func (p *Program) UsesColumn(definition *table.Definition, column string) bool {
	if slices.ContainsFunc(p.Columns, func(use ColumnUse) bool { return use.Table == definition.Name && use.Column == column }) {
		return true
	}
	for _, node := range p.Nodes {
		if node.choice == nil || node.choice.Table == nil || node.Table.Name != definition.Name || node.choice.Each.Label != nil {
			continue
		}
		for language := range p.Languages {
			if first, otherwise := node.choice.Table.NameColumns(definition, language); column == first || column == otherwise {
				return true
			}
		}
	}
	return false
}
