package people

import (
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func pathOf(user auth.User) string { return "/people/" + strconv.FormatInt(user.ID, 10) }

// about finds the person whom the address names, and shows a refusal on their page.
func about(handle func(*page.Request, auth.User) error) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := strconv.ParseInt(r.Param("id"), 10, 64)
		if err != nil {
			return admin.ErrNotFound
		}
		user, err := r.Admin.People.Get(r.Context(), r.Actor, id)
		if err != nil {
			return err
		}
		err = handle(r, user)
		if form, refused := r.Refused(err); refused {
			return showWith(r, user, form.Faults)
		}
		return err
	}
}

func show(r *page.Request, user auth.User) error { return showWith(r, user, nil) }

func showWith(r *page.Request, user auth.User, faults invalid.Fields) error {
	grants, err := r.Admin.People.Grants(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	form := ui.Form{Values: url.Values{"role": {string(user.Role)}}, Faults: faults}
	return r.Show(user.Email, personView(form, user, grants[user.Email]))
}

func setRole(r *page.Request, user auth.User) error {
	role := auth.Role(r.Field("role"))
	if err := r.Admin.People.SetRole(r.Context(), r.Actor, user.ID, role); err != nil {
		return err
	}
	if user.ID == r.Actor.UserID && role != auth.Admin {
		return r.Redirect("/", "Your role is now "+string(role)+".")
	}
	return r.Redirect(pathOf(user), "The role is now "+string(role)+".")
}

const tokensRevoked = "Their API tokens are revoked."

func disable(r *page.Request, user auth.User) error {
	var err error
	message := user.Email + " is signed out and cannot sign in."
	if r.Field("revoke_tokens") == "true" {
		err = r.Admin.People.DisableAndRevokeTokens(r.Context(), r.Actor, user.ID)
		message += " " + tokensRevoked
	} else {
		err = r.Admin.People.SetDisabled(r.Context(), r.Actor, user.ID, true)
	}
	if err != nil {
		return err
	}
	return r.Redirect(pathOf(user), message)
}

func revokeTokens(r *page.Request, user auth.User) error {
	if err := r.Admin.People.RevokeTokensOf(r.Context(), r.Actor, user.ID); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), tokensRevoked)
}

func enable(r *page.Request, user auth.User) error {
	if err := r.Admin.People.SetDisabled(r.Context(), r.Actor, user.ID, false); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), user.Email+" is enabled.")
}

func newLink(r *page.Request, user auth.User) error {
	link, err := r.Admin.People.ResetPassword(r.Context(), r.Actor, user.ID)
	if err != nil {
		return err
	}
	return showLink(r, user.Email, link)
}

func endTwoStep(r *page.Request, user auth.User) error {
	if err := r.Admin.People.EndTwoStep(r.Context(), r.Actor, user.ID); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), "Two-step sign-in is off.")
}
