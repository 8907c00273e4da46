// Package accounts owns the operator's pages for gateway accounts.
package accounts

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/secret"
	"github.com/starhash/starhash/web/ui"
)

// addPath cannot be an account's page, since no name starts with _.
const addPath = "/accounts/_new"

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Operate, Title: "Accounts", Icon: "mast", Routes: []page.Route{
		page.Get("/accounts", auth.ViewNetwork, list),
		page.Get(addPath, auth.ManageNetwork, add),
		page.Post(addPath, auth.ManageNetwork, save),
		page.Post("/accounts/_settings", auth.ManageNetwork, showSettings),
		page.Post("/accounts/_test", auth.ManageNetwork, probe),
		page.Post("/accounts/_trial", auth.ManageNetwork, try),
		page.Get("/accounts/{name}", auth.ViewNetwork, show),
		page.Post("/accounts/{name}", auth.ManageNetwork, save),
		page.Post("/accounts/{name}/address", auth.ManageNetwork, revealAddress),
		page.Post("/accounts/{name}/secret", auth.ManageNetwork, replaceSecret),
		page.Post("/accounts/{name}/end-overlap", auth.ManageNetwork, endOverlap),
		page.Post("/accounts/{name}/delete", auth.ManageNetwork, page.Deleting(admin.Accounts)),
	}}
}

// Row is an account with the state of its link.
type Row struct {
	gateway.Account
	Link gateway.Status
}

// State words the state of the link. An account that is called has no bind to speak of.
func (r Row) State() string {
	switch {
	case r.Link.State == gateway.Waiting:
		return "Waiting for the first request"
	case r.Called() && r.Link.State == gateway.Bound:
		return "active"
	}
	return string(r.Link.State)
}

// Rows returns every account.
func Rows(r *page.Request) ([]Row, error) {
	accounts, err := admin.Accounts.List(r.Context(), r.Admin, r.Actor)
	links := r.Node.Links()
	rows := make([]Row, len(accounts))
	for i, account := range accounts {
		rows[i] = Row{account.Account, linkOf(links, account.Name)}
	}
	return rows, err
}

func linkOf(links map[string]gateway.Status, name string) gateway.Status {
	link, known := links[name]
	if !known {
		link.State = gateway.Connecting
	}
	return link
}

func list(r *page.Request) error {
	all, err := Rows(r)
	if err != nil {
		return err
	}
	form := ui.Form{Values: r.Form}
	paging := ui.PagingOf(r.URL)
	rows := ui.PageOf(paging, ui.Matching(form, all, func(row Row) string {
		return row.Name + " " + row.Address + " " + row.State()
	}))
	if r.Header.Get("HX-Request") != "" {
		return r.Fragment(found(rows))
	}
	return r.Show("Accounts", listView(form, len(all), rows, paging, r.URL.RequestURI()))
}

func show(r *page.Request) error {
	account, err := admin.Accounts.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	row := Row{account.Account, linkOf(r.Node.Links(), account.Name)}
	if r.Header.Get("HX-Request") != "" {
		return r.Fragment(linkView(row))
	}
	codes, err := admin.Accounts.UsedBy(r.Context(), r.Admin, r.Actor, account.Name)
	if err != nil {
		return err
	}
	services, err := serviceChoices(r)
	if err != nil {
		return err
	}
	form := formOf(account.Account)
	fillCharging(form.Values, account.Charging)
	return r.ShowPage(secret.Page(account.Name), accountView(row, callbackOf(r, account, false), form, services, codes))
}
