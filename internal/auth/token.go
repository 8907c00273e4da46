package auth

import (
	"crypto/rand"
	"crypto/sha256"
)

// NewToken returns a random secret for a cookie, a link or a program. Only its
// TokenHash is ever stored.
func NewToken() string { return rand.Text() }

// TokenHash returns the stored form of a token. Tokens are random, so a quick hash is enough.
func TokenHash(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}
