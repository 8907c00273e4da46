package menu

import (
	"cmp"
	"strconv"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// SplitType describes Split.
var SplitType = &StepType{
	Type: "split",
	Name: "A/B split",
	Help: "Shares subscribers between ways.",
	Icon: "M12 21v-8L5 5M12 13l7-8M5 10V5h5M19 10V5h-5",
	New:  func() Body { return new(Split) },
	Keys: []Key{
		{Path: "arms", Kind: KindEntries, Words: "group"},
		{Path: "arms.*.name", Kind: KindLine},
		{Path: "arms.*.weight", Kind: KindCount},
		{Path: "arms.*.next", Kind: KindExit},
		{
			Path: "save", Kind: KindVariable, Advanced: true,
			Label: "Save the group's name as", Help: "A subscriber always gets the same group.",
		},
	},
}

// Split shares subscribers between arms by weight. A subscriber always gets the same arm.
type Split struct {
	Common
	Arms []Arm  `json:"arms,omitempty"`
	Save string `json:"save,omitempty"`
}

// Arm is one way out of a split.
type Arm struct {
	// Name defaults to the arm's number, and Weight to 1.
	Name   string `json:"name,omitempty"`
	Weight *int   `json:"weight,omitempty"`
	Next   string `json:"next,omitempty"`
}

// SplitPlan is a compiled Split.
type SplitPlan struct {
	Arms  []ArmPlan
	Total int
	Save  string
}

// ArmPlan is a compiled Arm.
type ArmPlan struct {
	Name   string
	Weight int
	Next   *Edge
}

const maxWeight = 10_000

func (s *Split) compile(c *compiler) Plan {
	plan := new(SplitPlan)
	names := map[string]bool{}
	for i, entry := range s.Arms {
		field := indexed("arms", i)
		arm := ArmPlan{Name: cmp.Or(entry.Name, strconv.Itoa(i+1)), Weight: 1, Next: c.link(field+".next", entry.Next)}
		if entry.Weight != nil {
			arm.Weight = *entry.Weight
		}
		if arm.Weight < 0 || arm.Weight > maxWeight {
			c.errorf(field+".weight", "write a weight from 0 to %d", maxWeight)
			arm.Weight = 1
		}
		if names[arm.Name] {
			c.errorf(field+".name", "another arm is called %s; rename one of them", yamlfile.Quote(arm.Name))
		}
		names[arm.Name] = true
		plan.Arms = append(plan.Arms, arm)
		plan.Total = plan.Total + arm.Weight
	}
	if plan.Total == 0 {
		c.errorf("arms", "add an arm with a weight above 0")
		c.node.ends = true
	}
	plan.Save = c.save("save", s.Save, c.node.Edges...)
	return plan
}
