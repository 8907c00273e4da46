package menu

import (
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// nowFields lists the fields of the variable now.
var nowFields = []string{"year", "month", "day", "hour", "minute", "second", "time", "weekday", "iso", "unix"}

// fieldRead is a place where an expression reads a field, such as reply.offers.
type fieldRead struct {
	node  *Node
	field string
	path  []string
}

// maxComparisons bounds the search for near misses in large samples.
const maxComparisons = 100_000

// checkFields finds misspelt fields, which would show as nothing. A sample need not
// have every field of a reply, so only a near miss gets a warning.
func (c *compiler) checkFields() {
	samples := map[string]sampled{}
	for _, node := range c.program.Nodes {
		if node.Sample != nil {
			samples[node.SampleOf] = samples[node.SampleOf].with(node.Sample)
		}
	}
	items := map[*Node]sampled{}
	for _, node := range c.program.Nodes {
		choice := node.choice
		if choice == nil || choice.From == nil {
			continue
		}
		if path := choice.From.Path(); path != nil {
			list, _ := samples[path[0]].follow(path[1:])
			items[node] = list[entries]
			if choice.Each.Value == nil && samples[choice.Save] == nil {
				samples[choice.Save] = items[node]
			}
		}
	}
	budget := maxComparisons
	for _, p := range c.fieldReads {
		name := p.path[0]
		fields := p.path[1:]
		if name == "now" && !slices.Contains(nowFields, fields[0]) {
			c.report(Warning, p.node, p.field, "now has no %s; %s", fields[0], yamlfile.Suggest(fields[0], nowFields))
		}
		sample := samples[name]
		if name == Item {
			sample = items[p.node]
		}
		last, rest := sample.follow(fields)
		if len(rest) == 0 || len(last) > budget {
			continue
		}
		budget -= len(last)
		if nearest := yamlfile.Nearest(rest[0], slices.Sorted(maps.Keys(last))); nearest != "" {
			c.report(Warning, p.node, p.field, "the sample has no %s; did you mean %s?",
				strings.Join(p.path[:len(p.path)-len(rest)+1], "."), yamlfile.Quote(nearest))
		}
	}
}

// sampled is a tree of the fields that occur in any sample of a value.
// The fields of a list's entries are under the key entries.
type sampled map[string]sampled

const entries = ""

func (s sampled) with(value any) sampled {
	if s == nil {
		s = sampled{}
	}
	switch value := value.(type) {
	case map[string]any:
		for key, field := range value {
			s[key] = s[key].with(field)
		}
	case []any:
		for _, item := range value {
			s[entries] = s[entries].with(item)
		}
	}
	return s
}

// follow goes as far along a path as the samples do, and returns the rest of it.
func (s sampled) follow(path []string) (sampled, []string) {
	for len(path) > 0 && s[path[0]] != nil {
		s = s[path[0]]
		path = path[1:]
	}
	return s, path
}
