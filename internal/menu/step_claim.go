package menu

import "github.com/starhash/starhash/internal/table"

// ClaimType describes Claim.
var ClaimType = &StepType{
	Type:        "claim",
	Name:        "Claim",
	Help:        "Gives a code, prize or seat to one subscriber.",
	Icon:        "M3 7h18v3a2 2 0 0 0 0 4v3H3v-3a2 2 0 0 0 0-4zM9 12l2 2 4-4",
	OutlineName: "Claim from",
	ReportName:  "Claim from",
	Effect:      EffectTable,
	New:         func() Body { return new(Claim) },
	Keys: []Key{
		tableKey,
		whereKey,
		saveRowKey,
		nextKey("When it is theirs"),
		missingKey,
		{
			Path: "taken", Kind: KindExit, Way: "Already taken", Words: "the step for a row that is taken",
			Label: "If it is taken, or none is left", Empty: saySo,
		},
		{
			Path: "per_subscriber", Kind: KindCount, Advanced: true, Words: "the most for one subscriber",
			Label: "Most for one subscriber", Help: "Counted over the whole table. Empty for no limit.",
		},
		{
			Path: "capped", Kind: KindExit, Advanced: true, Beside: true, Way: "Limit reached", Words: "the step at a subscriber's limit",
			Label: "If they have that many", Empty: saySo,
		},
		triesKey,
		blockedKey,
		tableFailedKey,
	},
}

// Claim gives a free row of a table to the subscriber, and to nobody else.
type Claim struct {
	Common
	Table string `json:"table"`
	// Where is left out for the next free row.
	Where Value  `json:"where,omitzero"`
	Save  string `json:"save,omitempty"`
	// PerSubscriber caps a subscriber's rows, and Tries their wrong guesses in a day. Capped or Blocked is then taken.
	PerSubscriber *int   `json:"per_subscriber,omitempty"`
	Tries         *int   `json:"tries,omitempty"`
	Next          string `json:"next,omitempty"`
	Missing       string `json:"missing,omitempty"`
	Taken         string `json:"taken,omitempty"`
	Capped        string `json:"capped,omitempty"`
	Blocked       string `json:"blocked,omitempty"`
	Failed        string `json:"failed,omitempty"`
}

// ClaimPlan is a compiled Claim. What the author left out is nil.
type ClaimPlan struct {
	*TablePlan
	Next, Missing, Taken, Capped, Blocked, Failed *Edge
}

func (s *Claim) compile(c *compiler) Plan {
	plan := &ClaimPlan{TablePlan: c.table("table", s.Table, table.Claim)}
	plan.Where = c.cells("where", s.Where, Matched)
	plan.PerSubscriber = c.count("per_subscriber", s.PerSubscriber, maxTableCount)
	if s.PerSubscriber == nil && s.Capped != "" {
		c.errorf("capped", "capped is taken when a subscriber has as many rows as they may; add per_subscriber")
	}
	plan.Next = c.link("next", s.Next)
	plan.Missing = c.optionalLink("missing", s.Missing)
	plan.Taken = c.optionalLink("taken", s.Taken)
	plan.Capped = c.optionalLink("capped", s.Capped)
	plan.Blocked = c.guesses(s.Tries, s.Blocked)
	plan.Failed = c.optionalLink("failed", s.Failed)
	plan.Row = c.save("save", s.Save, plan.Next)
	return plan
}
