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

// Draft returns a menu to work on. Its parts agree only inside a View or a Change.
func (s *Store) Draft(ctx context.Context, name string) (Draft, error) {
	summary, err := s.MenuSummary(ctx, name)
	if err != nil {
		return Draft{}, err
	}
	if !summary.HasDraft {
		live, err := s.LiveVersion(ctx, name)
		return Draft{summary, live.Document, live.Version}, err
	}
	row, err := s.q.MenuDraft(ctx, summary.Name)
	if err != nil {
		return Draft{}, found(err)
	}
	draft := Draft{summary, &menu.Document{}, int(row.Base)}
	return draft, json.Unmarshal(row.Document, draft.Document)
}

// SaveDraft stores a menu's draft, and adds the menu if it is new. It belongs inside a Change.
func (s *Store) SaveDraft(ctx context.Context, doc *menu.Document, base int, by string) error {
	document, err := json.Marshal(doc)
	if err != nil {
		return err
	}
	if err := s.q.AddMenu(ctx, doc.Name); err != nil {
		return err
	}
	if err := s.q.ReviseMenu(ctx, doc.Name); err != nil {
		return err
	}
	return s.q.SaveMenuDraft(ctx, db.SaveMenuDraftParams{
		Menu: doc.Name, Title: clean(cmp.Or(doc.Title, doc.Name)), Document: document, Base: int32(base), SavedBy: by,
	})
}

// DeleteDraft removes a menu's draft, if it has one. It belongs inside a Change.
func (s *Store) DeleteDraft(ctx context.Context, name string) error {
	if err := s.q.ReviseMenu(ctx, name); err != nil {
		return err
	}
	return s.q.DeleteMenuDraft(ctx, name)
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
func (s *Store) Schedule(ctx context.Context, name string) (Schedule, error) {
	row, err := s.q.MenuSchedule(ctx, clean(name))
	if err != nil {
		return Schedule{}, found(err)
	}
	schedule := Schedule{&menu.Document{}, row.Note, row.ScheduledBy, int(row.Replaces), row.DueAt, row.Failure}
	return schedule, json.Unmarshal(row.Document, schedule.Document)
}

// SaveSchedule sets a menu's one scheduled publication.
func (s *Store) SaveSchedule(ctx context.Context, schedule Schedule) error {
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
func (s *Store) DeleteSchedule(ctx context.Context, name string) (bool, error) {
	count, err := s.q.DeleteMenuSchedule(ctx, clean(name))
	return count > 0, err
}

// DueMenus lists the menus whose scheduled time has come.
func (s *Store) DueMenus(ctx context.Context, now time.Time) ([]string, error) {
	return s.q.DueMenus(ctx, now)
}

// Tester is someone whose number gets a menu's draft.
type Tester struct{ MSISDN, Name string }

// Testers lists a menu's test numbers.
func (s *Store) Testers(ctx context.Context, name string) ([]Tester, error) {
	rows, err := s.q.MenuTesters(ctx, clean(name))
	return each(rows, func(row db.MenuTestersRow) Tester { return Tester{row.Msisdn, row.Name} }), err
}

// SaveTester adds a test number, or renames it.
func (s *Store) SaveTester(ctx context.Context, name string, tester Tester) error {
	return s.q.SaveMenuTester(ctx, name, tester.MSISDN, clean(tester.Name))
}

// DeleteTester removes a test number, and reports whether the menu had it.
func (s *Store) DeleteTester(ctx context.Context, name, msisdn string) (bool, error) {
	count, err := s.q.DeleteMenuTester(ctx, clean(name), clean(msisdn))
	return count > 0, err
}

// TestedDrafts says, for each menu with both a draft and testers, when the draft was saved.
func (s *Store) TestedDrafts(ctx context.Context) (map[string]time.Time, error) {
	rows, err := s.q.TestedDrafts(ctx)
	saved := map[string]time.Time{}
	for _, row := range rows {
		saved[row.Menu] = row.SavedAt
	}
	return saved, err
}
