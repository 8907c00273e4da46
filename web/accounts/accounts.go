// Package accounts owns the operator's pages for gateway accounts.
package accounts

import (
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/web/page"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Accounts", Icon: "mast", Routes: []page.Route{
		page.Get("/accounts", auth.ViewNetwork, list),
	}}
}

// row is an account with the state of its link.
type row struct {
	gateway.Account
	Link gateway.Status
}

func list(r *page.Request) error {
	accounts, err := r.Store.Accounts(r.Context())
	if err != nil {
		return err
	}
	links := r.Node.Links()
	rows := make([]row, len(accounts))
	for i, account := range accounts {
		link, known := links[account.Name]
		if !known {
			link.State = gateway.Connecting
		}
		rows[i] = row{account.Account, link}
	}
	if r.Header.Get("HX-Request") != "" {
		return r.Fragment(table(rows))
	}
	return r.Show("Accounts", listView(rows))
}
