package admin

import (
	"context"
	"errors"
	"net/mail"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// Add adds a person who can sign in at once.
func (a People) Add(ctx context.Context, by auth.Actor, email string, role auth.Role, password string) error {
	if !by.Can(auth.Administer) {
		return auth.ErrForbidden
	}
	user, err := newUser(email, role, password)
	if err != nil {
		return err
	}
	return a.changeAccess(ctx, by, func(c *change) error {
		_, err := c.addUser(user)
		return err
	})
}

// Invite adds a person, and returns the token of the link with which they choose a password.
func (a People) Invite(ctx context.Context, by auth.Actor, email string, role auth.Role) (link string, err error) {
	err = a.changeAccess(ctx, by, func(c *change) error {
		if faults := checkPerson(tidyEmail(email), role); faults != nil {
			return faults
		}
		user, err := c.addUser(auth.User{Email: tidyEmail(email), Role: role})
		if err == nil {
			link, err = c.newPasswordLink(user)
		}
		return err
	})
	return link, err
}

// SetRole changes a person's role, which holds from their next request. The links that they made end.
func (a People) SetRole(ctx context.Context, by auth.Actor, id int64, role auth.Role) error {
	return a.toPerson(ctx, by, id, func(c *change, before auth.User) error {
		after := before
		after.Role = role
		return c.setAccess("changed", before, after)
	})
}

// SetDisabled signs a person out, keeps them out and ends the links that they made, or lets them back in.
func (a People) SetDisabled(ctx context.Context, by auth.Actor, id int64, disabled bool) error {
	if disabled {
		return a.toPerson(ctx, by, id, (*change).disable)
	}
	return a.toPerson(ctx, by, id, func(c *change, before auth.User) error {
		after := before
		after.Disabled = false
		return c.setAccess("enabled", before, after)
	})
}

// DisableAndRevokeTokens disables a person and revokes their tokens, as one change.
func (a People) DisableAndRevokeTokens(ctx context.Context, by auth.Actor, id int64) error {
	return a.toPerson(ctx, by, id, func(c *change, user auth.User) error {
		if err := c.disable(user); err != nil {
			return err
		}
		return c.revokeTokensOf(user)
	})
}

func (c *change) disable(before auth.User) error {
	after := before
	after.Disabled = true
	if err := c.setAccess("disabled", before, after); err != nil {
		return err
	}
	return c.tx.People.ShutOut(c.ctx, before.ID)
}

// changeAccess is do for changes to who can get in. It reads the actor again, because
// a request that began before they were disabled or demoted must not let anyone in.
func (a *core) changeAccess(ctx context.Context, by auth.Actor, steps func(*change) error) error {
	return a.do(ctx, by, auth.Administer, func(c *change) error {
		if by.UserID == 0 {
			return steps(c)
		}
		user, err := c.tx.People.User(ctx, by.UserID)
		if err != nil {
			return err
		}
		if user.Disabled || !user.Actor().Can(auth.Administer) {
			return auth.ErrForbidden
		}
		return steps(c)
	})
}

// toPerson runs what an admin does to someone.
func (a *core) toPerson(ctx context.Context, by auth.Actor, id int64, steps func(*change, auth.User) error) error {
	return a.changeAccess(ctx, by, func(c *change) error {
		user, err := c.tx.People.User(ctx, id)
		if err != nil {
			return err
		}
		return steps(c, user)
	})
}

// access is what the audit log says of a person.
type access struct {
	Role     auth.Role `json:"role"`
	Disabled bool      `json:"disabled,omitempty"`
}

func accessOf(user auth.User) access { return access{user.Role, user.Disabled} }

func (c *change) setAccess(action string, before, after auth.User) error {
	if faults := checkRole(after.Role); faults != nil || accessOf(before) == accessOf(after) {
		return faults.Err()
	}
	if err := c.tx.People.SetAccess(c.ctx, after.ID, after.Role, after.Disabled); err != nil {
		return err
	}
	everyone, err := c.tx.People.Users(c.ctx)
	if err != nil {
		return err
	}
	administers := func(user auth.User) bool { return user.Role == auth.Admin && user.Active() }
	if administers(before) && !slices.ContainsFunc(everyone, administers) {
		return invalid.New("", "nothing was changed: %s is the only admin who can sign in. Make someone else an admin first.", before.Email)
	}
	if err := c.audit(action, "person", after.Email, accessOf(before), accessOf(after)); err != nil {
		return err
	}
	return c.endLinksOfGoneAuthors()
}

func checkRole(role auth.Role) (faults invalid.Fields) {
	if !slices.Contains(auth.Roles, role) {
		faults.Add("role", "choose admin, marketer, operator or finance")
	}
	return faults
}

func checkPerson(email string, role auth.Role) invalid.Fields {
	faults := checkRole(role)
	if address, err := mail.ParseAddress(email); err != nil || address.Address != email || len(email) > 254 {
		faults.Add("email", "write an email address, such as name@example.com")
	}
	return faults
}

func newUser(email string, role auth.Role, password string) (auth.User, error) {
	email = tidyEmail(email)
	if faults := append(checkPerson(email, role), checkNewPassword(password)...); faults != nil {
		return auth.User{}, faults
	}
	return auth.User{Email: email, Role: role, PasswordHash: auth.HashPassword(password)}, nil
}

func tidyEmail(email string) string {
	if !utf8.ValidString(email) {
		// ToLower would mend it into an address that nobody typed.
		return email
	}
	return strings.ToLower(strings.TrimSpace(email))
}

func (c *change) addUser(user auth.User) (auth.User, error) {
	added, err := c.tx.People.AddUser(c.ctx, user)
	if errors.Is(err, store.ErrExists) {
		return added, invalid.New("email", "%s has been added already", user.Email)
	}
	if err != nil {
		return added, err
	}
	return added, c.audit("added", "person", user.Email, nil, accessOf(user))
}

// List returns everyone, the disabled last.
func (a People) List(ctx context.Context, by auth.Actor) ([]auth.User, error) {
	if !by.Can(auth.Administer) {
		return nil, auth.ErrForbidden
	}
	return a.store.People.Users(ctx)
}

// Get returns one person. Anyone may ask about themselves.
func (a People) Get(ctx context.Context, by auth.Actor, id int64) (auth.User, error) {
	if own := id == by.UserID && by.Can(auth.SignedIn); !own && !by.Can(auth.Administer) {
		return auth.User{}, auth.ErrForbidden
	}
	return a.store.People.User(ctx, id)
}
