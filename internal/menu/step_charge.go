package menu

// Charge takes a payment by a rule.
type Charge struct {
	Common
	Rule string `json:"rule"`
	// LongDial lets a long dial buy without the subscriber seeing the price.
	LongDial bool `json:"long_dial,omitempty"`
	// Save names a variable for the charge's id.
	Save   string `json:"save,omitempty"`
	Next   string `json:"next,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// ChargePlan is a compiled Charge. Failed is nil if the author left it out.
type ChargePlan struct {
	Rule, Save   string
	Next, Failed *Edge
}

func (s *Charge) compile(c *compiler) Plan {
	c.node.Acts, c.node.Changes, c.node.LongDial = true, true, s.LongDial
	plan := &ChargePlan{Rule: c.use(UsesRule, "rule", s.Rule), Next: c.link("next", s.Next), Failed: c.optionalLink("failed", s.Failed)}
	plan.Save = c.save("save", s.Save, plan.Next)
	return plan
}
