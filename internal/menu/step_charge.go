package menu

// ChargeType describes Charge.
var ChargeType = &StepType{
	Type:   "charge",
	Name:   "Charge",
	Help:   "Takes a payment.",
	Icon:   "M3 7h18v10H3zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5",
	Effect: EffectCharge,
	New:    func() Body { return new(Charge) },
	Keys: []Key{
		{
			Path: "rule", Kind: KindRule, Start: "", Subject: true, Words: "the charging rule",
			Label: "Charging rule", Help: "Finance sets the rules and their prices.",
			Empty: "There are none yet. Ask finance to add one.",
		},
		nextKey("When paid"),
		{Path: "failed", Kind: KindExit, Beside: true, Way: "Not paid", Label: "If not paid", Empty: "Say so and end"},
		{
			Path: "long_dial", Kind: KindFlag, Advanced: true, Words: longDialKey.Words,
			Label: "A long dial may buy without seeing the price", Help: "Only for a shortcut whose price you advertise.",
		},
		{
			Path: "save", Kind: KindVariable, Advanced: true,
			Label: "Save the charge's id as", Help: "To send to a service, or to show as a receipt number.",
		},
	},
}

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
	c.changes()
	c.node.LongDial = s.LongDial
	plan := &ChargePlan{Rule: c.use(UsesRule, "rule", s.Rule), Next: c.link("next", s.Next), Failed: c.optionalLink("failed", s.Failed)}
	plan.Save = c.save("save", s.Save, plan.Next)
	c.node.charge = plan
	return plan
}
