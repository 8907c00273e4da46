package dialog

import "github.com/starhash/starhash/internal/menu"

// sureToEnd reports whether every way on from the present step reaches a last
// screen with no other before it.
func (w *walk) sureToEnd() bool {
	f := forecast{w.env.Catalog, map[outlook]bool{}}
	returnEnds := true
	for _, caller := range w.callers {
		returnEnds = f.ends(outlook{caller.Plan.(*menu.SubmenuPlan).Next.To, returnEnds})
	}
	return f.ends(outlook{w.node, returnEnds})
}

type forecast struct {
	catalog Catalog
	known   map[outlook]bool
}

// outlook is a step, and whether returning from its menu is sure to end.
type outlook struct {
	node       *menu.Node
	returnEnds bool
}

func (f forecast) ends(at outlook) bool {
	if ends, seen := f.known[at]; seen || at.node == nil {
		return ends
	}
	// A circle is met as false, while this step is being worked out.
	f.known[at] = false
	f.known[at] = f.workOut(at)
	return f.known[at]
}

func (f forecast) workOut(at outlook) bool {
	switch plan := at.node.Plan.(type) {
	case *menu.ReturnPlan:
		return at.returnEnds
	case *menu.SwitchPlan:
		return false
	case *menu.SubmenuPlan:
		submenu := f.catalog.Menu(plan.Menu)
		return submenu != nil && f.ends(outlook{submenu.Start.To, f.ends(outlook{plan.Next.To, at.returnEnds})})
	}
	if at.node.Screen {
		return false
	}
	for _, edge := range at.node.Edges {
		if !f.ends(outlook{edge.To, at.returnEnds}) {
			return false
		}
	}
	return true
}
