package admin

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

// settledAtOnce is small, since live charges wait for each transaction.
const settledAtOnce = 20

// Reconcile compares a billing file with the ledger as it stands.
func (a Ledger) Reconcile(ctx context.Context, by auth.Actor, statement store.Statement) (comparison *reconcile.Comparison, err error) {
	if !by.Can(auth.ViewCharges) {
		return nil, auth.ErrForbidden
	}
	err = a.store.Export(ctx, func(view *store.Tx) error {
		comparison, err = compare(ctx, view, statement)
		return err
	})
	return comparison, err
}

func compare(ctx context.Context, view *store.Tx, statement store.Statement) (*reconcile.Comparison, error) {
	if !statement.Mapping.Confirmed {
		return nil, invalid.New("", "confirm the file's columns first")
	}
	comparison, err := readStatement(ctx, view.Config, statement)
	if err != nil {
		return nil, err
	}
	filter := store.ChargeFilter{Account: statement.Mapping.Account}
	filter.Period.From, filter.Period.Until = comparison.Reach()
	if err := view.Ledger.EachCharge(ctx, filter, comparison.Add); err != nil {
		return nil, err
	}
	comparison.Finish()
	return comparison, nil
}

func readStatement(ctx context.Context, config store.Config, statement store.Statement) (*reconcile.Comparison, error) {
	mapping := statement.Mapping
	installation, err := config.Installation(ctx)
	if err != nil {
		return nil, err
	}
	rules, err := config.Rules(ctx)
	if err != nil {
		return nil, err
	}
	decimals, known := billing.CurrencyDecimals(mapping.Currency)
	if at := slices.IndexFunc(rules, func(r billing.Rule) bool { return r.Price.Currency == mapping.Currency }); at >= 0 {
		decimals = rules[at].Price.Decimals
	} else if !known || decimals > 3 {
		return nil, invalid.New("currency", "give the file's currency as a code such as KES")
	}
	file, err := reconcile.Read(statement.Content, mapping, installation.Country, decimals)
	if err != nil {
		return nil, err
	}
	period, err := store.ParsePeriod(mapping.From, mapping.To, file.Zone)
	return reconcile.Compare(file, period.From, period.Until), err
}

// SettleFromStatement settles as paid the unknown charges that a billing file
// has, or as not paid those that it lacks. It returns how many it settled.
func (a Ledger) SettleFromStatement(ctx context.Context, by auth.Actor, statement store.Statement, decision billing.Decision) (settled int, err error) {
	if !by.Can(auth.ManageCharges) {
		return 0, auth.ErrForbidden
	}
	comparison, err := a.Reconcile(ctx, by, statement)
	if err != nil {
		return 0, err
	}
	charges := comparison.Paid
	note := "in the billing file " + statement.Name
	if decision == billing.WasNotPaid {
		charges = comparison.NotPaid
		note = "not " + note
	} else if decision != billing.WasPaid {
		return 0, invalid.New("decision", "a billing file settles charges as paid or not-paid")
	}
	for some := range slices.Chunk(charges, settledAtOnce) {
		err := a.do(ctx, by, auth.ManageCharges, func(c *change) error {
			for _, ours := range some {
				err := c.correctCharge(billing.Charge{ID: ours.ID, Time: ours.Time, Price: ours.Amount}, decision, note)
				if err == nil {
					settled++
				} else if _, meanwhile := errors.AsType[invalid.Fields](err); !meanwhile {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return 0, err
		}
	}
	return settled, nil
}

// ExportReconciliation writes a row for each finding of a billing file's comparison.
func (a Ledger) ExportReconciliation(ctx context.Context, by auth.Actor, id int64, options sheet.Options, w io.Writer) error {
	if !by.Can(auth.ViewCharges) {
		return auth.ErrForbidden
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error {
		statement, err := view.Ledger.Statement(ctx, id)
		if err != nil {
			return err
		}
		comparison, err := compare(ctx, view, statement)
		if err != nil {
			return err
		}
		err = a.doAlongside(ctx, by, auth.ViewCharges, func(c *change) error { return c.audit("exported", "reconciliation", statement.Name, nil, nil) })
		if err != nil {
			return err
		}
		return writeFindings(comparison, statement.Mapping.Currency, options, w)
	})
}

func writeFindings(comparison *reconcile.Comparison, currency string, options sheet.Options, w io.Writer) error {
	options.Zone = comparison.Zone
	out, err := sheet.NewWriter(w, options,
		"finding", "msisdn", "currency", "row", "their_time", "their_amount", "charge", "our_time", "our_amount", "our_status", "detail")
	if err != nil {
		return err
	}
	defer out.Abandon()
	for _, finding := range reconcile.Findings {
		for _, pair := range comparison.Pairs[finding] {
			cells := [11]sheet.Cell{0: sheet.Text(string(finding)), 2: sheet.Text(currency)}
			if line := pair.Line; line != nil {
				cells[1] = sheet.Text(line.MSISDN)
				cells[3] = sheet.Number(strconv.Itoa(line.Row))
				cells[10] = sheet.Text(line.Problem)
				if line.Problem == "" {
					cells[4] = sheet.Time(line.Time)
					cells[5] = sheet.Number(line.Amount.Decimal())
				}
			}
			if ours := pair.Ours; ours != nil {
				cells[1] = sheet.Text(ours.MSISDN)
				cells[6] = sheet.Text(ours.ID.String())
				cells[7] = sheet.Time(ours.Time)
				cells[8] = sheet.Number(ours.Amount.Decimal())
				cells[9] = sheet.Text(string(ours.Status))
				cells[10] = sheet.Text(ours.Doubt)
			}
			if err := out.Row(cells[:]...); err != nil {
				return err
			}
		}
	}
	return out.Close()
}
