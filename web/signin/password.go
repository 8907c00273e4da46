package signin

import (
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func showPasswordLink(r *page.Request) error { return askForPassword(r, ui.Form{}) }

func askForPassword(r *page.Request, form ui.Form) error {
	user, err := r.Admin.Access.PasswordLinkOwner(r.Context(), r.Param("token"))
	if err != nil {
		return err
	}
	return r.Show("Choose a password", passwordView(form, user))
}

func usePasswordLink(r *page.Request) error {
	pass, err := r.Admin.Access.UsePasswordLink(r.Context(), r.Param("token"), r.PostForm.Get("password"))
	if form, refused := r.Refused(err); refused {
		return askForPassword(r, form)
	}
	if err != nil {
		return err
	}
	return enter(r, pass, "Your password is saved.")
}
