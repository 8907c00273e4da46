package auth

import "time"

// User is a person who can sign in.
type User struct {
	ID           int64
	Email        string
	Role         Role
	PasswordHash string
	CreatedAt    time.Time
}

// Actor returns the user as the author of actions.
func (u User) Actor() Actor { return Actor{Name: u.Email, Role: u.Role, UserID: u.ID} }
