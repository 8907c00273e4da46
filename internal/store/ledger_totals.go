package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
)

// ChargeTotal sums the records of one key in one currency.
type ChargeTotal struct {
	Key string
	// Charges counts attempts, whatever became of them, and no corrections.
	Charges int
	// Confirmed and Recorded are net of Credited. InDoubt is pending, or unknown and not settled.
	Confirmed, Recorded, Credited, InDoubt, Refused billing.Money
}

// Net is what subscribers have paid, or are to be billed.
func (t ChargeTotal) Net() billing.Money {
	return billing.Money{Minor: t.Confirmed.Minor + t.Recorded.Minor, Decimals: t.Confirmed.Decimals, Currency: t.Confirmed.Currency}
}

var totalKeys = map[string]string{
	"": "''", "account": "account", "code": "code", "rule": "rule", "status": "status", "number": "msisdn",
}

// ChargeTotals returns a page of sums by day (in zone, the latest first), account,
// code, rule, status or number. With by empty there is one for each currency.
func (s Ledger) ChargeTotals(ctx context.Context, filter ChargeFilter, by string, zone *time.Location, skip, most int) ([]ChargeTotal, error) {
	from, args := filter.where()
	key, known := totalKeys[by]
	order := "1, 2"
	if by == "day" {
		first, starts, err := s.chargeDays(ctx, filter.Period, zone)
		if err != nil || starts == nil {
			return nil, err
		}
		args = append(args, calendarDay(first), starts, starts[0], starts[len(starts)-1])
		n := len(args)
		key = fmt.Sprintf("$%d::date + width_bucket(time, $%d::timestamptz[]) - 1", n-3, n-2)
		// A charge may have been written on another day since the days were listed.
		from += fmt.Sprintf(" AND time >= $%d AND time < $%d", n-1, n)
		order = "1 DESC, 2"
	} else if !known {
		return nil, invalid.New("by", "totals are by day, account, code, rule, status or number")
	}
	// The inner sums are over integers of one scale; the outer ones put the scales of a currency together.
	var inner, outer string
	for i, condition := range []string{
		"status = 'confirmed'", "status = 'recorded'", "entry = 'credit'",
		"status IN ('pending', 'unknown') AND settled = ''", "status = 'refused'",
	} {
		inner += fmt.Sprintf(", sum(amount) FILTER (WHERE %s) AS sum%d", condition, i)
		outer += fmt.Sprintf(", coalesce(sum(sum%d * (10 ^ (3 - decimals))::bigint), 0)::bigint", i)
	}
	rows, _ := s.totals.Query(ctx, fmt.Sprintf(
		"SELECT key::text, currency, max(decimals), sum(charges)::bigint%s FROM ("+
			"SELECT %s AS key, currency, decimals, count(*) FILTER (WHERE entry = 'charge') AS charges%s%s GROUP BY 1, 2, 3"+
			") sums GROUP BY 1, 2 ORDER BY %s OFFSET %d LIMIT %d", outer, key, inner, from, order, skip, most), args...)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (t ChargeTotal, err error) {
		var currency string
		var decimals int
		var sums [5]int64
		err = row.Scan(&t.Key, &currency, &decimals, &t.Charges, &sums[0], &sums[1], &sums[2], &sums[3], &sums[4])
		sums[2] = -sums[2]
		for i, money := range []*billing.Money{&t.Confirmed, &t.Recorded, &t.Credited, &t.InDoubt, &t.Refused} {
			*money = billing.FromThousandths(sums[i], decimals, currency)
		}
		return t, err
	})
}

// chargeDays returns the date of a period's first charge, and the start of each day from
// that one to the day after its last charge. It returns no days if there are no charges.
// PostgreSQL is never given a zone: it lacks some, and reads others, such as CET, as fixed offsets.
func (s Ledger) chargeDays(ctx context.Context, period Period, zone *time.Location) (first time.Time, starts []time.Time, err error) {
	var earliest, latest *time.Time
	from, args := ChargeFilter{Period: period}.where()
	err = s.totals.QueryRow(ctx, "SELECT min(time), max(time)"+from, args...).Scan(&earliest, &latest)
	if err != nil || earliest == nil {
		return first, nil, err
	}
	first = insight.DayOf(*earliest, zone)
	for day := first; ; day = day.AddDate(0, 0, 1) {
		start := calendar.StartOfDay(day, zone)
		starts = append(starts, start)
		if start.After(*latest) {
			return first, starts, nil
		}
	}
}
