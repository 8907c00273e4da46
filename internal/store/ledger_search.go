package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// ChargeFilter picks records of the ledger. A field that is empty picks all.
type ChargeFilter struct {
	Period  Period         `json:"period"`
	MSISDN  string         `json:"-"`
	Account string         `json:"account,omitempty"`
	Code    string         `json:"code,omitempty"`
	Rule    string         `json:"rule,omitempty"`
	Status  billing.Status `json:"status,omitempty"`
	Queue   ChargeQueue    `json:"queue,omitempty"`
	// Closed names a closed period, whose one file an export then writes. It goes with no other field.
	Closed string `json:"closed,omitempty"`
	// Spellings, if given, are all the ways in which MSISDN may have been recorded. As a pointer, it lets filters be compared.
	Spellings *[]string `json:"-"`
}

// ChargeQueue is a kind of charge that waits for finance.
type ChargeQueue string

// The queues.
const (
	UnknownCharges     ChargeQueue = "unknown"
	UndeliveredCharges ChargeQueue = "undelivered"
)

var chargeQueues = map[ChargeQueue]string{
	UnknownCharges:     "unfinished AND status = 'unknown' AND settled = ''",
	UndeliveredCharges: "unfinished AND (delivery <> 'none' OR settled <> '')",
}

func (f ChargeFilter) where() (string, []any) {
	where := []string{"time >= $1", "time < $2"}
	args := []any{f.Period.From, f.Period.end()}
	add := func(condition string, value any) {
		args = append(args, value)
		where = append(where, fmt.Sprintf(condition, len(args)))
	}
	for _, field := range [][2]string{
		{"account", f.Account}, {"code", f.Code}, {"rule", f.Rule}, {"status", string(f.Status)},
	} {
		if field[1] != "" {
			add(field[0]+" = $%d", clean(field[1]))
		}
	}
	if f.MSISDN != "" {
		spellings := spellingsOr(f.Spellings, f.MSISDN)
		add("msisdn = ANY ($%d)", spellings)
		add("payer = ANY ($%d)", each(spellings, payerOf))
	}
	if f.Closed != "" {
		add("EXISTS (SELECT FROM closed_periods WHERE name = $%d AND time >= since AND time < until)", clean(f.Closed))
	}
	if queue := chargeQueues[f.Queue]; queue != "" {
		where = append(where, queue)
	}
	return " FROM charges WHERE " + strings.Join(where, " AND "), args
}

// CheckChargeFilter refuses a name that neither the setup nor the ledger has,
// since the empty export of a mistyped one would pass for nothing to bill.
func (s Ledger) CheckChargeFilter(ctx context.Context, filter ChargeFilter) error {
	var faults invalid.Fields
	for _, named := range []struct{ field, value, setup string }{
		{"account", filter.Account, "accounts WHERE name"}, {"code", filter.Code, "codes WHERE code"}, {"rule", filter.Rule, "rules WHERE name"},
	} {
		if named.value == "" {
			continue
		}
		var known bool
		query := fmt.Sprintf("SELECT EXISTS (SELECT FROM %s = $1) OR EXISTS (SELECT FROM charges WHERE %s = $1)", named.setup, named.field)
		if err := s.totals.QueryRow(ctx, query, clean(named.value)).Scan(&known); err != nil {
			return err
		}
		if !known {
			faults.Add(named.field, "there is no %s %q, and no charge names it", named.field, named.value)
		}
	}
	return faults.Err()
}

// SearchCharges returns a page of records, the newest first.
func (s Ledger) SearchCharges(ctx context.Context, filter ChargeFilter, skip, most int) (charges []billing.Charge, err error) {
	err = s.eachCharge(ctx, filter, fmt.Sprintf("time DESC, id DESC OFFSET %d LIMIT %d", skip, most), func(c billing.Charge) error {
		charges = append(charges, c)
		return nil
	})
	return charges, err
}

// CountCharges returns how many records a filter picks.
func (s Ledger) CountCharges(ctx context.Context, filter ChargeFilter) (count int, err error) {
	from, args := filter.where()
	err = s.searches.QueryRow(ctx, "SELECT count(*)"+from, args...).Scan(&count)
	return count, err
}

// EachCharge streams the records that a filter picks, the oldest first, as they stood at one moment.
// For more than a few, it belongs inside an Export.
func (s Ledger) EachCharge(ctx context.Context, filter ChargeFilter, visit func(billing.Charge) error) error {
	return s.eachCharge(ctx, filter, "time, id", visit)
}

func (s Ledger) eachCharge(ctx context.Context, filter ChargeFilter, order string, visit func(billing.Charge) error) error {
	// Cancelling spares reading the rest of the rows when visit gives up.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	from, args := filter.where()
	args = append([]any{pgx.QueryExecModeDescribeExec, pgx.QueryResultFormats{pgx.BinaryFormatCode}}, args...)
	rows, err := s.searches.Query(ctx, "SELECT "+chargeColumns+from+" ORDER BY "+order, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	var charge billing.Charge
	for rows.Next() {
		decodeCharge(rows.RawValues(), &charge)
		if err := visit(charge); err != nil {
			cancel()
			return err
		}
	}
	return rows.Err()
}
