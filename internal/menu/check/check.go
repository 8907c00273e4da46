// Package check decides whether a menu may be published: the checks of
// package menu, the names that it uses, the fit of its screens, and its saved tests.
// It also owns Phone, which runs a menu offline with stand-ins for its effects.
package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
)

// maxProblems is how many problems of each kind are listed.
const maxProblems = 500

// CheckFile reads a menu and checks it. The document is nil if the file cannot be read at all.
func CheckFile(data []byte, catalog *Catalog) (*menu.Document, menu.Problems) {
	doc, problems := menu.Parse(data)
	if doc == nil {
		return nil, problems
	}
	// What could not be read is missing from the document, and would be reported again as such.
	misread := map[string]bool{}
	for _, problem := range problems {
		misread[problem.Step] = true
	}
	for _, problem := range Check(doc, catalog) {
		if len(misread) == 0 || problem.Severity == menu.Error && !misread[problem.Step] {
			problems = append(problems, problem)
		}
	}
	return doc, problems.Sorted()
}

// Check lists a document's problems in the order of its file. With no error among
// them, menu.Compile succeeds and the menu may be published. The catalog may be nil.
func Check(doc *menu.Document, catalog *Catalog) menu.Problems {
	program, problems := menu.Inspect(doc)
	c := &check{doc: doc, program: program, catalog: catalog, problems: problems}
	c.names()
	c.sales()
	c.tables()
	c.stock()
	c.secrets()
	c.repeats()
	c.fit()
	c.alphabets()
	// A test of a broken menu would only fail for the same reason.
	if c.problems.Err() == nil {
		c.tests()
	}
	return c.problems.Sorted().Capped(maxProblems)
}

type check struct {
	doc      *menu.Document
	program  *menu.Program
	catalog  *Catalog
	problems menu.Problems
}

func (c *check) report(severity menu.Severity, node *menu.Node, field, format string, args ...any) {
	var step *menu.Step
	if node != nil {
		step = &c.doc.Steps[node.Index]
	}
	c.problems = append(c.problems, c.doc.Problem(severity, step, field, fmt.Sprintf(format, args...)))
}

func (c *check) names() {
	if !c.catalog.complete() {
		return
	}
	known := map[menu.UseKind][]string{
		menu.UsesRule:    slices.Sorted(maps.Keys(c.catalog.Rules)),
		menu.UsesService: slices.Sorted(slices.Values(c.catalog.Services)),
		menu.UsesMenu:    slices.Sorted(maps.Keys(c.catalog.Menus)),
		menu.UsesTable:   slices.Sorted(maps.Keys(c.catalog.Tables)),
	}
	adviceByKind := map[menu.UseKind]string{
		menu.UsesRule:    "add it to the charging rules, or name another",
		menu.UsesService: "have an operator add it, or name another",
		menu.UsesMenu:    "publish it first, or name another",
		menu.UsesTable:   "add it to the tables, or name another",
	}
	for _, use := range c.program.Uses {
		if _, found := slices.BinarySearch(known[use.Kind], use.Name); found {
			continue
		}
		advice := adviceByKind[use.Kind]
		if len(c.problems) < maxProblems {
			if nearest := yamlfile.Nearest(use.Name, known[use.Kind]); nearest != "" {
				advice = "did you mean " + yamlfile.Quote(nearest) + "?"
			}
		}
		c.report(menu.Error, use.Node, use.Field, "there is no %s %s; %s", use.Kind, yamlfile.Quote(use.Name), advice)
	}
}

// secrets only warns, because an exported installation comes without them.
func (c *check) secrets() {
	if c.catalog == nil {
		return
	}
	for _, use := range c.program.Secrets {
		if names, known := c.catalog.Secrets[use.Service]; known && !slices.Contains(names, use.Name) {
			c.report(menu.Warning, use.Node, use.Field, "the service %s has no secret %s, so this call will fail; have an operator store it, or name one of: %s",
				use.Service, yamlfile.Quote(use.Name), cmp.Or(strings.Join(names, ", "), "none"))
		}
	}
}
