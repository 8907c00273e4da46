package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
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
}

// ChargeQueue is a kind of charge that waits for finance.
type ChargeQueue string

// The queues.
const (
	UnknownCharges     ChargeQueue = "unknown"
	UndeliveredCharges ChargeQueue = "undelivered"
)

// unfinishedCharges repeats the condition of an index.
const unfinishedCharges = "entry = 'charge' AND status <> 'refused' AND delivery <> 'delivered' AND settled <> 'refused' AND remedy = ''"

var chargeQueues = map[ChargeQueue]string{
	UnknownCharges:     unfinishedCharges + " AND status = 'unknown' AND settled = ''",
	UndeliveredCharges: unfinishedCharges + " AND (delivery <> 'none' OR settled <> '')",
}

func (f ChargeFilter) where() (string, []any) {
	where, args := []string{"time >= $1", "time < $2"}, []any{f.Period.From, f.Period.end()}
	add := func(condition string, value any) {
		args = append(args, value)
		where = append(where, fmt.Sprintf(condition, len(args)))
	}
	for _, field := range [][2]string{
		{"msisdn", f.MSISDN}, {"account", f.Account}, {"code", f.Code}, {"rule", f.Rule}, {"status", string(f.Status)},
	} {
		if field[1] != "" {
			add(field[0]+" = $%d", clean(field[1]))
		}
	}
	if f.MSISDN != "" {
		add("payer = $%d", payerOf(f.MSISDN))
	}
	if f.Closed != "" {
		add("EXISTS (SELECT FROM closed_periods WHERE name = $%d AND time >= since AND time < until)", clean(f.Closed))
	}
	if queue := chargeQueues[f.Queue]; queue != "" {
		where = append(where, queue)
	}
	return " FROM charges WHERE " + strings.Join(where, " AND "), args
}

// SearchCharges returns a page of records, the newest first.
func (s *Store) SearchCharges(ctx context.Context, filter ChargeFilter, skip, most int) (charges []billing.Charge, err error) {
	err = s.eachCharge(ctx, filter, fmt.Sprintf("time DESC, id DESC OFFSET %d LIMIT %d", skip, most), func(c billing.Charge) error {
		charges = append(charges, c)
		return nil
	})
	return charges, err
}

// CountCharges returns how many records a filter picks.
func (s *Store) CountCharges(ctx context.Context, filter ChargeFilter) (count int, err error) {
	from, args := filter.where()
	err = s.pool.QueryRow(ctx, "SELECT count(*)"+from, args...).Scan(&count)
	return count, err
}

// EachCharge streams a period's records, the oldest first, as they stood at one moment.
func (s *Store) EachCharge(ctx context.Context, period Period, visit func(billing.Charge) error) error {
	return s.EachChargeOf(ctx, ChargeFilter{Period: period}, visit)
}

// EachChargeOf is EachCharge for the records that a filter picks.
func (s *Store) EachChargeOf(ctx context.Context, filter ChargeFilter, visit func(billing.Charge) error) error {
	return s.eachCharge(ctx, filter, "time, id", visit)
}

func (s *Store) eachCharge(ctx context.Context, filter ChargeFilter, order string, visit func(billing.Charge) error) error {
	// Cancelling spares reading the rest of the rows when visit gives up.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	from, args := filter.where()
	rows, err := s.pool.Query(ctx, "SELECT time, id, session_id, msisdn, account, code, menu, rule, amount, decimals, currency, type,"+
		" location, source, status, gateway_code, detail, delivery, revision, entry, corrects, author, settled, remedy"+
		from+" ORDER BY "+order, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	var r db.Charge
	into := []any{
		&r.Time, (*[16]byte)(&r.ID), (*[16]byte)(&r.SessionID), &r.Msisdn, &r.Account, &r.Code, &r.Menu, &r.Rule, &r.Amount, &r.Decimals,
		&r.Currency, &r.Type, &r.Location, &r.Source, &r.Status, &r.GatewayCode, &r.Detail, &r.Delivery, &r.Revision,
		&r.Entry, &r.Corrects, &r.Author, &r.Settled, &r.Remedy,
	}
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		if err := visit(chargeOf(r)); err != nil {
			cancel()
			return err
		}
	}
	return rows.Err()
}
