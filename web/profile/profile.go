// Package profile owns what people set for themselves: their password and two-step sign-in.
package profile

import (
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/secret"
	"github.com/starhash/starhash/web/ui"
)

// qrPixels is the side of the QR code on the page.
const qrPixels = 200

// Section declares the routes.
func Section() page.Section {
	return page.Section{Group: page.Own, Title: "Your profile", Icon: "person", Routes: []page.Route{
		page.Get("/profile", auth.SignedIn, func(r *page.Request) error { return show(r, ui.Form{}, ui.Form{}) }),
		page.Post("/profile/password", auth.SignedIn, changePassword),
		page.Post("/profile/two-step/begin", auth.SignedIn, beginTwoStep),
		page.Get("/profile/two-step", auth.SignedIn, func(r *page.Request) error { return showSecret(r, ui.Form{}) }),
		page.Get("/profile/two-step/qr.png", auth.SignedIn, drawSecret),
		page.Post("/profile/two-step", auth.SignedIn, confirmTwoStep),
		page.Post("/profile/two-step/off", auth.SignedIn, endTwoStep),
	}}
}

func show(r *page.Request, password, twoStep ui.Form) error {
	user, err := r.Admin.People.Get(r.Context(), r.Actor, r.Actor.UserID)
	if err != nil {
		return err
	}
	return r.Show("Your profile", profileView(user, password, twoStep))
}

func changePassword(r *page.Request) error {
	pass, err := r.Admin.Access.ChangePassword(r.Context(), r.Actor, r.PostForm.Get("current"), r.PostForm.Get("password"))
	if form, refused := r.Refused(err); refused {
		return show(r, form, ui.Form{})
	}
	if err != nil {
		return err
	}
	r.Keep(pass)
	return r.Redirect("/profile", "Your password is changed, and your other browsers are signed out.")
}

func beginTwoStep(r *page.Request) error {
	err := r.Admin.Access.BeginTwoStep(r.Context(), r.Actor, r.PostForm.Get("confirm"))
	return afterPassword(r, err, "/profile/two-step", "")
}

func endTwoStep(r *page.Request) error {
	err := r.Admin.Access.EndOwnTwoStep(r.Context(), r.Actor, r.PostForm.Get("confirm"))
	return afterPassword(r, err, "/profile", "Two-step sign-in is off.")
}

// afterPassword answers the form that turns two-step sign-in on or off.
func afterPassword(r *page.Request, err error, next, notice string) error {
	if form, refused := r.Refused(err); refused {
		return show(r, ui.Form{}, form)
	}
	if err != nil {
		return err
	}
	return r.Redirect(next, notice)
}

func showSecret(r *page.Request, form ui.Form) error {
	key, err := r.Admin.Access.UnconfirmedSecret(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	return r.ShowPage(secret.Page("Set up two-step sign-in"), twoStepView(form, key))
}

func drawSecret(r *page.Request) error {
	key, err := r.Admin.Access.UnconfirmedSecret(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	r.W.Header().Set("Content-Type", "image/png")
	return auth.WriteTOTPCode(r.W, r.Actor.Name, key, 2*qrPixels)
}

func confirmTwoStep(r *page.Request) error {
	pass, err := r.Admin.Access.ConfirmTwoStep(r.Context(), r.Actor, r.Field("code"))
	if form, refused := r.Refused(err); refused {
		return showSecret(r, form)
	}
	if err != nil {
		return err
	}
	r.Keep(pass)
	return r.Redirect("/profile", "Two-step sign-in is on, and your other browsers are signed out.")
}
