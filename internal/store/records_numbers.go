package store

import (
	"context"
	"slices"

	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Countries returns the countries by which the accounts read their gateways' numbers.
func (s Config) Countries(ctx context.Context) (msisdn.Countries, error) {
	rows, err := s.q.Countries(ctx)
	var installation string
	accounts := make(map[string]string, len(rows))
	for _, row := range rows {
		if row.Account == "" {
			installation = row.Country
		} else {
			accounts[row.Account] = row.Country
		}
	}
	return msisdn.NewCountries(installation, accounts), err
}

// Spellings returns a number, which may be a local one, and the other spellings under which its subscriber may have records.
func (s Records) Spellings(ctx context.Context, given string) ([]string, error) {
	countries, err := s.all.Config.Countries(ctx)
	if err != nil {
		return nil, err
	}
	var meant []string
	for _, number := range countries.Readings(given) {
		if means, err := s.means(ctx, countries, given, number); err != nil {
			return nil, err
		} else if means {
			meant = append(meant, number)
		}
	}
	number := given
	spellings := []string{given}
	// A local number that two countries have used does not say which subscriber is wanted.
	if len(meant) == 1 {
		number = meant[0]
		spellings = append(spellings, number)
	}
	for _, spelling := range countries.OtherSpellings(number) {
		if means, err := s.means(ctx, countries, spelling, number); err != nil {
			return nil, err
		} else if means && spelling != given {
			spellings = append(spellings, spelling)
		}
	}
	return spellings, nil
}

// means reports whether what is stored under a spelling belongs to an international number.
// Where accounts have different countries, the spelling's sessions and charges say which applies.
func (s Records) means(ctx context.Context, countries msisdn.Countries, spelling, number string) (bool, error) {
	possible := slices.Contains(countries.Readings(spelling), number)
	if !possible || !countries.Differ() {
		return possible, nil
	}
	accounts, err := s.q.AccountsOfNumber(ctx, spelling, payerOf(spelling))
	if err != nil {
		return false, err
	}
	through := func(account string) bool { return countries.Means(account, spelling, number) }
	return len(accounts) == 0 || slices.ContainsFunc(accounts, through), nil
}

// spellingsOr returns a filter's spellings, or else its one number, as a query takes them.
func spellingsOr(spellings *[]string, number string) []string {
	if spellings == nil {
		return []string{clean(number)}
	}
	return each(*spellings, clean)
}
