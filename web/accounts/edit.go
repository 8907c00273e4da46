package accounts

import (
	"cmp"
	"errors"
	"net/url"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// kinds lists each dialect of each protocol.
func kinds() (choices []ui.Choice) {
	for _, protocol := range gateway.Protocols() {
		for _, dialect := range protocol.Dialects {
			choices = append(choices, ui.Choice{Value: protocol.Name + "/" + dialect.Name, Label: protocol.Title + ": " + dialect.Title})
		}
	}
	return choices
}

func protocolOf(values url.Values) (gateway.Protocol, bool) {
	name, _, _ := strings.Cut(values.Get("dialect"), "/")
	return gateway.FindProtocol(name)
}

// called reports whether the form is that of an account that an aggregator calls.
func called(values url.Values) bool {
	p, _ := protocolOf(values)
	return p.Called
}

// asks reports whether the form has a field. An unknown protocol has them all, so that nothing
// typed is lost. The secret of an account that is called is made, not typed.
func asks(values url.Values, field string) bool {
	p, known := protocolOf(values)
	return !known || p.Uses(field) && !p.Called
}

// settingsOf lists the settings of one of the kinds.
func settingsOf(kind string) []gateway.Setting {
	protocol, dialect, _ := strings.Cut(kind, "/")
	return gateway.Settings(protocol, dialect)
}

func formOf(account gateway.Account) ui.Form {
	values := url.Values{
		"name": {account.Name}, "address": {account.Address}, "login": {account.Login}, "disabled": {strconv.FormatBool(account.Disabled)},
	}
	for _, protocol := range gateway.Protocols() {
		if protocol.Name == account.Protocol {
			values.Set("dialect", protocol.Name+"/"+cmp.Or(account.Dialect, protocol.Dialects[0].Name))
		}
	}
	for key, value := range account.Settings {
		values.Set(key, value)
	}
	return ui.Form{Values: values}
}

func posted(r *page.Request, name string) setup.Account {
	keepDifferences(r.Form)
	account := gateway.Account{Name: name, Disabled: r.Field("disabled") == "true", Settings: map[string]string{}}
	if asks(r.Form, protocol.Address) {
		account.Address = r.Field("address")
	}
	if asks(r.Form, protocol.Login) {
		account.Login = r.Field("login")
	}
	if asks(r.Form, protocol.Password) {
		account.Password = r.Form.Get("password")
	}
	account.Protocol, account.Dialect, _ = strings.Cut(r.Field("dialect"), "/")
	for _, setting := range gateway.Settings(account.Protocol, account.Dialect) {
		if value := r.Field(setting.Key); value != "" {
			account.Settings[setting.Key] = value
		}
	}
	return setup.Account{Account: account, HasPassword: account.Password != ""}
}

func add(r *page.Request) error {
	services, err := serviceChoices(r)
	if err != nil {
		return err
	}
	return r.Show("New account", addView(formOf(gateway.Account{Protocol: gateway.SMPP}), services))
}

// showEditor gives the form again: for another dialect, or with what was refused.
func showEditor(r *page.Request, existing string, form ui.Form) error {
	services, err := serviceChoices(r)
	if err != nil {
		return err
	}
	return r.Fragment(editor(existing, form, services))
}

func showSettings(r *page.Request) error {
	keepDifferences(r.Form)
	return showEditor(r, r.Field("existing"), ui.Form{Values: r.Form})
}

// giveSecret makes the secret of an account that is new to HTTP.
func giveSecret(r *page.Request, account *setup.Account) error {
	stored, err := admin.Accounts.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	if err != nil && !errors.Is(err, admin.ErrNotFound) {
		return err
	}
	if !stored.Called() {
		account.Password = aggregator.NewSecret()
		account.HasPassword = true
	}
	return nil
}

func save(r *page.Request) error {
	existing := r.Param("name")
	account := posted(r, cmp.Or(existing, r.Field("name")))
	var err error
	account.Charging, err = postedCharging(r)
	if err == nil && account.Called() {
		err = giveSecret(r, &account)
	}
	if err == nil {
		err = page.Save(r, admin.Accounts, account)
	}
	if form, refused := r.Refused(err); refused {
		return showEditor(r, existing, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect("/accounts/"+account.Name, "Saved "+account.Name+".")
}
