package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// Preview is the screen of one step, as a dialogue would page it.
type Preview struct {
	Pages []PreviewPage
	// Cut lists the options that are too long for a page of their own, by field.
	Cut []string
	// CutRows names those of them that are rows of a table.
	CutRows []string
	// Crowded is set if the words for Back, Home and More leave too little room.
	Crowded bool
}

// PreviewPage is a page and the room that it takes.
type PreviewPage struct {
	Text string
	Size ussd.Size
}

// PreviewStep shows a step with all its options, whatever their conditions, in the
// language of Env.Memory and with Env.Variables. An expression that fails shows
// nothing. A step with no screen has no pages.
func PreviewStep(env *Env, node *menu.Node) Preview {
	return previewWith(env, node, func(w *walk, _ *menu.TableListPlan) *listing {
		return &listing{Step: StepName{w.program().Name, node.ID}, Rows: []map[string]any{{}}}
	})
}

// PreviewRows is PreviewStep with some rows for the step's list, whose table is in Env.Catalog.
func PreviewRows(env *Env, node *menu.Node, rows []table.Row) Preview {
	return previewWith(env, node, func(w *walk, plan *menu.TableListPlan) *listing {
		return newListing(w, plan, w.definition(), table.Outcome{Rows: rows})
	})
}

// Preview is PreviewStep with the rows that the dialogue is showing, if it is at a list from a table.
func (s *State) Preview(env *Env, node *menu.Node) Preview {
	return previewWith(env, node, func(*walk, *menu.TableListPlan) *listing { return s.shown() })
}

func previewWith(env *Env, node *menu.Node, rows func(*walk, *menu.TableListPlan) *listing) Preview {
	step, isScreen := behaviourOf(node).(screenStep)
	if !isScreen {
		return Preview{}
	}
	w := &walk{env: env, State: &State{root: node.Program, clock: env.Now.Unix()}, previewing: true}
	w.prepare()
	w.node = node
	if node != node.Program.Start.To {
		w.pushHistory()
	}
	if choice, fromTable := step.(*tableChoice); fromTable {
		w.ensureExtras().Shown = rows(w, choice.Table)
	}
	s := w.layOut(step)
	preview := Preview{Crowded: s.crowded}
	for _, p := range s.pages {
		preview.Pages = append(preview.Pages, PreviewPage{p.Text, s.limits.Measure(p.Text)})
	}
	for i, o := range s.options {
		if l := w.shown(); l != nil && o.cut && i < s.listed {
			preview.CutRows = append(preview.CutRows, l.name(l.masked(l.Rows[o.index])))
		}
		switch {
		case !o.cut:
		case o.plan == nil:
			preview.Cut = append(preview.Cut, "names")
		default:
			preview.Cut = append(preview.Cut, o.plan.Field)
		}
	}
	return preview
}
