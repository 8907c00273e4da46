package setup

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// reference matches ${NAME}, and $${, which stands for a plain ${.
var reference = regexp.MustCompile(`\$\$\{|\$\{([A-Za-z_][A-Za-z0-9_]*)\}`)

// expander replaces references to the environment. It works on parsed values,
// so that what a variable holds is never read as YAML.
type expander struct {
	lookup func(string) (string, bool)
	errors []*yamlfile.Error
}

// expand returns a copy of the tree with its references replaced.
func (e *expander) expand(n *yamlfile.Node) *yamlfile.Node {
	out := *n
	out.Text = reference.ReplaceAllStringFunc(n.Text, func(match string) string {
		if match == "$${" {
			return "${"
		}
		name := match[2 : len(match)-1]
		value, set := e.lookup(name)
		if !set {
			e.errors = append(e.errors, &yamlfile.Error{
				Line: n.Line, Message: fmt.Sprintf("the environment variable %s is not set", name),
			})
		}
		return value
	})
	out.Items = slices.Clone(n.Items)
	out.Fields = slices.Clone(n.Fields)
	for i, item := range out.Items {
		out.Items[i] = e.expand(item)
	}
	for i, field := range out.Fields {
		// What a menu says to subscribers stays as it was written.
		if field.Key != "steps" && field.Key != "tests" {
			out.Fields[i].Value = e.expand(field.Value)
		}
	}
	return &out
}
