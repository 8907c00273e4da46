package menu

import (
	"slices"

	"github.com/starhash/starhash/internal/table"
)

// RecordType describes Record.
var RecordType = &StepType{
	Type:        "record",
	Name:        "Record",
	Help:        "Saves answers in a table, or counts votes.",
	Icon:        "M4 5h16v6H4zM4 11v8h8M10 5v14M18 14v6M15 17h6",
	OutlineName: "Record in",
	ReportName:  "Record in",
	Effect:      EffectTable,
	New:         func() Body { return new(Record) },
	Keys: []Key{
		tableKey,
		{Path: "values", Kind: KindCells, Words: "what is written", Label: "Write", Help: "It adds a row, or updates the one with that key."},
		{Path: "add", Kind: KindCells, Words: "what is added", Label: "Add to", Help: "For votes, scores and totals."},
		saveRowKey,
		nextKey("Then"),
		tableFailedKey,
	},
}

// Record adds a row to a table, or updates the one with that key.
type Record struct {
	Common
	Table  string `json:"table"`
	Values Value  `json:"values,omitzero"`
	// Add holds what is added to the row's numbers.
	Add    Value  `json:"add,omitzero"`
	Save   string `json:"save,omitempty"`
	Next   string `json:"next,omitempty"`
	Failed string `json:"failed,omitempty"`
}

// RecordPlan is a compiled Record. What the author left out is nil.
type RecordPlan struct {
	*TablePlan
	Next, Failed *Edge
}

func (s *Record) compile(c *compiler) Plan {
	plan := &RecordPlan{TablePlan: c.table("table", s.Table, table.Record)}
	plan.Set = c.cells("values", s.Values, Written)
	plan.Add = c.cells("add", s.Add, Added)
	if len(plan.Set.Keys)+len(plan.Add.Keys) == 0 {
		c.errorf("values", `say what to record, such as {phone: "{{ msisdn }}"}`)
	}
	for _, column := range plan.Add.Keys {
		if slices.Contains(plan.Set.Keys, column) {
			c.errorf("add."+column, "%s is also under values; write it or add to it, not both", column)
		}
	}
	plan.Next = c.link("next", s.Next)
	plan.Failed = c.optionalLink("failed", s.Failed)
	plan.Row = c.save("save", s.Save, plan.Next)
	return plan
}
