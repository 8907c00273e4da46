package reconciliation

import (
	"fmt"
	"io"
	"slices"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

var titles = map[reconcile.Finding]string{
	reconcile.Matched: "Matched", reconcile.Differs: "Amounts differ", reconcile.OnlyTheirs: "Only they have",
	reconcile.OnlyOurs: "Only we have", reconcile.Unread: "Not read",
}

func show(r *page.Request, statement admin.Statement) error {
	if !statement.Mapping.Confirmed {
		return r.Redirect(pathOf(statement.ID)+"/columns", "")
	}
	comparison, err := r.Admin.Ledger.Reconcile(r.Context(), r.Actor, statement)
	if form, refused := r.Refused(err); refused {
		// The mapping of an earlier file leaves a question open for this one.
		form.Values = valuesOf(statement.Mapping)
		return showColumns(r, statement, form)
	} else if err != nil {
		return err
	}
	chosen := reconcile.Finding(r.Field("show"))
	if !slices.Contains(reconcile.Findings, chosen) {
		chosen = reconcile.Matched
	}
	var tabs []ui.NavLink
	for _, finding := range reconcile.Findings {
		tabs = append(tabs, ui.NavLink{
			Title: fmt.Sprintf("%s (%s)", titles[finding], ui.Count(len(comparison.Pairs[finding]))),
			Path:  pathOf(statement.ID) + "?show=" + string(finding), Current: finding == chosen,
		})
	}
	return r.Show(statement.Name, findingsView(statement, comparison, chosen, tabs, ui.PagingOf(r.URL)))
}

// sums returns what each side has of some pairs.
func sums(c *reconcile.Comparison, finding reconcile.Finding) (theirs, ours billing.Money) {
	var their, our int64
	for _, pair := range c.Pairs[finding] {
		if pair.Line != nil {
			their += pair.Line.Amount.Thousandths()
		}
		if pair.Ours != nil && pair.Ours.Status != billing.Refused {
			our += pair.Ours.Amount.Thousandths()
		}
	}
	like := c.Lines[0].Amount
	return billing.FromThousandths(their, like.Decimals, like.Currency), billing.FromThousandths(our, like.Decimals, like.Currency)
}

func settle(r *page.Request, statement admin.Statement) error {
	settled, err := r.Admin.Ledger.SettleFromStatement(r.Context(), r.Actor, statement, billing.Decision(r.Field("decision")))
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(statement.ID), fmt.Sprintf("Charges settled: %s. Any that were paid are now in the queue as not delivered.", ui.Count(settled)))
}

// export does not load the billing file, which would stay in memory for as long as the download takes.
func export(format sheet.Format) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := idOf(r)
		if err != nil {
			return err
		}
		return r.Download(fmt.Sprintf("reconciliation-%d.%s", id, format), format.ContentType(), func(w io.Writer) error {
			return r.Admin.Ledger.ExportReconciliation(r.Context(), r.Actor, id, sheet.Options{Format: format, BOM: true}, w)
		})
	}
}
