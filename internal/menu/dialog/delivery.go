package dialog

import (
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// The steps after a charge deliver the purchase, up to the next screen. A notice
// such as "Please wait" is not that screen if a call, a record or a claim comes after it.

// callFollows reports whether the present notice stands between a charge and a step that delivers.
func (w *walk) callFollows() bool {
	return w.Delivering && !w.DeliveryFailed && w.reaches(w.node.Edges, delivers)
}

// isLastCall reports whether a step after a charge has no other that delivers and changes something still to come.
func (w *walk) isLastCall(next *menu.Edge) bool {
	return w.Delivering && !w.reaches([]*menu.Edge{next}, func(node *menu.Node) bool { return delivers(node) && node.Changes })
}

func delivers(node *menu.Node) bool {
	return node.Type.Effect == menu.EffectCall || node.Table != nil && node.Changes
}

// reaches reports whether some edges can lead to a wanted step with no key press.
func (w *walk) reaches(edges []*menu.Edge, wanted func(*menu.Node) bool) bool {
	seen := map[*menu.Node]bool{}
	for queue := slices.Clone(edges); len(queue) > 0; queue = queue[1:] {
		node := queue[0].To
		if node == nil || seen[node] || queue[0].NeedsKey() {
			continue
		}
		seen[node] = true
		w.Meter().Spend(4)
		if wanted(node) {
			return true
		}
		queue = append(queue, node.Edges...)
		if node.Submenu != nil {
			if submenu := w.env.Catalog.Menu(node.Submenu.Menu); submenu != nil {
				queue = append(queue, submenu.Start)
			}
		}
		if node.Returns {
			for _, caller := range w.callers.all() {
				queue = append(queue, caller.Edges...)
			}
		}
	}
	return false
}

// failToRead is failWith for a read of a table. A purchase stays delivered if only something to look at is lost,
// such as the leaderboard after a paid vote.
func (w *walk) failToRead(next, failed *menu.Edge, word menu.Word) {
	w.stopDial()
	switch {
	case !w.Delivering || !w.served() || !w.isLastCall(next):
		w.failWith(failed, word)
	case failed == nil:
		w.endWith(word)
	default:
		w.follow(failed)
	}
}

// served reports whether a step has changed something since the latest charge.
func (w *walk) served() bool {
	for _, name := range slices.Backward(w.Since().Steps) {
		program := w.root
		if name.Menu != program.Name {
			program = w.env.Catalog.Menu(name.Menu)
		}
		if program == nil {
			return false
		}
		if node := program.Node(name.Step); node != nil && node.Changes {
			return delivers(node)
		}
	}
	return false
}
