package menu

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"time"

	"golang.org/x/text/language"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu/formula"
)

// Compile makes a program of a document that has no error. The error is Problems.
func Compile(doc *Document) (*Program, error) {
	c := compile(doc)
	if err := c.problems.Sorted().Err(); err != nil {
		return nil, err
	}
	return c.program, nil
}

// Inspect compiles a draft, whatever its faults, and lists its errors and warnings.
// A dialogue that reaches a fault of the program ends politely.
func Inspect(doc *Document) (*Program, Problems) {
	c := compile(doc)
	c.checkReach()
	c.checkVariables()
	c.checkRecordedSecrets()
	c.checkPrices()
	c.findQuantityQuestions()
	c.checkDuration()
	c.checkFields()
	c.checkAnswers()
	c.checkTexts()
	c.checkTranslations()
	return c.program, c.problems.Sorted()
}

type compiler struct {
	doc      *Document
	program  *Program
	problems Problems
	// node is the step being compiled, or nil for the document's own fields.
	node *Node
	// request is set while a call's request is compiled.
	request *openRequest
	// inList is set where expressions may read item.
	inList      bool
	formulas    formula.Compiler
	ids         []string
	suggestions int
	fieldReads  []fieldRead
	comparisons []comparison
	// remembered and secret hold the names of such variables.
	remembered, secret map[string]bool
}

func compile(doc *Document) *compiler {
	c := &compiler{
		doc:        doc,
		program:    &Program{Name: doc.Name, byID: make(map[string]*Node, len(doc.Steps))},
		remembered: map[string]bool{},
		secret:     map[string]bool{},
	}
	c.settings()
	c.navigation()
	c.declareSteps()
	c.program.Start = c.link("start", doc.Start)
	c.home()
	for _, node := range c.program.Nodes {
		c.node = node
		node.Plan = doc.Steps[node.Index].Body.compile(c)
	}
	c.node = nil
	c.markLists()
	c.checkLoops()
	c.checkEnds()
	c.guardCharges()
	c.markWaysToCharges()
	c.markActs()
	c.summarise()
	c.noteShownColumns()
	c.words()
	return c
}

var (
	namePattern     = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN_-]{0,63}$`)
	languagePattern = regexp.MustCompile(`^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$`)
)

const nameRule = "use up to 64 letters, digits, - and _"

func (c *compiler) settings() {
	doc, p := c.doc, c.program
	if doc.Format > Format {
		c.errorf("format", "format %d is newer than this Starhash, which reads format %d; upgrade it", doc.Format, Format)
	} else if doc.Format != Format {
		c.errorf("format", "start the menu with format: %d", Format)
	}
	if doc.Name == "" {
		c.errorf("name", "give the menu a name; %s", nameRule)
	} else if !namePattern.MatchString(doc.Name) {
		c.errorf("name", "%s cannot name a menu; %s, and put a name for people under title", yamlfile.Quote(doc.Name), nameRule)
	}
	for i, code := range doc.LanguagesOrDefault() {
		field := indexed("languages", i)
		if i == MaxLanguages {
			c.errorf(field, "a menu has at most %d languages; remove some", MaxLanguages)
			break
		}
		if _, err := language.Parse(code); err != nil || !languagePattern.MatchString(code) {
			c.errorf(field, "%s is not a language code; write one such as en, sw or pt-BR", yamlfile.Quote(code))
		} else if slices.Contains(p.Languages, code) {
			c.errorf(field, "%s is listed twice; remove one", code)
		}
		p.Languages = append(p.Languages, code)
	}
	for i, name := range doc.Given {
		c.variable(indexed("given", i), name)
	}
	p.Resume = c.duration("resume", doc.Resume, 24*time.Hour)
	p.IdleTimeout = c.duration("idle_timeout", doc.IdleTimeout, 10*time.Minute)
	p.TimeLimit = c.duration("time_limit", doc.TimeLimit, time.Hour)
	if p.TimeLimit == 0 {
		p.TimeLimit = DefaultTimeLimit
	}
	p.Remembers = p.Resume > 0
}

func (c *compiler) duration(field string, value Duration, most time.Duration) time.Duration {
	if value < 0 || time.Duration(value) > most {
		c.errorf(field, "write a time between 0s and %s", Duration(most))
		return 0
	}
	return time.Duration(value)
}

func (c *compiler) declareSteps() {
	steps := c.doc.Steps
	if len(steps) > MaxSteps {
		c.errorf("steps", tooManySteps)
		steps = steps[:MaxSteps]
	}
	for i, step := range steps {
		c.node = &Node{ID: step.ID, Program: c.program, Index: i, Type: step.Type(), Fixed: true}
		if !namePattern.MatchString(step.ID) {
			c.errorf("", "%s cannot be the id of a step; %s", yamlfile.Quote(step.ID), nameRule)
		} else if c.program.byID[step.ID] != nil {
			c.errorf("", "another step has this id; rename one of them")
		}
		c.program.byID[step.ID] = c.node
		c.program.Nodes = append(c.program.Nodes, c.node)
		c.ids = append(c.ids, step.ID)
	}
	c.node = nil
}

func (c *compiler) summarise() {
	p := c.program
	lists := map[UseKind]*[]string{UsesRule: &p.Rules, UsesService: &p.Services, UsesMenu: &p.Submenus, UsesTable: &p.Tables}
	for _, use := range p.Uses {
		*lists[use.Kind] = append(*lists[use.Kind], use.Name)
	}
	for _, list := range lists {
		slices.Sort(*list)
		*list = slices.Compact(*list)
	}
	slices.Sort(p.WrittenTables)
	p.WrittenTables = slices.Compact(p.WrittenTables)
	running := *c.doc
	running.Title, running.Tests = "", nil
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode(running); err != nil {
		c.errorf("", "the menu cannot be written: %v", err)
	}
	p.Fingerprint = hex.EncodeToString(hash.Sum(nil)[:8])
}

func (c *compiler) report(severity Severity, node *Node, field, format string, args ...any) {
	var step *Step
	if node != nil {
		step = &c.doc.Steps[node.Index]
	}
	c.problems = append(c.problems, c.doc.Problem(severity, step, field, fmt.Sprintf(format, args...)))
}

func (c *compiler) errorf(field, format string, args ...any) {
	c.report(Error, c.node, field, format, args...)
}

// suggest offers the nearest name. Each offer searches all names, so only the first few get one.
func (c *compiler) suggest(word string, names []string, otherwise string) string {
	c.suggestions++
	if c.suggestions <= 50 {
		if nearest := yamlfile.Nearest(word, names); nearest != "" {
			return "did you mean " + yamlfile.Quote(nearest) + "?"
		}
	}
	return otherwise
}
