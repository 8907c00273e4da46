package menu

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/menu/formula"
)

// ChoiceType describes Choice.
var ChoiceType = &StepType{
	Type:        "choice",
	Name:        "Options",
	Help:        "A numbered list to choose from.",
	Icon:        "M9 6h11M9 12h11M9 18h11M4 6h.1M4 12h.1M4 18h.1",
	OutlineName: "Empty options",
	New:         func() Body { return new(Choice) },
	Keys: []Key{
		screenKey(""),
		{Path: "list", Kind: KindGroup},
		{Path: "list.from", Kind: KindExpression, Words: "the source"},
		{Path: "list.table", Kind: KindTable},
		{Path: "list.where", Kind: KindCells, Words: "the filter"},
		{Path: "list.free", Kind: KindFlag, Words: "the hiding of claimed rows"},
		{Path: "list.distinct", Kind: KindColumn, Words: "the listed column"},
		{Path: "list.order", Kind: KindOrder},
		{Path: "list.limit", Kind: KindCount},
		{Path: "list.letters_over", Kind: KindCount, Words: "the length for asking first letters"},
		{Path: "list.show_numbers", Kind: KindFlag, Words: "the showing of phone numbers"},
		{Path: "list.label", Kind: KindText, Part: "Each entry of the list"},
		{Path: "list.when", Kind: KindCondition},
		{Path: "list.value", Kind: KindData},
		{Path: "list.next", Kind: KindExit, Way: "Each entry"},
		{Path: "list.empty", Kind: KindExit, Way: "No entries", Words: "the step for an empty list"},
		{Path: "list.failed", Kind: KindExit, Way: tableFailedKey.Way},
		{Path: "options", Kind: KindEntries, Words: "option"},
		{Path: "options.*.key", Kind: KindLine},
		{Path: "options.*.label", Kind: KindText, Part: "Option"},
		{Path: "options.*.when", Kind: KindCondition},
		{Path: "options.*.value", Kind: KindData},
		{Path: "options.*.next", Kind: KindExit},
		{Path: "next", Kind: KindExit, Label: "Next step, for options with none of their own", Empty: "None"},
		{
			Path: "save", Kind: KindVariable, Start: "choice",
			Label: "Save the choice as", Help: "Its name in Insight's Answers, and in later screens. Empty saves nothing.",
		},
		complaintKey,
		longDialKey,
	},
}

// Choice shows options, and goes where the chosen one leads.
type Choice struct {
	Common
	Text    Text     `json:"text,omitempty"`
	List    *List    `json:"list,omitempty"`
	Options []Option `json:"options,omitempty"`
	Save    string   `json:"save,omitempty"`
	Invalid Text     `json:"invalid,omitempty"`
	// Next serves the options that have none of their own.
	Next     string `json:"next,omitempty"`
	LongDial *bool  `json:"long_dial,omitempty"`
}

// Option is one line of a choice.
type Option struct {
	// Key is empty for the next free number.
	Key   string `json:"key,omitempty"`
	Label Text   `json:"label,omitempty"`
	When  string `json:"when,omitempty"`
	// Value is what the choice saves; without it, the label in the default language.
	Value Value  `json:"value,omitzero"`
	Next  string `json:"next,omitempty"`
}

// List makes an option of each entry of some data, ahead of the fixed options.
type List struct {
	// The entries are those of the value From, or the rows of Table.
	From  string `json:"from,omitempty"`
	Table string `json:"table,omitempty"`
	Where Value  `json:"where,omitzero"`
	// Free leaves out the rows that have been claimed.
	Free bool `json:"free,omitempty"`
	// Distinct makes an entry of each value in a column.
	Distinct string `json:"distinct,omitempty"`
	Order    Order  `json:"order,omitempty"`
	Limit    *int   `json:"limit,omitempty"`
	// LettersOver is the most entries that are shown without asking for their first letters.
	LettersOver *int `json:"letters_over,omitempty"`
	// ShowNumbers leaves the phone numbers in labels unmasked.
	ShowNumbers bool `json:"show_numbers,omitempty"`

	Label Text   `json:"label,omitempty"`
	When  string `json:"when,omitempty"`
	// Value is what the choice saves; without it, the whole entry.
	Value  Value  `json:"value,omitzero"`
	Next   string `json:"next,omitempty"`
	Empty  string `json:"empty,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// ChoicePlan is a compiled Choice. What the author left out is nil.
type ChoicePlan struct {
	Text, Invalid Phrase
	Options       []OptionPlan
	Save          string
	// Each is the option that every entry of From or Table becomes. For a table its Label may be nil.
	From  *formula.Expr
	Table *TableListPlan
	Each  OptionPlan
	Empty *Edge
	// Taken holds the options' own keys, in lower case, which automatic numbering skips.
	Taken map[string]bool
}

// OptionPlan is a compiled Option.
type OptionPlan struct {
	// Field is "list", or a path such as options.2.
	Field string
	Key   string
	Label Phrase
	When  *formula.Expr
	Value *Shape
	Next  *Edge
}

const choiceReadingTime = 10 * time.Second

func (s *Choice) compile(c *compiler) Plan {
	c.screen(s.LongDial, choiceReadingTime)
	plan := &ChoicePlan{Text: c.optionalPhrase("text", s.Text), Invalid: c.optionalPhrase("invalid", s.Invalid)}
	c.node.choice = plan
	plan.Save = c.save("save", s.Save)
	if s.List != nil {
		s.list(c, plan)
	} else if len(s.Options) == 0 {
		c.errorf("options", "add an option or a list")
		c.node.ends = true
	}
	for i, option := range s.Options {
		field := indexed("options", i)
		plan.Options = append(plan.Options, s.option(c, plan, field, option))
		if option.Key != "" {
			plan.takeKey(c, field+".key", option.Key)
		}
	}
	return plan
}

func (s *Choice) list(c *compiler, plan *ChoicePlan) {
	list := s.List
	if list.Table != "" {
		plan.Table = list.compileTable(c)
	} else if plan.From = c.expression("list.from", list.From); plan.From == nil {
		c.errorf("list.from", "say where the list comes from: a table, or a value such as reply.offers")
	} else {
		list.refuseTableKeys(c)
	}
	readBefore := len(c.fieldReads)
	c.inList = true
	plan.Each = s.option(c, plan, "list", Option{Label: list.Label, When: list.When, Value: list.Value, Next: list.Next})
	c.inList = false
	plan.Empty = c.optionalLink("list.empty", list.Empty)
	if plan.Table == nil {
		return
	}
	plan.Table.Failed = c.optionalLink("list.failed", list.Failed)
	plan.Table.noteLabel(plan.Each.Label)
	readsColumn := func(read fieldRead) bool { return read.path[0] == Item }
	plan.Table.PlainItem = list.Distinct != "" && !slices.ContainsFunc(c.fieldReads[readBefore:], readsColumn)
	if list.Distinct == "" && list.Value.IsZero() {
		plan.Table.Row = s.Save
	}
}

func (s *Choice) option(c *compiler, plan *ChoicePlan, field string, o Option) OptionPlan {
	label := c.phrase
	if field == "list" && plan.Table != nil {
		label = c.optionalPhrase
	}
	option := OptionPlan{
		Field: field,
		Key:   o.Key,
		Label: label(field+".label", o.Label),
		When:  c.expression(field+".when", o.When),
		Value: c.shape(field+".value", o.Value),
	}
	nextField := field + ".next"
	next := o.Next
	if next == "" && s.Next != "" {
		nextField, next = "next", s.Next
	}
	option.Next = c.answer(nextField, next, plan.Text, option.Label)
	if s.Save != "" {
		option.Next.sets = []string{s.Save}
	}
	return option
}

func (p *ChoicePlan) takeKey(c *compiler, field, key string) {
	c.key(field, key)
	folded := strings.ToLower(key)
	keys := c.program.Keys
	for _, reserved := range []string{keys.Back, keys.More, keys.Home} {
		if strings.EqualFold(key, reserved) {
			name := keys.Reserved(reserved)
			c.errorf(field, "%s is reserved for %s; choose another key, or change navigation.%s", key, name, name)
		}
	}
	if p.Taken[folded] {
		c.errorf(field, "another option has the key %s; change one of them", key)
	}
	if p.Taken == nil {
		p.Taken = map[string]bool{}
	}
	p.Taken[folded] = true
}

// listEntries is how many entries a list is assumed to put before a choice's own options.
const listEntries = 12

// SampleAnswers implements Question.
func (s *Choice) SampleAnswers(int, time.Time) (keys []string) {
	count := len(s.Options)
	if s.List != nil {
		count += listEntries
	}
	for n := range count {
		keys = append(keys, strconv.Itoa(n+1))
	}
	for _, option := range s.Options {
		if option.Key != "" {
			keys = append(keys, option.Key)
		}
	}
	return keys
}

// SavesAnswer implements Question.
func (s *Choice) SavesAnswer() bool { return s.Save != "" }

// OptionName implements Chooser.
func (s *Choice) OptionName(field, language string) string {
	if field == "list" {
		return "An entry of the list"
	}
	number, isOption := strings.CutPrefix(field, "options.")
	index, err := strconv.Atoi(number)
	if !isOption || err != nil || index >= len(s.Options) {
		return field
	}
	label := s.Options[index].Label.In(language, language)
	for _, option := range s.Options {
		other := option.Label.In(language, language)
		if other != label && Plain(other) == Plain(label) {
			// Insight counts options with one name as one, and only their {{ }} tell these two apart.
			return label
		}
	}
	return Plain(label)
}
