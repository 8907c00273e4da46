package engine

import (
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// catalog is a session as a dialog.Catalog: the menus and prices that it began with.
type catalog session

// Menu implements dialog.Catalog.
func (c *catalog) Menu(name string) *menu.Program {
	if live := c.config.Menus[name]; live != nil {
		return live.Program
	}
	return nil
}

// Price implements dialog.Catalog.
func (c *catalog) Price(name string) (dialog.Price, bool) {
	rule, known := c.config.Rules[name]
	return dialog.Price(rule.PriceFor(c.record.Account, c.turnBegan.In(c.config.Zone))), known
}

// Offer implements dialog.Catalog.
func (c *catalog) Offer(rule, item string) (dialog.Offer, bool) {
	offer, offered := c.config.Rules[rule].Offer(item)
	return dialog.Offer(offer), offered
}

// Secret makes a catalog a dialog.Secrets.
func (c *catalog) Secret(service, name string) (string, bool) {
	if client := c.config.Services[service]; client != nil {
		return client.Secret(service, name)
	}
	// The call will fail for want of its service, which is the cause to report.
	return dialog.Mask, true
}
