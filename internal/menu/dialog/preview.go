package dialog

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

// Preview is the screen of one step, as a dialogue would page it.
type Preview struct {
	Pages []PreviewPage
	// Cut lists the options that are too long for a page of their own, by field.
	Cut []string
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
	s := w.layOut(step)
	preview := Preview{Crowded: s.crowded}
	for _, p := range s.pages {
		preview.Pages = append(preview.Pages, PreviewPage{p.Text, s.limits.Measure(p.Text)})
	}
	for _, o := range s.options {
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
