package admin

import (
	"context"
	"errors"
	"fmt"
	"time"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store"
)

const maxPublicationNote = 500

// DraftPublication asks for the draft that someone has reviewed to go live.
type DraftPublication struct {
	Menu     string
	Revision int64
	Note     string
	// At is zero for now.
	At time.Time
}

// PublishDraft makes a draft live or schedules it, in place of any earlier schedule.
// What the checker refuses comes back as menu.Problems.
func (a Menus) PublishDraft(ctx context.Context, by auth.Actor, p DraftPublication) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		draft, err := c.draftAt(p.Menu, p.Revision)
		switch {
		case err != nil:
			return err
		case !draft.HasDraft:
			return invalid.New("", "there are no changes to publish")
		case utf8.RuneCountInString(p.Note) > maxPublicationNote:
			return invalid.New("note", "a note has at most %d characters", maxPublicationNote)
		case !p.At.IsZero():
			return c.schedule(draft, p)
		}
		if _, err := c.publish(Publication{Document: draft.Document, Note: p.Note}); err != nil {
			return err
		}
		if err := c.cancelSchedule(p.Menu); err != nil {
			return err
		}
		return c.tx.DeleteDraft(ctx, p.Menu)
	})
}

func (c *change) schedule(draft store.Draft, p DraftPublication) error {
	if p.At.Before(time.Now()) {
		return invalid.New("at", "that time has passed; choose a later one, or publish now")
	}
	if err := invalid.Text("note", p.Note); err != nil {
		return err
	}
	if err := c.checkMenu(draft.Document); err != nil {
		return err
	}
	schedule := store.Schedule{Document: draft.Document, Note: p.Note, By: c.by.Name, Replaces: draft.Version, Due: p.At}
	if err := c.tx.Menus.SaveSchedule(c.ctx, schedule); err != nil {
		return err
	}
	return c.audit("scheduled", "menu", p.Menu, nil, map[string]any{"at": p.At, "note": p.Note})
}

// CancelSchedule drops a menu's scheduled publication, if it has one.
func (a Menus) CancelSchedule(ctx context.Context, by auth.Actor, name string) error {
	return a.do(ctx, by, auth.EditMenus, func(c *change) error { return c.cancelSchedule(name) })
}

func (c *change) cancelSchedule(name string) error {
	if had, err := c.tx.Menus.DeleteSchedule(c.ctx, name); err != nil || !had {
		return err
	}
	return c.audit("cancelled", "menu schedule", name, nil, nil)
}

// PublishDue publishes what is scheduled for now or earlier, in the name of
// whoever scheduled it. One that can no longer be published keeps the reason.
func (a Menus) PublishDue(ctx context.Context, now time.Time) error {
	names, err := a.store.Menus.DueMenus(ctx, now)
	for _, name := range names {
		err = errors.Join(err, a.configure(ctx, auth.CommandLine, auth.EditMenus, func(c *change) error { return c.publishDue(name, now) }))
	}
	return err
}

func (c *change) publishDue(name string, now time.Time) error {
	schedule, err := c.tx.Menus.Schedule(c.ctx, name)
	// Another node, or a person, may have got there first.
	if waiting, err := exists(err); !waiting || schedule.Due.After(now) || schedule.Failure != "" {
		return err
	}
	c.by.Name = schedule.By
	draft, err := c.tx.Draft(c.ctx, name)
	if err != nil {
		return err
	}
	if draft.Version != schedule.Replaces {
		return c.holdBack(schedule, fmt.Sprintf("version %d was published after this was scheduled", draft.Version))
	}
	version, err := c.publish(Publication{Document: schedule.Document, Note: schedule.Note})
	if problems, refused := errors.AsType[menu.Problems](err); refused {
		return c.holdBack(schedule, problems[0].Message)
	} else if err != nil {
		return err
	}
	if _, err := c.tx.Menus.DeleteSchedule(c.ctx, name); err != nil || !draft.HasDraft {
		return err
	}
	return c.keepDraft(draft.Document, version)
}

func (c *change) holdBack(schedule store.Schedule, reason string) error {
	schedule.Failure = reason
	if err := c.tx.Menus.SaveSchedule(c.ctx, schedule); err != nil {
		return err
	}
	return c.audit("held back", "menu schedule", schedule.Document.Name, nil, map[string]any{"reason": reason})
}

// Restore publishes an earlier version again in place of the live one, and leaves any draft as it is.
func (a Menus) Restore(ctx context.Context, by auth.Actor, name string, version, live int) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		old, err := c.tx.Menus.MenuVersion(ctx, name, version)
		if err != nil {
			return err
		}
		_, err = c.publish(Publication{Document: old.Document, Note: fmt.Sprintf("Restored version %d", version), Replaces: live})
		return err
	})
}
