package dialog

import "github.com/starhash/starhash/internal/menu"

// sureToEnd reports whether every way on from the present step reaches a last
// screen with no other before it.
func (w *walk) sureToEnd() bool {
	f := forecast{w.env.Catalog, map[outlook]bool{}}
	returnEnds := true
	for _, caller := range w.callers {
		returnEnds = f.ends(outlook{caller.Submenu.Next.To, returnEnds})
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
	switch node := at.node; {
	case node.Returns:
		return at.returnEnds
	case node.Switches || node.Screen:
		return false
	case node.Submenu != nil:
		submenu := f.catalog.Menu(node.Submenu.Menu)
		return submenu != nil && f.ends(outlook{submenu.Start.To, f.ends(outlook{node.Submenu.Next.To, at.returnEnds})})
	}
	for _, edge := range at.node.Edges {
		if !f.ends(outlook{edge.To, at.returnEnds}) {
			return false
		}
	}
	return true
}
