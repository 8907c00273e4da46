package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store"
)

// ErrDraftChanged refuses work on a revision of a menu that is no longer the latest.
var ErrDraftChanged = errors.New("someone else has changed the menu")

const maxMenuTitle = 100

var (
	accents   = regexp.MustCompile(`\p{Mn}`)
	notInName = regexp.MustCompile(`[^a-z0-9]+`)
)

// Create adds a menu as a draft. It sets the document's name to a free one made from its title.
func (a Menus) Create(ctx context.Context, by auth.Actor, doc *menu.Document) error {
	return a.do(ctx, by, auth.EditMenus, func(c *change) error {
		if length := utf8.RuneCountInString(doc.Title); length == 0 || length > maxMenuTitle {
			return invalid.New("title", "give the menu a name of up to %d characters", maxMenuTitle)
		}
		if err := invalid.Text("title", doc.Title); err != nil {
			return err
		}
		stem := notInName.ReplaceAllString(accents.ReplaceAllString(norm.NFD.String(strings.ToLower(doc.Title)), ""), "-")
		stem = strings.Trim(stem[:min(len(stem), 48)], "-")
		if stem == "" {
			stem = "menu"
		}
		doc.Name = stem
		for n := 2; ; n++ {
			_, err := c.tx.Menus.MenuSummary(ctx, doc.Name)
			if taken, err := exists(err); err != nil {
				return err
			} else if !taken {
				break
			}
			doc.Name = fmt.Sprintf("%s-%d", stem, n)
		}
		if err := c.keepDraft(doc, 0); err != nil {
			return err
		}
		return c.audit("added", "menu", doc.Name, nil, map[string]any{"title": doc.Title})
	})
}

// SaveDraft keeps a document, whatever its faults, as the draft that follows a
// revision. A document that equals the live version leaves no draft. Saves come
// with every pause in typing, so the audit log has only the start of a draft.
func (a Menus) SaveDraft(ctx context.Context, by auth.Actor, doc *menu.Document, revision int64) (saved store.MenuSummary, err error) {
	err = a.do(ctx, by, auth.EditMenus, func(c *change) error {
		draft, err := c.draftAt(doc.Name, revision)
		if err != nil {
			return err
		}
		// A menu that was stored with such text can be edited until the last of it is mended.
		if problems := doc.Unstorable(); len(problems) > len(draft.Document.Unstorable()) {
			return invalid.New("", "%s", problems[0].Message)
		}
		if err := c.keepDraft(doc, draft.Base); err != nil {
			return err
		}
		if saved, err = c.tx.Menus.MenuSummary(ctx, doc.Name); err != nil {
			return err
		}
		if saved.HasDraft && !draft.HasDraft {
			if err := c.audit("added", "menu draft", doc.Name, nil, map[string]any{"from version": draft.Base}); err != nil {
				return err
			}
		}
		testers, err := c.tx.Menus.Testers(ctx, doc.Name)
		if err != nil || len(testers) == 0 {
			return err
		}
		return c.tx.AnnounceChange(ctx)
	})
	return saved, err
}

func (c *change) draftAt(name string, revision int64) (store.Draft, error) {
	draft, err := c.tx.Draft(c.ctx, name)
	if err == nil && draft.Revision != revision {
		err = ErrDraftChanged
	}
	return draft, err
}

func (c *change) keepDraft(doc *menu.Document, base int) error {
	// A file's aliases are written out here, and what is kept must be readable again.
	if data, err := json.Marshal(doc); err != nil || len(data) > yamlfile.MaxBytes {
		return cmp.Or(err, invalid.New("", "a menu is at most %d MB; move a part of it to a submenu", yamlfile.MaxBytes>>20))
	}
	live, err := c.tx.Menus.LiveVersion(c.ctx, doc.Name)
	if published, err := exists(err); err != nil {
		return err
	} else if published && same(live.Document, doc) {
		return c.tx.DeleteDraft(c.ctx, doc.Name)
	}
	return c.tx.SaveDraft(c.ctx, doc, base, c.by.Name)
}

// ResetDraft replaces a revision's draft with a published version. With the live one, it discards the draft.
func (a Menus) ResetDraft(ctx context.Context, by auth.Actor, name string, revision int64, version int) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		draft, err := c.draftAt(name, revision)
		if err != nil {
			return err
		}
		old, err := c.tx.Menus.MenuVersion(ctx, name, version)
		if err != nil {
			return err
		}
		if err := c.keepDraft(old.Document, draft.Version); err != nil {
			return err
		}
		if version == draft.Version {
			return c.audit("discarded", "menu draft", name, nil, nil)
		}
		return c.audit("changed", "menu draft", name, nil, map[string]any{"from version": version})
	})
}
