package admin

import (
	"time"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// MaxOverlap is the longest that a replaced secret may go on working.
const MaxOverlap = 30 * 24 * time.Hour

// Accounts are the gateway accounts.
var Accounts = &Kind[setup.Account, Account]{
	Noun: "account",
	Key:  "name",
	Name: func(spec *setup.Account) *string { return &spec.Name },
	Spec: func(stored Account) setup.Account {
		return setup.Account{Account: stored.Account, Charging: stored.Charging}
	},
	View:   auth.ViewNetwork,
	Manage: auth.ManageNetwork,
	Secret: "password",

	all:    store.Config.Accounts,
	one:    store.Config.Account,
	save:   (*store.Tx).SaveAccount,
	delete: (*store.Tx).DeleteAccount,
	check:  (*change).checkAccount,
	listed: func(file *setup.File) *[]setup.Account { return &file.Accounts },
	taken:  "there is already an account with this name",

	usedBy: store.Menus.CodesUsingAccount,
	users:  "the routes of",
	sameSecret: func(before, after Account) bool {
		return before.Unusable == nil && before.Password == after.Password && before.Previous.Equal(after.Previous)
	},
}

func (c *change) checkAccount(spec setup.Account, before Account) (Account, error) {
	var faults invalid.Fields
	faults.CheckName("name", spec.Name)
	// A bind's password must not become the secret of an address, nor such a secret be sent to a gateway.
	p, known := gateway.FindProtocol(spec.Protocol)
	keeps := !known || p.Uses(protocol.Password) && p.Called == before.Called()
	if !spec.HasPassword && keeps {
		spec.Password = before.Password
		if before.Unusable != nil {
			faults.Add("password", "%v", before.Unusable)
		}
	}
	if spec.Overlap < 0 || spec.Overlap > MaxOverlap {
		faults.Add("overlap", "the old secret may go on working for up to %d days", MaxOverlap/(24*time.Hour))
	}
	spec.Previous = previousPassword(spec, before)
	for _, fault := range spec.Validate() {
		if faults.For(fault.Field) == "" {
			faults.Add(fault.Field, "%v", fault)
		}
	}
	if err := c.checkCharging(spec.Charging, &faults); err != nil {
		return Account{}, err
	}
	return Account{Account: spec.Account, Charging: spec.Charging}, faults.Err()
}

// previousPassword returns the replaced password that an account is to accept, if any.
func previousPassword(spec setup.Account, before Account) gateway.PreviousPassword {
	switch {
	case !spec.Called() || !before.Called() || spec.EndOverlap:
	case spec.Password == before.Password:
		return before.Previous
	case spec.Overlap > 0 && before.Unusable == nil:
		return gateway.PreviousPassword{Password: before.Password, Until: time.Now().Add(spec.Overlap)}
	}
	return gateway.PreviousPassword{}
}
