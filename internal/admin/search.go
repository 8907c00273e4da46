package admin

import (
	"context"
	"errors"
	"slices"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// SessionSearch is a search as a person typed it.
type SessionSearch struct{ From, To, Number, Account, Code, Menu, Outcome, Detail string }

// Filter reads a search. Searching by number would reveal masked numbers, so it needs auth.SeeNumbers.
func (a Sessions) Filter(ctx context.Context, by auth.Actor, search SessionSearch) (store.SessionFilter, error) {
	filter := store.SessionFilter{Account: search.Account, Menu: search.Menu, Outcome: engine.Outcome(search.Outcome)}
	filter.Detail = search.Detail
	filter.HideNumbers = search.Detail != "" && !by.Can(auth.SeeNumbers)
	if !by.Can(auth.ViewSessions) {
		return filter, auth.ErrForbidden
	}
	zone, err := a.store.Config.Zone(ctx)
	if err != nil {
		return filter, err
	}
	filter.Period, err = store.ParsePeriod(search.From, search.To, zone)
	faults, _ := errors.AsType[invalid.Fields](err)
	if search.Number != "" {
		if !by.Can(auth.SeeNumbers) {
			return filter, auth.ErrForbidden
		}
		filter.MSISDN, err = a.recordedNumber(ctx, search.Number)
		if err == nil {
			filter.Spellings = new([]string)
			*filter.Spellings, err = a.store.Records.Spellings(ctx, filter.MSISDN)
		}
		more, refused := errors.AsType[invalid.Fields](err)
		if err != nil && !refused {
			return filter, err
		}
		faults = append(faults, more...)
	}
	if search.Code != "" {
		dial, err := ussd.ParseDial(search.Code)
		filter.Code = dial.String()
		if err != nil {
			faults.Add("code", "%v", err)
		}
	}
	if filter.Outcome != "" && !slices.Contains(engine.Outcomes, filter.Outcome) {
		faults.Add("outcome", "%q is not one of %v", search.Outcome, engine.Outcomes)
	}
	return filter, faults.Err()
}

// ChargeSearch is a search of the ledger as a person typed it. Period names a closed one.
type ChargeSearch struct{ From, To, Number, Account, Code, Rule, Status, Period string }

// Filter reads a search, on the terms of Sessions.Filter.
func (a Ledger) Filter(ctx context.Context, by auth.Actor, search ChargeSearch) (store.ChargeFilter, error) {
	shared, err := Sessions(a).Filter(ctx, by, SessionSearch{From: search.From, To: search.To, Number: search.Number, Code: search.Code})
	filter := store.ChargeFilter{
		Period: shared.Period, MSISDN: shared.MSISDN, Spellings: shared.Spellings, Account: search.Account, Code: shared.Code,
		Rule: search.Rule, Status: billing.Status(search.Status), Closed: search.Period,
	}
	if err == nil && filter.Status != "" && !slices.Contains(billing.Statuses, filter.Status) {
		err = invalid.New("status", "%q is not one of %v", filter.Status, billing.Statuses)
	}
	return filter, err
}

// recordedNumber tries a number as it was typed first, since some gateways give local ones.
func (a *core) recordedNumber(ctx context.Context, text string) (string, error) {
	if recorded, err := a.store.Records.HasRecordsOf(ctx, text); err != nil || recorded {
		return text, err
	}
	return a.number(ctx, text)
}

// Number reads a subscriber's number by the installation's country, and refuses
// it as the field "number". Plain digits that cannot be read are taken as they
// are, since some gateways give local numbers or aliases.
func (a *Admin) Number(ctx context.Context, text string) (string, error) { return a.number(ctx, text) }

func (a *core) number(ctx context.Context, text string) (string, error) {
	installation, err := a.store.Config.Installation(ctx)
	if err != nil {
		return "", err
	}
	number, err := msisdn.Parse(text, installation.Country)
	switch {
	case err == nil:
		return number, nil
	case ussd.IsDigits(text) && len(text) >= 7 && len(text) <= 20:
		return text, nil
	}
	return "", invalid.New("number", "%v", err)
}
