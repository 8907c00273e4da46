package menu

import "github.com/starhash/starhash/internal/table"

// FindType describes Find.
var FindType = &StepType{
	Type:        "find",
	Name:        "Look up",
	Help:        "Checks an answer against a table.",
	Icon:        "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20",
	OutlineName: "Look up in",
	ReportName:  "Look up in",
	Effect:      EffectTable,
	New:         func() Body { return new(Find) },
	Keys: []Key{
		tableKey,
		whereKey,
		{
			Path: "random", Kind: KindFlag, Words: "picking at random",
			Label: "Pick a row at random", Help: "For a quiz question or a tip. Otherwise the first match is taken.",
		},
		saveRowKey,
		nextKey("When found"),
		missingKey,
		triesKey,
		blockedKey,
		tableFailedKey,
	},
}

// Find looks for the first row of a table that has some values.
type Find struct {
	Common
	Table string `json:"table"`
	Where Value  `json:"where,omitzero"`
	// Random takes any of the first table.MaxListed rows that match.
	Random bool   `json:"random,omitempty"`
	Save   string `json:"save,omitempty"`
	// Tries caps a subscriber's wrong guesses in a day; Blocked is then taken.
	Tries   *int   `json:"tries,omitempty"`
	Next    string `json:"next,omitempty"`
	Missing string `json:"missing,omitempty"`
	Blocked string `json:"blocked,omitempty"`
	Failed  string `json:"failed,omitempty"`
}

// FindPlan is a compiled Find. What the author left out is nil.
type FindPlan struct {
	*TablePlan
	// Random finds by listing the rows.
	Random                         bool
	Next, Missing, Blocked, Failed *Edge
}

func (s *Find) compile(c *compiler) Plan {
	plan := &FindPlan{TablePlan: c.table("table", s.Table, table.Find)}
	plan.Where = c.cells("where", s.Where, Matched)
	if s.Random {
		plan.Random = true
		plan.Action = table.List
		c.node.Draws++
	}
	if s.Random && s.Tries != nil {
		c.errorf("tries", "a row at random is no guess; remove tries or random")
	}
	if len(plan.Where.Keys) == 0 && !s.Random {
		c.errorf("where", `say which row to look for, such as {code: "{{ code }}"}`)
	}
	plan.Next = c.link("next", s.Next)
	plan.Missing = c.optionalLink("missing", s.Missing)
	plan.Blocked = c.guesses(s.Tries, s.Blocked)
	plan.Failed = c.optionalLink("failed", s.Failed)
	plan.Row = c.save("save", s.Save, plan.Next)
	return plan
}
