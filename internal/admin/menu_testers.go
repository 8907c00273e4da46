package admin

import (
	"context"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const (
	maxTesters    = 20
	maxTesterName = 60
)

// AddTester gives a number, as it was typed, a menu's draft in place of its live version.
func (a Menus) AddTester(ctx context.Context, by auth.Actor, menu string, tester store.Tester) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		if _, err := c.tx.Menus.MenuSummary(ctx, menu); err != nil {
			return err
		}
		installation, err := c.tx.Config.Installation(ctx)
		if err != nil {
			return err
		}
		testers, err := c.tx.Menus.Testers(ctx, menu)
		if err != nil {
			return err
		}
		var faults invalid.Fields
		if tester.MSISDN, err = msisdn.Parse(tester.MSISDN, installation.Country); err != nil {
			faults.Add("msisdn", "%v", err)
		} else if len(testers) >= maxTesters {
			faults.Add("msisdn", "a menu has at most %d test numbers; remove one first", maxTesters)
		}
		if length := utf8.RuneCountInString(tester.Name); length == 0 || length > maxTesterName {
			faults.Add("name", "say whose phone it is, in up to %d characters", maxTesterName)
		}
		if err := faults.Err(); err != nil {
			return err
		}
		if err := invalid.Text("name", tester.Name); err != nil {
			return err
		}
		if err := c.tx.Menus.SaveTester(ctx, menu, tester); err != nil {
			return err
		}
		return c.audit("added", "test number", menu, nil, map[string]any{"name": tester.Name, "number": msisdn.Mask(tester.MSISDN)})
	})
}

// RemoveTester gives a number the live version again.
func (a Menus) RemoveTester(ctx context.Context, by auth.Actor, menu, number string) error {
	return a.configure(ctx, by, auth.EditMenus, func(c *change) error {
		if had, err := c.tx.Menus.DeleteTester(ctx, menu, number); err != nil || !had {
			return err
		}
		return c.audit("deleted", "test number", menu, map[string]any{"number": msisdn.Mask(number)}, nil)
	})
}
