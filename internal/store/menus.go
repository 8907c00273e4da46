package store

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store/db"
)

// Published describes one version of a menu.
type Published struct {
	Menu    string
	Version int
	Title   string
	By      string
	At      time.Time
}

// LiveMenu is the version of a menu that subscribers get.
type LiveMenu struct {
	Published
	// Codes lists the service codes that have a route to it.
	Codes []string
}

// MenuVersion is a published version with its content.
type MenuVersion struct {
	Published
	Note     string
	Document *menu.Document
}

// LiveMenus lists the menus that have been published.
func (s Menus) LiveMenus(ctx context.Context) ([]LiveMenu, error) {
	rows, err := s.q.LiveMenus(ctx)
	return each(rows, func(row db.LiveMenusRow) LiveMenu {
		return LiveMenu{Published{row.Menu, int(row.Version), row.Title, row.PublishedBy, row.PublishedAt}, row.Codes}
	}), err
}

// liveMenusWhere returns the names of the menus whose live version passes a test. SQL must
// not look inside a document: PostgreSQL fails on one with NUL, which release 1.0 stored.
func (s Menus) liveMenusWhere(ctx context.Context, passes func(*menu.Program) bool) (names []string, err error) {
	live, err := s.LiveMenus(ctx)
	if err != nil {
		return nil, err
	}
	for _, m := range live {
		version, err := s.MenuVersion(ctx, m.Menu, m.Version)
		if err != nil {
			return nil, err
		}
		if program, _ := menu.Inspect(version.Document); program != nil && passes(program) {
			names = append(names, m.Menu)
		}
	}
	return names, nil
}

// LiveMenusWithSubmenus lists the published menus that may run another.
func (s Menus) LiveMenusWithSubmenus(ctx context.Context) ([]string, error) {
	return s.q.LiveMenusWithSubmenus(ctx)
}

// IsLive reports whether a menu has been published.
func (s Menus) IsLive(ctx context.Context, name string) (bool, error) {
	return s.q.IsLive(ctx, clean(name))
}

// LiveVersion returns the version of a menu that subscribers get.
func (s Menus) LiveVersion(ctx context.Context, name string) (MenuVersion, error) {
	return menuVersionOf(s.q.LiveMenu(ctx, clean(name)))
}

// MenuVersion returns any published version of a menu.
func (s Menus) MenuVersion(ctx context.Context, name string, version int) (MenuVersion, error) {
	return menuVersionOf(s.q.MenuVersion(ctx, clean(name), int32(version)))
}

func menuVersionOf(row db.MenuVersion, err error) (MenuVersion, error) {
	if err != nil {
		return MenuVersion{}, found(err)
	}
	version := MenuVersion{
		Published: Published{row.Menu, int(row.Version), row.Title, row.PublishedBy, row.PublishedAt},
		Note:      row.Note, Document: &menu.Document{},
	}
	if err := json.Unmarshal(row.Document, version.Document); err != nil {
		return version, fmt.Errorf("reading version %d of menu %s: %w", row.Version, row.Menu, err)
	}
	return version, nil
}

// PublishMenu stores a document as its menu's next version and makes that live.
func (tx *Tx) PublishMenu(ctx context.Context, doc *menu.Document, note, by string) (int, error) {
	document, err := json.Marshal(doc)
	if err != nil {
		return 0, err
	}
	if err := tx.q.AddMenu(ctx, doc.Name); err != nil {
		return 0, err
	}
	version, err := tx.q.AddMenuVersion(ctx, db.AddMenuVersionParams{
		Menu: doc.Name, Title: clean(cmp.Or(doc.Title, doc.Name)), Document: document, Note: clean(note), PublishedBy: by,
	})
	if err != nil {
		return 0, err
	}
	return int(version), tx.q.SetLiveVersion(ctx, doc.Name, &version)
}

// MenuSummary is where a menu stands, published or not.
type MenuSummary struct {
	Name, Title string
	// Version is the live one, or 0.
	Version int
	// Revision grows with every publication and every change to the draft.
	Revision            int64
	Codes               []string
	HasDraft, Scheduled bool
	// ScheduleFailure says why a scheduled publication did not happen.
	ScheduleFailure string
	ChangedBy       string
	ChangedAt       time.Time
}

// MenuSummaries lists every menu by title.
func (s Menus) MenuSummaries(ctx context.Context) ([]MenuSummary, error) {
	rows, err := s.q.MenuSummaries(ctx, nil)
	return each(rows, menuSummaryOf), err
}

// MenuSummary returns where one menu stands.
func (s Menus) MenuSummary(ctx context.Context, name string) (MenuSummary, error) {
	rows, err := s.q.MenuSummaries(ctx, new(clean(name)))
	if len(rows) == 0 {
		return MenuSummary{}, cmp.Or(err, ErrNotFound)
	}
	return menuSummaryOf(rows[0]), err
}

func menuSummaryOf(row db.MenuSummariesRow) MenuSummary {
	return MenuSummary{
		Name: row.Name, Title: row.Title, Version: int(row.Version), Revision: row.Revision, Codes: row.Codes,
		HasDraft: row.HasDraft, Scheduled: row.Scheduled, ScheduleFailure: row.ScheduleFailure,
		ChangedBy: row.ChangedBy, ChangedAt: row.ChangedAt,
	}
}

// MenuHistory lists a menu's versions, the newest first, without their documents.
func (s Menus) MenuHistory(ctx context.Context, name string, skip, most int) ([]MenuVersion, error) {
	rows, err := s.q.MenuHistory(ctx, clean(name), int32(skip), int32(most))
	return each(rows, func(row db.MenuHistoryRow) MenuVersion {
		return MenuVersion{Published: Published{row.Menu, int(row.Version), row.Title, row.PublishedBy, row.PublishedAt}, Note: row.Note}
	}), err
}

// DeleteMenu removes a menu with its versions, draft, schedule and testers.
func (s Menus) DeleteMenu(ctx context.Context, name string) error {
	return s.q.DeleteMenu(ctx, clean(name))
}
