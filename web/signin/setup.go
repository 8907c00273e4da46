package signin

import (
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func showSetup(r *page.Request) error {
	if err := r.Admin.Access.CheckSetupLink(r.Context(), r.Param("token")); err != nil {
		return err
	}
	return r.Show("Welcome", setupView(ui.Form{}))
}

func setUp(r *page.Request) error {
	pass, err := r.Admin.Access.AddFirstAdmin(r.Context(), r.Param("token"), r.Field("email"), r.PostForm.Get("password"))
	if form, refused := r.Refused(err); refused {
		return r.Show("Welcome", setupView(form))
	}
	if err != nil {
		return err
	}
	return enter(r, pass, "Welcome. You are the admin of this Starhash. First set your time zone and country under Settings.")
}
