package admin

import (
	"context"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/table"
)

// Publication asks for a document to become its menu's live version.
type Publication struct {
	Document *menu.Document
	Note     string
	// Replaces, if it is not 0, is the version that the document was made from.
	// Should another be live by now, the publication is refused.
	Replaces int
}

// Publish checks a document and makes it live, and returns the live version.
// What the checker refuses comes back as menu.Problems.
func (a Menus) Publish(ctx context.Context, by auth.Actor, p Publication) (version int, err error) {
	err = a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		version, err = c.publish(p)
		return err
	})
	return version, err
}

func (c *change) publish(p Publication) (int, error) {
	if err := invalid.Text("note", p.Note); err != nil {
		return 0, err
	}
	if err := c.checkMenu(p.Document); err != nil {
		return 0, err
	}
	return c.publishChecked(p)
}

func (c *change) checkMenu(doc *menu.Document) error {
	catalog, err := c.catalog(doc)
	if err != nil {
		return err
	}
	// Real rows give only warnings, which nobody sees here.
	catalog.Sample = nil
	return check.Check(doc, catalog).Err()
}

// Delete removes a menu and its history, unless a code or another live menu leads to it.
func (a Menus) Delete(ctx context.Context, by auth.Actor, name string) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		summary, err := c.tx.Menus.MenuSummary(ctx, name)
		if err != nil {
			return err
		}
		if len(summary.Codes) > 0 {
			return invalid.New("", "%s is live on %s; an operator must route that elsewhere first", summary.Title, strings.Join(summary.Codes, ", "))
		}
		callers, err := c.menusRunning(name)
		if err != nil {
			return err
		}
		if len(callers) > 0 {
			return invalid.New("", "%s is a submenu of %s; publish that without it first", summary.Title, strings.Join(callers, ", "))
		}
		if err := c.tx.Menus.DeleteMenu(ctx, name); err != nil {
			return err
		}
		return c.audit("deleted", "menu", name, map[string]any{"title": summary.Title, "version": summary.Version}, nil)
	})
}

// menusRunning lists the titles of the other live menus that have a menu as a submenu.
func (c *change) menusRunning(name string) (titles []string, err error) {
	menus, err := c.tx.Menus.LiveMenus(c.ctx)
	if err != nil {
		return nil, err
	}
	for _, other := range menus {
		live, err := c.tx.Menus.LiveVersion(c.ctx, other.Menu)
		if err != nil {
			return nil, err
		}
		if other.Menu != name && slices.ContainsFunc(live.Document.Steps, func(step menu.Step) bool {
			return slices.Contains(step.Values(menu.KindMenu), name)
		}) {
			titles = append(titles, other.Title)
		}
	}
	return titles, nil
}

// publishChecked adds a version, unless the live one is the same.
func (c *change) publishChecked(p Publication) (int, error) {
	live, err := c.tx.Menus.LiveVersion(c.ctx, p.Document.Name)
	existed, err := exists(err)
	if err != nil || existed && same(live.Document, p.Document) {
		return live.Version, err
	}
	if p.Replaces != 0 && p.Replaces != live.Version {
		return 0, invalid.New("", "%s published version %d meanwhile; open that one and make your change again", live.By, live.Version)
	}
	version, err := c.tx.PublishMenu(c.ctx, p.Document, p.Note, c.by.Name)
	if err != nil {
		return 0, err
	}
	var before any
	if existed {
		before = map[string]any{"version": live.Version}
	}
	return version, c.audit("published", "menu", p.Document.Name, before, map[string]any{"version": version, "note": p.Note})
}

// catalog returns what the installation offers to documents that are about to
// be published together. Of the stored menus it holds those that they reach, and those that may run them.
func (c *change) catalog(documents ...*menu.Document) (*check.Catalog, error) {
	var basics setup.File
	if err := c.exportBasics(&basics); err != nil {
		return nil, err
	}
	catalog, err := basics.Catalog()
	if err != nil {
		return nil, err
	}

	services, err := c.tx.Config.Services(c.ctx)
	if err != nil {
		return nil, err
	}
	for _, service := range services {
		catalog.Secrets[service.Name] = service.SecretNames()
	}

	catalog.Sample = func(definition *table.Definition) []table.Row { return sampleOf(c.ctx, c.tx.Tables, definition) }

	wanted, err := c.tx.Menus.LiveMenusWithSubmenus(c.ctx)
	if err != nil {
		return nil, err
	}
	offer := func(doc *menu.Document) {
		catalog.Menus[doc.Name], _ = menu.Inspect(doc)
		wanted = slices.Concat(wanted, catalog.Menus[doc.Name].Submenus)
	}
	catalog.Replaced = map[string]*menu.Program{}
	for _, doc := range documents {
		offer(doc)
		live, err := c.tx.Insight.PublishedDocument(c.ctx, doc.Name, 0)
		if err != nil {
			return nil, err
		}
		catalog.Replaced[doc.Name] = nil
		if live != nil {
			catalog.Replaced[doc.Name], _ = menu.Inspect(live)
			wanted = append(wanted, catalog.Replaced[doc.Name].Submenus...)
		}
	}
	for i := 0; i < len(wanted); i++ {
		if catalog.Menus[wanted[i]] != nil {
			continue
		}
		live, err := c.tx.Menus.LiveVersion(c.ctx, wanted[i])
		if found, err := exists(err); err != nil {
			return nil, err
		} else if found {
			offer(live.Document)
		}
	}
	return catalog, nil
}
