package dialog

import "github.com/starhash/starhash/internal/menu"

// sureToEnd reports whether every way on from the present step reaches a last
// screen with no other before it.
func (w *walk) sureToEnd() bool {
	f := endSearch{w.env.Catalog, map[position]bool{}}
	returnEnds := true
	for _, caller := range w.callers.all() {
		returnEnds = f.ends(position{caller.Submenu.Next.To, returnEnds})
	}
	return f.ends(position{w.node, returnEnds})
}

type endSearch struct {
	catalog Catalog
	known   map[position]bool
}

// position is a step, and whether returning from its menu is sure to end.
type position struct {
	node       *menu.Node
	returnEnds bool
}

func (f endSearch) ends(at position) bool {
	if ends, seen := f.known[at]; seen || at.node == nil {
		return ends
	}
	// Store false first, so that a loop back to this step counts as not ending.
	f.known[at] = false
	f.known[at] = f.workOut(at)
	return f.known[at]
}

func (f endSearch) workOut(at position) bool {
	switch node := at.node; {
	case node.Returns:
		return at.returnEnds
	case node.Switches || node.Screen:
		return false
	case node.Submenu != nil:
		submenu := f.catalog.Menu(node.Submenu.Menu)
		return submenu != nil && f.ends(position{submenu.Start.To, f.ends(position{node.Submenu.Next.To, at.returnEnds})})
	}
	for _, edge := range at.node.Edges {
		if !f.ends(position{edge.To, at.returnEnds}) {
			return false
		}
	}
	return true
}
