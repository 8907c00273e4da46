package menu

import (
	"slices"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// comparison is a place where an expression compares a variable with a text.
type comparison struct {
	node  *Node
	field string
	formula.Comparison
}

// checkAnswers finds a condition that waits for an answer which no option saves, as one does after its label is reworded.
func (c *compiler) checkAnswers() {
	if len(c.comparisons) == 0 {
		return
	}
	options, open := c.savedOptions()
	budget := 10 * maxComparisons
	for _, compared := range c.comparisons {
		offered := options[compared.Name]
		if open[compared.Name] || len(offered) == 0 || len(offered) > budget {
			continue
		}
		budget -= len(offered)
		if !slices.ContainsFunc(offered, func(o *OptionPlan) bool { return o.couldSave(compared.Text) }) {
			c.report(Warning, compared.node, compared.field, "no option saves %s as %s; compare with an option's label as it now reads, or give that option this value to save",
				yamlfile.Quote(compared.Text), compared.Name)
		}
	}
}

// savedOptions gives the options that save each variable, and the variables that can also get any other value.
func (c *compiler) savedOptions() (options map[string][]*OptionPlan, open map[string]bool) {
	options = map[string][]*OptionPlan{}
	open = map[string]bool{}
	for _, name := range c.doc.Given {
		open[name] = true
	}
	for _, node := range c.program.Nodes {
		if choice := node.choice; choice != nil && choice.From == nil && choice.Table == nil {
			for i := range choice.Options {
				options[choice.Save] = append(options[choice.Save], &choice.Options[i])
			}
			continue
		}
		for _, edge := range node.Edges {
			for _, name := range edge.sets {
				open[name] = true
			}
		}
	}
	return options, open
}

func (o *OptionPlan) couldSave(text string) bool {
	switch {
	case o.Value == nil:
		return o.Label[0].CouldGive(text)
	case o.Value.template != nil:
		return o.Value.template.CouldGive(text)
	}
	// A number equals any text that spells it.
	saved, isText := o.Value.constant.(string)
	return !isText || saved == text
}
