package dialog

import (
	"github.com/starhash/starhash/internal/menu"
)

type submenuStep menu.SubmenuPlan

func init() {
	register(menu.SubmenuType, func(p *menu.SubmenuPlan) behaviour { return (*submenuStep)(p) })
}

func (s *submenuStep) enter(w *walk) {
	switch submenu := w.env.Catalog.Menu(s.Menu); {
	case submenu == nil:
		w.mistake("there is no menu %q", s.Menu)
	case submenu.Start.To == nil:
		w.mistake("the menu %q has no start", s.Menu)
	case len(w.callers.all()) >= MaxSubmenuDepth:
		w.mistake("submenus are more than %d deep; use a return step to go back", MaxSubmenuDepth)
	default:
		w.callers = w.callers.with(w.node)
		w.follow(submenu.Start)
	}
}

type returnStep menu.ReturnPlan

func init() {
	register(menu.ReturnType, func(p *menu.ReturnPlan) behaviour { return (*returnStep)(p) })
}

func (r *returnStep) enter(w *walk) {
	if len(w.callers.all()) == 0 {
		w.present(r)
		return
	}
	w.node, w.callers = w.callers.pop()
	w.follow(w.node.Submenu.Next)
}

func (r *returnStep) compose(w *walk) *layout { return (*endStep)(r).compose(w) }

func (r *returnStep) accept(*walk, *layout, string) (answer, bool) { return answer{}, false }

func (r *returnStep) take(*walk, answer) {}
