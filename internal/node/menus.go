package node

import (
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu"
)

// compiled remembers which publication a program was made from. The time tells
// it from a menu of the same name that was deleted.
type compiled struct {
	at   time.Time
	menu *engine.Menu
	// drafted is when the menu's Draft was saved, or zero.
	drafted time.Time
}

func (l *loader) loadMenus() error {
	menus, err := l.view.Menus.LiveMenus(l.ctx)
	if err != nil {
		return err
	}
	tested, err := l.view.Menus.TestedDrafts(l.ctx)
	if err != nil {
		return err
	}
	l.next.Menus = map[string]*engine.Menu{}
	l.next.compiled = map[string]compiled{}
	for _, live := range menus {
		entry := l.last.compiled[live.Menu]
		if entry.menu == nil || entry.menu.Version != live.Version || !entry.at.Equal(live.At) {
			version, err := l.view.Menus.MenuVersion(l.ctx, live.Menu, live.Version)
			if err != nil {
				return err
			}
			if entry.menu != nil && l.redis != nil {
				l.versions.keep(entry.menu.Version, entry.menu.Program)
			}
			// It was checked when it was published, and stays live even if the checks have grown stricter.
			program, _ := menu.Inspect(version.Document)
			entry = compiled{at: live.At, menu: &engine.Menu{Program: program, Version: live.Version}}
		}
		if entry, err = l.withDraft(entry, live.Menu, tested[live.Menu]); err != nil {
			return err
		}
		l.next.Menus[live.Menu] = entry.menu
		l.next.compiled[live.Menu] = entry
	}
	return nil
}

// withDraft gives a menu its testers and the draft that was saved at a time, or neither if that is zero.
func (l *loader) withDraft(last compiled, name string, saved time.Time) (compiled, error) {
	next := compiled{last.at, &engine.Menu{Program: last.menu.Program, Version: last.menu.Version}, saved}
	if saved.IsZero() {
		return next, nil
	}
	next.menu.Draft = last.menu.Draft
	if !saved.Equal(last.drafted) {
		draft, err := l.view.Draft(l.ctx, name)
		if err != nil {
			return next, err
		}
		next.menu.Draft, _ = menu.Inspect(draft.Document)
	}
	testers, err := l.view.Menus.Testers(l.ctx, name)
	next.menu.Testers = map[string]bool{}
	for _, tester := range testers {
		next.menu.Testers[tester.MSISDN] = true
	}
	return next, err
}
