package upload

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// nameColumns finds the table's column for each of the file's, or names a new one.
func (p *Plan) nameColumns(found sheet.Layout, existing table.Definition, options Options) error {
	var ids []string
	for place := range found.Width {
		heading := sheet.Row{Cells: found.Header}.Cell(place)
		id := unusedName(cmp.Or(ColumnName(heading), fmt.Sprintf("column_%d", place+1)), ids)
		ids = append(ids, id)
		p.Columns = append(p.Columns, Column{ID: id, Heading: heading, Place: place})
	}
	p.match(existing, found.Header != nil)
	if options.KeyFrom != "" && existing.Key != "" {
		i := p.find(options.KeyFrom)
		if i < 0 {
			return invalid.New("key_from", "the file has no such column; it has %s", p.listColumns())
		}
		p.Columns[i].Name = existing.Key
	}
	if err := p.applyChoices(existing, options.Columns); err != nil {
		return err
	}
	headed := 0
	for _, column := range p.Columns {
		if column.Heading != "" && !column.Skip && !column.isClaim() {
			headed++
		}
	}
	if headed > table.MaxColumns {
		return invalid.New("", "a table has up to %d columns, and the file has %d", table.MaxColumns, headed)
	}
	return nil
}

// columnLike returns the table's column that a name means, or "".
func columnLike(existing table.Definition, name string) string {
	if _, known := existing.TypeOf(name); known {
		return name
	}
	for _, column := range existing.Columns {
		if name != "" && bare(column.Name) == bare(name) {
			return column.Name
		}
	}
	return ""
}

// match goes by name. If no name is known and the file is as wide as the table, it goes by place.
func (p *Plan) match(existing table.Definition, hasHeader bool) {
	var taken []string
	for _, column := range p.Columns {
		taken = append(taken, column.ID)
	}
	matched := false
	for i := range p.Columns {
		column := &p.Columns[i]
		column.Name = column.ID
		like := columnLike(existing, column.ID)
		if like != "" && !slices.Contains(taken, like) {
			column.Name = like
			taken = append(taken, like)
		}
		matched = matched || like != ""
	}
	switch {
	case matched:
	case len(p.Columns) == len(existing.Columns):
		var names []string
		for i, column := range existing.Columns {
			p.Columns[i].Name = column.Name
			names = append(names, column.Name)
		}
		if hasHeader {
			p.note("No heading is the name of a column, so the file's columns are taken in order as %s.", strings.Join(names, ", "))
		}
	case len(p.Columns) == 1 && existing.Key != "":
		p.Columns[0].Name = existing.Key
		p.note("The file's one column is taken as %s.", existing.Key)
	}
}

func (p *Plan) applyChoices(existing table.Definition, choices map[string]Choice) error {
	var refused invalid.Fields
	chosen := make([]Choice, len(p.Columns))
	for name, choice := range choices {
		i := p.find(name)
		if i < 0 {
			refused.Add("columns."+name, "the file has no such column; it has %s", p.listColumns())
			continue
		}
		chosen[i] = choice
	}
	var used []string
	for i, choice := range chosen {
		column := &p.Columns[i]
		choice.Name = cmp.Or(columnLike(existing, choice.Name), ColumnName(choice.Name), column.Name)
		column.Choice = choice
		kept, known := existing.TypeOf(column.Name)
		column.New = !known
		switch {
		case column.Skip:
			continue
		case slices.Contains(used, column.Name):
			refused.Add("columns."+column.ID, "two of the file's columns would become %s", column.Name)
		case known && choice.Type != "" && choice.Type != kept:
			refused.Add("columns."+column.ID, "%s is a %s column, and an upload cannot change that", column.Name, kept)
		case known:
			column.Type = kept
		}
		used = append(used, column.Name)
	}
	return refused.Err()
}

// find returns the position in Columns of an ID or a name, or -1.
func (p *Plan) find(name string) int {
	if i := slices.IndexFunc(p.Columns, func(c Column) bool { return c.ID == name }); i >= 0 {
		return i
	}
	name = bare(ColumnName(name))
	return slices.IndexFunc(p.Columns, func(c Column) bool { return bare(c.Name) == name || bare(c.ID) == name })
}

func (p *Plan) listColumns() string {
	var ids []string
	for _, column := range p.Columns {
		ids = append(ids, column.ID)
	}
	return strings.Join(ids, ", ")
}

// nameByContent gives a column without a heading a better name than its number.
func (p *Plan) nameByContent(column *Column, seen *evidence) {
	name := ""
	switch {
	case column.Type == table.Phone:
		name = "phone"
	case column.Type == table.Text && column.Place == 0 && seen.looksLikeCodes():
		name = "code"
	}
	if name != "" && p.find(name) < 0 && p.Table.Index(name) < 0 {
		column.Name = name
	}
}
