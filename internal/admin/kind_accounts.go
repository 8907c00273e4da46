package admin

import (
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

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

	usedBy:     store.Menus.CodesUsingAccount,
	users:      "the routes of",
	sameSecret: func(before, after Account) bool { return before.Unusable == nil && before.Password == after.Password },
}

func (c *change) checkAccount(spec setup.Account, before Account) (Account, error) {
	var faults invalid.Fields
	faults.CheckName("name", spec.Name)
	if !spec.HasPassword {
		spec.Password = before.Password
		if before.Unusable != nil {
			faults.Add("password", "%v", before.Unusable)
		}
	}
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
