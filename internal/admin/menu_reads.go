package admin

import (
	"context"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/ussd"
)

// Live lists the published menus. Every role meets their titles, in records and in lists of what uses a thing.
func (a Menus) Live(ctx context.Context, by auth.Actor) ([]LiveMenu, error) {
	if !by.Can(auth.SignedIn) {
		return nil, auth.ErrForbidden
	}
	return a.store.Menus.LiveMenus(ctx)
}

// Summaries lists every menu by title.
func (a Menus) Summaries(ctx context.Context, by auth.Actor) ([]MenuSummary, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Menus.MenuSummaries(ctx)
}

// Summary returns where one menu stands.
func (a Menus) Summary(ctx context.Context, by auth.Actor, name string) (MenuSummary, error) {
	if !by.Can(auth.ViewMenus) {
		return MenuSummary{}, auth.ErrForbidden
	}
	return a.store.Menus.MenuSummary(ctx, name)
}

// History lists a menu's versions, the newest first, without their documents.
func (a Menus) History(ctx context.Context, by auth.Actor, name string, skip, most int) ([]MenuVersion, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Menus.MenuHistory(ctx, name, skip, most)
}

// LiveVersion returns the version that subscribers get.
func (a Menus) LiveVersion(ctx context.Context, by auth.Actor, name string) (MenuVersion, error) {
	if !by.Can(auth.ViewMenus) {
		return MenuVersion{}, auth.ErrForbidden
	}
	return a.store.Menus.LiveVersion(ctx, name)
}

// Version returns any published version.
func (a Menus) Version(ctx context.Context, by auth.Actor, name string, version int) (MenuVersion, error) {
	if !by.Can(auth.ViewMenus) {
		return MenuVersion{}, auth.ErrForbidden
	}
	return a.store.Menus.MenuVersion(ctx, name, version)
}

// Document returns the document of a version, or with 0 of the live one. It is nil if there is none.
func (a Menus) Document(ctx context.Context, by auth.Actor, name string, version int) (*menu.Document, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Insight.PublishedDocument(ctx, name, version)
}

// Testers lists a menu's test numbers.
func (a Menus) Testers(ctx context.Context, by auth.Actor, name string) ([]Tester, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Menus.Testers(ctx, name)
}

// Schedule returns a menu's scheduled publication, which has no document if there is none.
func (a Menus) Schedule(ctx context.Context, by auth.Actor, name string) (Schedule, error) {
	if !by.Can(auth.ViewMenus) {
		return Schedule{}, auth.ErrForbidden
	}
	schedule, err := a.store.Menus.Schedule(ctx, name)
	_, err = exists(err)
	return schedule, err
}

// Draft returns a menu to work on.
func (a Menus) Draft(ctx context.Context, by auth.Actor, name string) (draft Draft, err error) {
	err = within(ctx, a.store.View, by, auth.ViewMenus, func(c *change) error {
		draft, err = c.tx.Draft(ctx, name)
		return err
	})
	return draft, err
}

// ScreenLimits returns the room on a screen of each account.
func (a Menus) ScreenLimits(ctx context.Context, by auth.Actor) (map[string]ussd.Limits, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	accounts, err := a.store.Config.Accounts(ctx)
	limits := map[string]ussd.Limits{}
	for _, account := range accounts {
		limits[account.Name] = account.Limits()
	}
	return limits, err
}
