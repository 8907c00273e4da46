package store

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/store/db"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// spentQuery asks what subscribers have paid, under each spelling of their numbers, erased or not.
type spentQuery struct {
	db.SpentParams
	// numbers has the international number of each charge, and spellings what each of Payers was made from.
	numbers, spellings []string
}

func (tx *Tx) askSpent(query *spentQuery, c *billing.Charge, countries msisdn.Countries) {
	// A session that began before its account had a country still has the local number.
	number := countries.Of(c.Account).International(c.MSISDN)
	spellings := append(countries.OtherSpellings(number), number)
	if !slices.Contains(spellings, c.MSISDN) {
		spellings = append(spellings, c.MSISDN)
	}
	query.Firsts = append(query.Firsts, int32(len(query.Payers)+1))
	for _, spelling := range spellings {
		plain := payerOf(spelling)
		query.Payers = append(query.Payers, plain, tx.Ledger.keyedPayer(plain))
		query.spellings = append(query.spellings, spelling, spelling)
	}
	query.Lasts = append(query.Lasts, int32(len(query.Payers)))
	query.numbers = append(query.numbers, number)
	query.Rules = append(query.Rules, c.Rule)
	query.Currencies = append(query.Currencies, c.Price.Currency)
	query.Since = append(query.Since, c.Limit.Since)
	query.Until = append(query.Until, c.Limit.Until)
}

// spent returns what the ledger holds within the limit of each charge that has one.
func (tx *Tx) spent(ctx context.Context, charges []billing.Charge) ([]billing.Spent, error) {
	var limited []*billing.Charge
	for i := range charges {
		if charges[i].Limit.Applies() {
			limited = append(limited, &charges[i])
		}
	}
	if limited == nil {
		return nil, nil
	}
	countries, err := tx.Config.Countries(ctx)
	if err != nil {
		return nil, err
	}
	var query spentQuery
	for _, c := range limited {
		tx.askSpent(&query, c, countries)
	}
	if err := tx.q.LockLedger(ctx, lockLimits); err != nil {
		return nil, err
	}
	rows, err := tx.q.Spent(ctx, query.SpentParams)
	spent := make([]billing.Spent, len(limited))
	for _, row := range rows {
		// PostgreSQL counts from 1.
		i := row.Charge - 1
		spelling := query.spellings[row.Payer-1]
		if spelling != limited[i].MSISDN && !countries.Means(row.Account, spelling, query.numbers[i]) {
			continue
		}
		sum := &spent[i]
		sum.Thousandths += row.Thousandths
		sum.Paid = sum.Paid || row.Paid
		sum.Pending = sum.Pending || row.Pending
		sum.Unknown = sum.Unknown || row.Unknown
	}
	return spent, err
}
