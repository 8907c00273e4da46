package store

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/store/db"
)

// Account is a gateway account as stored.
type Account struct {
	gateway.Account
	// Charging stands apart from what the link needs, so that a change to it drops no bind.
	Charging carrier.Settings
	// Unusable says why the password cannot be read, if it cannot.
	Unusable error
}

func (s Config) accountOf(row db.Account) Account {
	account := Account{Account: gateway.Account{
		Name: row.Name, Protocol: row.Protocol, Dialect: row.Dialect,
		Address: row.Address, Login: row.Login, Disabled: row.Disabled,
	}}
	var err error
	if account.Password, err = s.box.Open("account "+row.Name, row.SealedPassword); err != nil {
		account.Unusable = fmt.Errorf("the password cannot be read; %w", err)
	}
	if until := row.PreviousPasswordUntil; until != nil && time.Now().Before(*until) {
		// One that cannot be read opens nothing, and the present password says why.
		if previous, err := s.box.Open("account "+row.Name, row.SealedPreviousPassword); err == nil {
			account.Previous = gateway.PreviousPassword{Password: previous, Until: *until}
		}
	}
	if err = json.Unmarshal(row.Settings, &account.Settings); err != nil {
		account.Unusable = fmt.Errorf("the settings cannot be read: %w", err)
	}
	account.Charging.API = row.ChargeApi
	if row.ChargeVia != nil {
		account.Charging.Via = *row.ChargeVia
	}
	if row.ChargeRequest != nil {
		if account.Charging.Request, err = carrier.ReadRequest(row.ChargeRequest); err != nil {
			account.Unusable = fmt.Errorf("the charging request cannot be read: %w", err)
		}
	}
	return account
}

// Accounts returns every gateway account.
func (s Config) Accounts(ctx context.Context) ([]Account, error) {
	rows, err := s.q.Accounts(ctx)
	return each(rows, s.accountOf), err
}

// Account returns one gateway account.
func (s Config) Account(ctx context.Context, name string) (Account, error) {
	row, err := s.q.Account(ctx, clean(name))
	if err != nil {
		return Account{}, found(err)
	}
	return s.accountOf(row), nil
}

// SaveAccount adds or replaces a gateway account.
func (tx *Tx) SaveAccount(ctx context.Context, a Account) error {
	settings, err := json.Marshal(a.Settings)
	if err != nil {
		return err
	}
	row := db.SaveAccountParams{
		Name: a.Name, Protocol: a.Protocol, Dialect: a.Dialect, Address: a.Address, Login: a.Login,
		SealedPassword: tx.box.Seal("account "+a.Name, a.Password), Disabled: a.Disabled, Settings: settings,
		ChargeApi: a.Charging.API,
	}
	if a.Previous.Password != "" {
		row.SealedPreviousPassword = tx.box.Seal("account "+a.Name, a.Previous.Password)
		row.PreviousPasswordUntil = &a.Previous.Until
	}
	if a.Charging.Via != "" {
		row.ChargeVia = &a.Charging.Via
	}
	if a.Charging.Request != nil {
		if row.ChargeRequest, err = json.Marshal(a.Charging.Request); err != nil {
			return err
		}
	}
	return tx.q.SaveAccount(ctx, row)
}

// DeleteAccount removes a gateway account.
func (tx *Tx) DeleteAccount(ctx context.Context, name string) error {
	return tx.q.DeleteAccount(ctx, name)
}

// CodesUsingAccount returns the codes with a route that names an account.
func (s Menus) CodesUsingAccount(ctx context.Context, name string) ([]string, error) {
	return s.q.CodesUsingAccount(ctx, clean(name))
}

// AccountsChargingVia returns the accounts that take their charges through a service.
func (s Config) AccountsChargingVia(ctx context.Context, service string) ([]string, error) {
	return s.q.AccountsChargingVia(ctx, clean(service))
}
