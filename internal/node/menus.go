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
}

func (l *loader) loadMenus() error {
	menus, err := l.view.LiveMenus(l.ctx)
	if err != nil {
		return err
	}
	l.next.Menus, l.next.compiled = map[string]*engine.Menu{}, map[string]compiled{}
	for _, live := range menus {
		entry := l.last.compiled[live.Menu]
		if entry.menu == nil || entry.menu.Version != live.Version || !entry.at.Equal(live.At) {
			version, err := l.view.MenuVersion(l.ctx, live.Menu, live.Version)
			if err != nil {
				return err
			}
			// It was checked when it was published, and stays live even if the checks have grown stricter.
			program, _ := menu.Inspect(version.Document)
			entry = compiled{live.At, &engine.Menu{Program: program, Version: live.Version}}
		}
		l.next.Menus[live.Menu], l.next.compiled[live.Menu] = entry.menu, entry
	}
	return nil
}
