package check

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

// SampleRows is how many of a table's first rows its screens are judged on, besides those with the longest cells.
const SampleRows = 200

// realFit judges screens on the rows that they will show. It only warns: rows change, and what is too long is cut or paged.
type realFit struct {
	*check
	samples map[string][]table.Row
}

func (f realFit) sample(name string) (*table.Definition, []table.Row) {
	definition, _ := f.catalog.Table(name)
	if definition == nil || f.catalog.Sample == nil {
		return nil, nil
	}
	if _, read := f.samples[name]; !read {
		f.samples[name] = f.catalog.Sample(definition)
	}
	return definition, f.samples[name]
}

// judge takes the screen as it is with no values.
func (f realFit) judge(env dialog.Env, node *menu.Node, bare dialog.Preview) {
	if len(bare.Cut) > 0 {
		return
	}
	if node.Table != nil {
		f.list(env, node)
	}
	for _, variable := range slices.Sorted(maps.Keys(f.program.Rows)) {
		if node.Mentions(variable) {
			f.savedRow(env, node, variable, bare)
		}
	}
}

func (f realFit) list(env dialog.Env, node *menu.Node) {
	_, rows := f.sample(node.Table.Name)
	if len(rows) == 0 {
		return
	}
	language := env.Memory.Language
	preview := dialog.PreviewRows(&env, node, rows)
	if len(preview.CutRows) > 0 {
		f.report(menu.Warning, node, "list.label", "in %s the entry for %s does not fit on a screen, and is cut short; shorten its cells in %s, or the label",
			language, yamlfile.Quote(preview.CutRows[0]), node.Table.Name)
	}
	for _, page := range preview.Pages {
		forced := page.Size.ForcedWide
		inCells := func(row table.Row) bool { return strings.ContainsRune(strings.Join(row.Cells, ""), forced) }
		if forced != 0 && !inOtherScript(page.Text) && slices.ContainsFunc(rows, inCells) {
			f.report(menu.Warning, node, "list.label", "the character %s in the table %s makes a page go as UCS-2, which holds 80 characters rather than 160; replace it if you can",
				string(forced), node.Table.Name)
			return
		}
	}
}

func (f realFit) savedRow(env dialog.Env, node *menu.Node, variable string, bare dialog.Preview) {
	definition, rows := f.sample(f.program.Rows[variable])
	if len(rows) == 0 {
		return
	}
	for _, row := range table.Longest(definition, rows) {
		env.Variables = map[string]any{variable: definition.Record(row)}
		preview := dialog.PreviewStep(&env, node)
		name := yamlfile.Quote(definition.Cell(row, cmp.Or(definition.Key, definition.Columns[0].Name)))
		switch {
		case len(preview.Cut) > 0:
			f.report(menu.Warning, node, preview.Cut[0]+".label", "in %s this option is cut short for the row %s of %s; shorten its cells, or the label",
				env.Memory.Language, name, definition.Name)
			return
		case len(bare.Pages) == 1 && len(preview.Pages) > 1:
			f.report(menu.Warning, node, "text", "in %s this screen takes %d pages for the row %s of %s; shorten its cells or the text, if one page matters",
				env.Memory.Language, len(preview.Pages), name, definition.Name)
			return
		}
	}
}
