package auth

import "time"

// User is a person who can sign in.
type User struct {
	ID           int64
	Email        string
	Role         Role
	PasswordHash string
	CreatedAt    time.Time
	Disabled     bool
	// TwoStep is set if signing in takes a TOTP code as well.
	TwoStep bool
	// SignedInAt is nil for someone who never has.
	SignedInAt *time.Time
}

// Invited reports whether the user has yet to choose a password.
func (u User) Invited() bool { return u.PasswordHash == "" }

// Active reports whether the user can sign in.
func (u User) Active() bool { return !u.Disabled && !u.Invited() }

// Actor returns the user as the author of actions.
func (u User) Actor() Actor { return Actor{Name: u.Email, Role: u.Role, UserID: u.ID} }
