package api

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
)

func init() {
	spec := func(stored store.Account) setup.Account { return setup.Account{Account: stored.Account} }
	register(named[setup.Account]{
		Noun: "account", Key: "name", View: auth.ViewNetwork, Manage: auth.ManageNetwork,
		Note: "Without a password, the stored one is kept.",
		Name: func(account *setup.Account) *string { return &account.Name },
		All: func(r *page.Request) ([]setup.Account, error) {
			all, err := r.Store.Accounts(r.Context())
			return convert(all, spec), err
		},
		One: func(r *page.Request, name string) (setup.Account, error) {
			stored, err := r.Store.Account(r.Context(), name)
			return spec(stored), err
		},
		Save: (*admin.Admin).SaveAccount, Delete: (*admin.Admin).DeleteAccount,
	}.endpoints()...)
	describe[setup.Account](accountSchema())
}

// accountSchema lists the settings of every dialect beside the keys that all accounts have.
func accountSchema() object {
	text := object{"type": "string"}
	properties := object{
		"name": text, "dialect": text, "address": text, "login": text,
		"password": object{"type": "string", "writeOnly": true}, "disabled": object{"type": "boolean"},
	}
	var protocols []string
	for _, protocol := range gateway.Protocols() {
		protocols = append(protocols, protocol.Name)
		for _, dialect := range protocol.Dialects {
			for _, setting := range gateway.Settings(protocol.Name, dialect.Name) {
				properties[setting.Key] = object{"type": "string", "description": setting.Help}
			}
		}
	}
	properties["protocol"] = oneOf(protocols...)
	return object{"type": "object", "properties": properties, "additionalProperties": false}
}
