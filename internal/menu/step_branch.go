package menu

import "github.com/starhash/starhash/internal/menu/formula"

// BranchType describes Branch.
var BranchType = &StepType{
	Type: "branch",
	Name: "Condition",
	Help: "Goes one way or another.",
	Icon: "M12 3l9 9-9 9-9-9z",
	New:  func() Body { return new(Branch) },
	Keys: []Key{
		{Path: "cases", Kind: KindEntries, Words: "condition"},
		{Path: "cases.*.when", Kind: KindCondition, Subject: true},
		{Path: "cases.*.next", Kind: KindExit},
		{Path: "else", Kind: KindExit, Way: "Otherwise", Label: "Otherwise", Words: "the step when no condition holds"},
	},
}

// Branch takes the first case whose condition holds.
type Branch struct {
	Common
	Cases []Case `json:"cases,omitempty"`
	Else  string `json:"else,omitempty"`
}

// Case is one way out of a branch.
type Case struct {
	When string `json:"when"`
	Next string `json:"next,omitempty"`
}

// BranchPlan is a compiled Branch.
type BranchPlan struct {
	Cases []CasePlan
	Else  *Edge
}

// CasePlan is a compiled Case.
type CasePlan struct {
	When *formula.Expr
	Next *Edge
}

func (s *Branch) compile(c *compiler) Plan {
	plan := new(BranchPlan)
	for i, entry := range s.Cases {
		field := indexed("cases", i)
		when := c.expression(field+".when", entry.When)
		next := c.link(field+".next", entry.Next)
		if when == nil {
			c.errorf(field+".when", "write a condition, such as amount > 100")
			continue
		}
		plan.Cases = append(plan.Cases, CasePlan{when, next})
	}
	plan.Else = c.link("else", s.Else)
	return plan
}
