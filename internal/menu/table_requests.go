package menu

import "github.com/starhash/starhash/internal/table"

// Requests returns the shapes of what the menu asks of a table: each has its columns, and no real values.
func (p *Program) Requests(definition *table.Definition) (shapes []table.Request) {
	for _, node := range p.Nodes {
		if node.Table == nil || node.Table.Name != definition.Name {
			continue
		}
		shape := node.Table.Request(definition)
		shapes = append(shapes, shape)
		choice, isList := node.Plan.(*ChoicePlan)
		if !isList || choice.Table.Limit > 0 && choice.Table.Limit <= choice.Table.LettersOver {
			continue
		}
		for language := range p.Languages {
			shape.Starts.Cell = "a"
			shape.Starts.Column, shape.StartsElse = choice.Table.NameColumns(definition, language)
			shapes = append(shapes, shape)
		}
	}
	return shapes
}
