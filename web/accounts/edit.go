package accounts

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/gateway"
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

// uses reports whether the form's protocol has a field. An unknown protocol has them all, so that nothing typed is lost.
func uses(values url.Values, field string) bool {
	name, _, _ := strings.Cut(values.Get("dialect"), "/")
	p, known := gateway.FindProtocol(name)
	return !known || p.Uses(field)
}

func settingsOf(form ui.Form, advanced bool) []gateway.Setting {
	protocol, dialect, _ := strings.Cut(form.Values.Get("dialect"), "/")
	return slices.DeleteFunc(gateway.Settings(protocol, dialect), func(s gateway.Setting) bool { return s.Advanced != advanced })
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
	account := gateway.Account{Name: name, Disabled: r.Field("disabled") == "true", Settings: map[string]string{}}
	if uses(r.Form, protocol.Address) {
		account.Address = r.Field("address")
	}
	if uses(r.Form, protocol.Login) {
		account.Login = r.Field("login")
	}
	if uses(r.Form, protocol.Password) {
		account.Password = r.Form.Get("password")
	}
	account.Protocol, account.Dialect, _ = strings.Cut(r.Field("dialect"), "/")
	for _, setting := range gateway.Settings(account.Protocol, account.Dialect) {
		if value := r.Field(setting.Key); value != "" {
			account.Settings[setting.Key] = value
		}
	}
	return setup.Account{Account: account, HasPassword: account.Password != "" || !uses(r.Form, protocol.Password)}
}

func add(r *page.Request) error {
	services, err := serviceChoices(r)
	if err != nil {
		return err
	}
	return r.Show("New account", addView(formOf(gateway.Account{Protocol: gateway.SMPP}), services))
}

func showSettings(r *page.Request) error { return r.Fragment(settingsView(ui.Form{Values: r.Form})) }

func save(r *page.Request) error {
	existing := r.Param("name")
	account := posted(r, cmp.Or(existing, r.Field("name")))
	var err error
	account.Charging, err = postedCharging(r)
	if err == nil {
		err = page.Save(r, admin.Accounts, account)
	}
	if form, refused := r.Refused(err); refused {
		services, err := serviceChoices(r)
		if err != nil {
			return err
		}
		return r.Fragment(editor(existing, form, services))
	}
	if err != nil {
		return err
	}
	return r.Redirect("/accounts/"+account.Name, "Saved "+account.Name+".")
}
