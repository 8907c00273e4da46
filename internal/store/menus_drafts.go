package store

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store/db"
)

// Draft is a menu as the builder opens it: its unpublished changes if HasDraft
// is set, and otherwise its live version.
type Draft struct {
	MenuSummary
	Document *menu.Document
	// Base is the version that was live when the changes began.
	Base int
}

// Draft returns a menu to work on.
func (tx *Tx) Draft(ctx context.Context, name string) (Draft, error) {
	summary, err := tx.Menus.MenuSummary(ctx, name)
	if err != nil {
		return Draft{}, err
	}
	if !summary.HasDraft {
		live, err := tx.Menus.LiveVersion(ctx, name)
		return Draft{summary, live.Document, live.Version}, err
	}
	row, err := tx.q.MenuDraft(ctx, summary.Name)
	if err != nil {
		return Draft{}, found(err)
	}
	draft := Draft{summary, &menu.Document{}, int(row.Base)}
	return draft, json.Unmarshal(row.Document, draft.Document)
}

// SaveDraft stores a menu's draft, and adds the menu if it is new.
func (tx *Tx) SaveDraft(ctx context.Context, doc *menu.Document, base int, by string) error {
	document, err := json.Marshal(doc)
	if err != nil {
		return err
	}
	if err := tx.q.AddMenu(ctx, doc.Name); err != nil {
		return err
	}
	if err := tx.q.ReviseMenu(ctx, doc.Name); err != nil {
		return err
	}
	return tx.q.SaveMenuDraft(ctx, db.SaveMenuDraftParams{
		Menu: doc.Name, Title: clean(cmp.Or(doc.Title, doc.Name)), Document: document, Base: int32(base), SavedBy: by,
	})
}

// DeleteDraft removes a menu's draft, if it has one.
func (tx *Tx) DeleteDraft(ctx context.Context, name string) error {
	if err := tx.q.ReviseMenu(ctx, name); err != nil {
		return err
	}
	return tx.q.DeleteMenuDraft(ctx, name)
}

// Schedule is a document that waits to be published.
type Schedule struct {
	Document *menu.Document
	Note, By string
	// Replaces is the version that was live when it was scheduled, or 0.
	Replaces int
	Due      time.Time
	// Failure says why it was not published when it fell due.
	Failure string
}

// Schedule returns a menu's scheduled publication.
func (s Menus) Schedule(ctx context.Context, name string) (Schedule, error) {
	row, err := s.q.MenuSchedule(ctx, clean(name))
	if err != nil {
		return Schedule{}, found(err)
	}
	schedule := Schedule{&menu.Document{}, row.Note, row.ScheduledBy, int(row.Replaces), row.DueAt, row.Failure}
	return schedule, json.Unmarshal(row.Document, schedule.Document)
}

// SaveSchedule sets a menu's one scheduled publication.
func (s Menus) SaveSchedule(ctx context.Context, schedule Schedule) error {
	document, err := json.Marshal(schedule.Document)
	if err != nil {
		return err
	}
	return s.q.SaveMenuSchedule(ctx, db.SaveMenuScheduleParams{
		Menu: schedule.Document.Name, Document: document, Note: clean(schedule.Note), Replaces: int32(schedule.Replaces),
		ScheduledBy: schedule.By, DueAt: schedule.Due, Failure: clean(schedule.Failure),
	})
}

// DeleteSchedule removes a menu's scheduled publication, and reports whether it had one.
func (s Menus) DeleteSchedule(ctx context.Context, name string) (bool, error) {
	count, err := s.q.DeleteMenuSchedule(ctx, clean(name))
	return count > 0, err
}

// DueMenus lists the menus whose scheduled time has come.
func (s Menus) DueMenus(ctx context.Context, now time.Time) ([]string, error) {
	return s.q.DueMenus(ctx, now)
}

// Tester is someone whose number gets a menu's draft.
type Tester struct{ MSISDN, Name string }

// Testers lists a menu's test numbers.
func (s Menus) Testers(ctx context.Context, name string) ([]Tester, error) {
	rows, err := s.q.MenuTesters(ctx, clean(name))
	return each(rows, func(row db.MenuTestersRow) Tester { return Tester{row.Msisdn, row.Name} }), err
}

// SaveTester adds a test number, or renames it.
func (s Menus) SaveTester(ctx context.Context, name string, tester Tester) error {
	return s.q.SaveMenuTester(ctx, name, tester.MSISDN, clean(tester.Name))
}

// DeleteTester removes a test number, and reports whether the menu had it.
func (s Menus) DeleteTester(ctx context.Context, name, msisdn string) (bool, error) {
	count, err := s.q.DeleteMenuTester(ctx, clean(name), clean(msisdn))
	return count > 0, err
}

// TestedDrafts says, for each menu with both a draft and testers, when the draft was saved.
func (s Menus) TestedDrafts(ctx context.Context) (map[string]time.Time, error) {
	rows, err := s.q.TestedDrafts(ctx)
	saved := map[string]time.Time{}
	for _, row := range rows {
		saved[row.Menu] = row.SavedAt
	}
	return saved, err
}
