package people

import (
	"net/url"
	"strconv"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func pathOf(user auth.User) string { return "/people/" + strconv.FormatInt(user.ID, 10) }

// about finds the person whom the address names, and shows a refusal on their page.
func about(handle func(*page.Request, auth.User) error) func(*page.Request) error {
	return func(r *page.Request) error {
		id, err := strconv.ParseInt(r.Param("id"), 10, 64)
		if err != nil {
			return store.ErrNotFound
		}
		user, err := r.Store.User(r.Context(), id)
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
	tokens, err := r.Store.Tokens(r.Context())
	if err != nil {
		return err
	}
	var created []string
	for _, token := range tokens {
		if token.CreatedBy == user.Email {
			created = append(created, token.Name)
		}
	}
	form := ui.Form{Values: url.Values{"role": {string(user.Role)}}, Faults: faults}
	return r.Show(user.Email, personView(form, user, created))
}

func setRole(r *page.Request, user auth.User) error {
	role := auth.Role(r.Field("role"))
	if err := r.Admin.SetRole(r.Context(), r.Actor, user.ID, role); err != nil {
		return err
	}
	if user.ID == r.Actor.UserID && role != auth.Admin {
		return r.Redirect("/", "Your role is now "+string(role)+".")
	}
	return r.Redirect(pathOf(user), "The role is now "+string(role)+".")
}

func disable(r *page.Request, user auth.User) error {
	if err := r.Admin.SetDisabled(r.Context(), r.Actor, user.ID, true); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), user.Email+" is signed out and cannot sign in.")
}

func enable(r *page.Request, user auth.User) error {
	if err := r.Admin.SetDisabled(r.Context(), r.Actor, user.ID, false); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), user.Email+" is enabled.")
}

func newLink(r *page.Request, user auth.User) error {
	link, err := r.Admin.ResetPassword(r.Context(), r.Actor, user.ID)
	if err != nil {
		return err
	}
	return showLink(r, user.Email, link)
}

func endTwoStep(r *page.Request, user auth.User) error {
	if err := r.Admin.EndTwoStep(r.Context(), r.Actor, user.ID); err != nil {
		return err
	}
	return r.Redirect(pathOf(user), "Two-step sign-in is off.")
}
