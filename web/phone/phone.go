// Package phone owns the page on which people dial live menus through a simulated gateway.
package phone

import (
	"cmp"
	"net/http"
	"net/url"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

const (
	title         = "Test phone"
	defaultMSISDN = "254700000001"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Build, Title: title, Icon: "phone", Routes: []page.Route{
		page.Get("/phone", auth.UsePhone, func(r *page.Request) error { return show(r, ui.Form{}) }),
		page.Post("/phone", auth.UsePhone, press),
		page.Post("/phone/receive", auth.UsePhone, receive),
	}}
}

func show(r *page.Request, form ui.Form) error {
	if r.Demo == nil {
		return r.Show(title, withoutDemo())
	}
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	display := r.Demo.Phone(r.Actor.UserID).Display()
	if form.Values == nil {
		form.Values = url.Values{"account": {display.Account}, "msisdn": {cmp.Or(display.MSISDN, defaultMSISDN)}}
	}
	return r.ShowPage(
		ui.Page{Title: title, Styles: []string{"css/handset.css"}, Scripts: []string{"js/keypad.js"}},
		view(form, display, r.Demo.Gateways, menus))
}

// receive reloads the page when a push has come for the number in its field.
func receive(r *page.Request) error {
	if r.Demo != nil && r.Demo.Phone(r.Actor.UserID).Receive(r.Context(), r.Field("msisdn")) {
		return r.Redirect("/phone", "")
	}
	r.W.WriteHeader(http.StatusNoContent)
	return nil
}

func press(r *page.Request) error {
	if r.Demo == nil {
		return r.Redirect("/phone", "")
	}
	switch phone := r.Demo.Phone(r.Actor.UserID); r.Field("key") {
	case "end":
		phone.HangUp()
	case "send":
		phone.Answer(r.Context(), r.Form.Get("entry"))
	default:
		// Whoever has just published expects to hear of it.
		if err := r.Node.Reload(r.Context()); err != nil {
			return err
		}
		err := phone.Dial(r.Context(), r.Field("account"), r.Field("msisdn"), cmp.Or(r.Field("code"), r.Field("entry")))
		if form, refused := r.Refused(err); refused {
			return show(r, form)
		}
	}
	return r.Redirect("/phone", "")
}
