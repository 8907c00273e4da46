package auth

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"strings"
)

// MarkBrowser returns a proof that a browser has known the user's password. It
// lets nobody in: it only spares the browser the waits that strangers' guesses
// cause. A new password makes it worthless.
func (u User) MarkBrowser() string { return u.mark(NewToken()) }

// KnowsBrowser reports whether MarkBrowser made a mark.
func (u User) KnowsBrowser(mark string) bool {
	nonce, _, _ := strings.Cut(mark, ".")
	return hmac.Equal([]byte(mark), []byte(u.mark(nonce))) && !u.Invited()
}

func (u User) mark(nonce string) string {
	mac := hmac.New(sha256.New, []byte(u.PasswordHash))
	mac.Write([]byte(nonce))
	return nonce + "." + base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}
