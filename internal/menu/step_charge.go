package menu

import (
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
)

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
		{Path: "item", Kind: KindTemplate},
		{Path: "quantity", Kind: KindTemplate},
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
	// Item names a line of the rule's price list, and Quantity is 1 if it is left out. Both are templates.
	Item     string `json:"item,omitempty"`
	Quantity string `json:"quantity,omitempty"`
	// LongDial lets a long dial buy without the subscriber seeing the price.
	LongDial bool `json:"long_dial,omitempty"`
	// Save names a variable for the charge's id.
	Save   string `json:"save,omitempty"`
	Next   string `json:"next,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// ChargePlan is a compiled Charge. What the author left out is nil.
type ChargePlan struct {
	Rule, Save     string
	Item, Quantity *formula.Template
	Next, Failed   *Edge
}

func (s *Charge) compile(c *compiler) Plan {
	c.changes()
	c.node.LongDial = s.LongDial
	plan := &ChargePlan{Rule: c.use(UsesRule, "rule", s.Rule), Next: c.link("next", s.Next), Failed: c.optionalLink("failed", s.Failed)}
	plan.Save = c.save("save", s.Save, plan.Next)
	c.node.charge = plan
	s.compileSale(c, plan)
	return plan
}

// Sale is a place where a menu charges a rule, or shows its price.
type Sale struct {
	formula.Quote
	Node *Node
	// Field is where the price is shown. It is empty for a charge.
	Field string
	// Quantity is that of a charge which writes it out.
	Quantity       int64
	QuantityVaries bool
	// Questions lists the inputs whose answer becomes a charge's quantity. Only Inspect fills it.
	Questions []*Node
}

func (s *Charge) compileSale(c *compiler, plan *ChargePlan) {
	sale := Sale{Quote: formula.Quote{Rule: s.Rule}, Node: c.node}
	if item := strings.TrimSpace(s.Item); item != "" {
		plan.Item = c.template("item", item)
		sale.HasItem = true
		if len(plan.Item.Exprs()) == 0 {
			sale.Item = item
		}
	}
	if quantity := strings.TrimSpace(s.Quantity); quantity != "" {
		plan.Quantity = c.template("quantity", quantity)
		sale.QuantityVaries = len(plan.Quantity.Exprs()) > 0
		var whole bool
		if sale.Quantity, whole = formula.Quantity(quantity); !whole && !sale.QuantityVaries {
			c.errorf("quantity", "write a whole number from 1, or an answer such as {{ count }}")
		}
	}
	c.program.Sales = append(c.program.Sales, sale)
}
