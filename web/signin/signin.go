// Package signin owns the way in: the first admin, password links, signing in and signing out.
package signin

import (
	"net/url"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// Section declares the routes.
func Section() page.Section {
	return page.Section{Routes: []page.Route{
		page.Get("/sign-in", auth.Public, showSignIn),
		page.Post("/sign-in", auth.Public, signIn),
		page.Post("/sign-in/code", auth.Public, enterCode),
		page.Get("/password/{token}", auth.Public, showPasswordLink),
		page.Post("/password/{token}", auth.Public, usePasswordLink),
		page.Post("/sign-out", auth.Public, signOut),
		page.Get("/setup/{token}", auth.Public, showSetup),
		page.Post("/setup/{token}", auth.Public, setUp),
	}}
}

func showSignIn(r *page.Request) error {
	if r.Actor.Can(auth.SignedIn) {
		return r.Redirect(localPath(r.Field("next")), "")
	}
	hasAdmin, err := r.Admin.Access.HasAdmin(r.Context())
	if err != nil {
		return err
	}
	return r.Show("Sign in", signInView(ui.Form{Values: r.Form}, hasAdmin))
}

func signIn(r *page.Request) error {
	pass, err := r.Admin.Access.SignIn(r.Context(), admin.Attempt{
		Email: r.Field("email"), Password: r.PostForm.Get("password"),
		Network: r.Network(), Browser: r.CookieValue(page.BrowserCookie),
	})
	if form, refused := r.Refused(err); refused {
		r.Log.Info("sign-in refused", "from", r.Network(), "reason", err)
		return r.Show("Sign in", signInView(form, true))
	}
	if err != nil {
		return err
	}
	return enter(r, pass, "")
}

// enter lets in the holder of a pass, or asks for the code that it still needs.
func enter(r *page.Request, pass admin.Pass, notice string) error {
	if pass.NeedsCode {
		values := url.Values{"ticket": {pass.Token}, "next": {r.Field("next")}}
		return r.Show("Enter your code", codeView(ui.Form{Values: values}))
	}
	r.Keep(pass)
	return r.Redirect(localPath(r.Field("next")), notice)
}

func enterCode(r *page.Request) error {
	pass, err := r.Admin.Access.FinishSignIn(r.Context(), r.Field("ticket"), r.Field("code"))
	if form, refused := r.Refused(err); refused {
		form.Values.Del("code")
		return r.Show("Enter your code", codeView(form))
	}
	if err != nil {
		return err
	}
	return enter(r, pass, "")
}

func signOut(r *page.Request) error {
	if err := r.Admin.Access.SignOut(r.Context(), r.CookieValue(page.SignInCookie)); err != nil {
		return err
	}
	r.SetCookie(page.SignInCookie, "", 0)
	return r.Redirect("/sign-in", "You have signed out.")
}

// localPath keeps a link to the sign-in page from sending people on to another site.
func localPath(next string) string {
	address, err := url.Parse(next)
	if err != nil || address.Host != "" || !strings.HasPrefix(next, "/") ||
		strings.Contains(address.Path, "//") || strings.Contains(next, `\`) {
		return "/"
	}
	return next
}
