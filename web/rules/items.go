package rules

import (
	"io"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/billing/pricelist"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// maxUploadBody leaves room for a file in Base64, as the review sends it back.
const maxUploadBody = 2 * pricelist.MaxFileSize

func itemsPath(rule string) string { return "/rules/" + rule + "/items" }

func ruleOf(r *page.Request) (billing.Rule, error) {
	return admin.Rules.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
}

func listItems(r *page.Request) error { return showItems(r, ui.Form{Values: r.Form}) }

func showItems(r *page.Request, form ui.Form) error {
	rule, err := ruleOf(r)
	if err != nil {
		return err
	}
	items := ui.Matching(form, rule.SortedItems(), func(item billing.Item) string { return item.Code })
	paging := ui.PagingOf(r.URL)
	return r.Show("Price list of "+rule.Name, itemsView(rule, form, ui.PageOf(paging, items), paging))
}

func downloadItems(format sheet.Format) func(*page.Request) error {
	return func(r *page.Request) error {
		rule, err := ruleOf(r)
		if err != nil {
			return err
		}
		return r.Download(rule.Name+"-prices."+string(format), format.ContentType(), func(w io.Writer) error {
			return pricelist.Write(w, rule, sheet.Options{Format: format, BOM: true})
		})
	}
}

func removeItems(r *page.Request) error {
	if err := r.Admin.Ledger.RemovePriceList(r.Context(), r.Actor, r.Param("name")); err != nil {
		return err
	}
	return r.Redirect(itemsPath(r.Param("name")), "Removed the price list.")
}
