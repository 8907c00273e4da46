// Package rules owns the pages on which finance edits charging rules.
package rules

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes. No rule's name starts with _, so /rules/_new is free.
func Section() page.Section {
	return page.Section{Group: page.Finance, Title: "Rules", Icon: "tag", Routes: []page.Route{
		page.Get("/rules", auth.ViewCharges, list),
		page.Get("/rules/_new", auth.ManageCharges, blank),
		page.Post("/rules/_new", auth.ManageCharges, save),
		page.Get("/rules/{name}", auth.ViewCharges, edit),
		page.Post("/rules/{name}", auth.ManageCharges, save),
		page.Get("/rules/{name}/items", auth.ViewCharges, listItems),
		page.Get("/rules/{name}/items.csv", auth.ViewCharges, downloadItems(sheet.CSV)),
		page.Get("/rules/{name}/items.xlsx", auth.ViewCharges, downloadItems(sheet.XLSX)),
		page.Post("/rules/{name}/items", auth.ManageCharges, uploadItems).Accepting(maxUploadBody),
		page.Post("/rules/{name}/items/delete", auth.ManageCharges, removeItems),
		page.Post("/rules/{name}/delete", auth.ManageCharges, page.Deleting(admin.Rules)),
	}}
}

func list(r *page.Request) error {
	rules, err := admin.Rules.List(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	form := ui.Form{Values: r.Form}
	rules = ui.Matching(form, rules, func(rule billing.Rule) string { return rule.Name + " " + strings.Join(rule.Codes, " ") })
	paging := ui.PagingOf(r.URL)
	return r.Show("Rules", listView(form, ui.PageOf(paging, rules), paging))
}

func blank(r *page.Request) error { return showForm(r, ui.Form{Values: url.Values{}}) }

func edit(r *page.Request) error {
	rule, err := ruleOf(r)
	if err != nil {
		return err
	}
	return showForm(r, ui.Form{Values: valuesOf(rule.Spec())})
}

type editor struct {
	ui.Form
	// name is empty for a new rule.
	name     string
	accounts []ui.Choice
	// menus says which live menus use the rule.
	menus string
	// strayCodes are named by the rule, and are not service codes of the installation.
	strayCodes []string
}

func showForm(r *page.Request, form ui.Form) error {
	e := editor{Form: form, name: r.Param("name"), accounts: []ui.Choice{{Label: "Every account"}}}
	names, err := admin.Accounts.Names(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	// A deleted account stays on offer, or its price would silently become everyone's.
	for _, price := range pricesOf(form.Values) {
		if price.Account != "" && !slices.Contains(names, price.Account) {
			names = append(names, price.Account)
		}
	}
	e.accounts = append(e.accounts, ui.Choices(names...)...)
	if e.name == "" {
		return r.Show("New rule", formView(e))
	}
	using, err := admin.Rules.UsedBy(r.Context(), r.Admin, r.Actor, e.name)
	if err != nil {
		return err
	}
	menus, err := r.MenuChoices()
	if err != nil {
		return err
	}
	e.menus = menus.Label(using...)
	codes, err := admin.Codes.Names(r.Context(), r.Admin, r.Actor)
	if err != nil {
		return err
	}
	e.strayCodes = slices.DeleteFunc(items(form.Values.Get("codes")), func(code string) bool { return slices.Contains(codes, code) })
	return r.Show(e.name, formView(e))
}

func save(r *page.Request) error {
	spec, err := specOf(r)
	spec.Name = cmp.Or(r.Param("name"), spec.Name)
	if err == nil && r.Param("name") != "" {
		err = r.Admin.Ledger.SaveRuleTerms(r.Context(), r.Actor, spec)
	} else if err == nil {
		err = page.Save(r, admin.Rules, spec)
	}
	if form, refused := r.Refused(err); refused {
		// Empty rows have gone, so the rest move up to where their faults are.
		setPrices(form.Values, spec.Prices)
		return showForm(r, withItemFaults(form))
	} else if err != nil {
		return err
	}
	return r.Redirect("/rules/"+spec.Name, "Saved "+spec.Name+". Sessions that are open keep the price that they began with.")
}
