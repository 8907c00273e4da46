package page

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
)

// APIPrefix begins the addresses that programs use. They take a bearer token and
// never a cookie; pages take a cookie and never a token.
const APIPrefix = "/api/"

// BrowserCookie marks a browser in which someone has signed in before.
const BrowserCookie = "starhash_browser"

const browserLife = 365 * 24 * time.Hour

func (r *Request) forAPI() bool { return strings.HasPrefix(r.URL.Path, APIPrefix) }

// identify sets the actor, unless the request is a stranger's.
func (r *Request) identify() (err error) {
	if r.forAPI() {
		scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		if strings.EqualFold(scheme, "Bearer") {
			r.Actor, err = r.Admin.Access.ActorOfToken(r.Context(), strings.TrimSpace(secret))
		}
	} else if token := r.CookieValue(SignInCookie); token != "" {
		r.Actor, err = r.Admin.Access.ActorOfSignIn(r.Context(), token)
	}
	return err
}

// Keep gives the browser a sign-in.
func (r *Request) Keep(pass admin.Pass) {
	r.SetCookie(SignInCookie, pass.Token, admin.SignInLife)
	r.SetCookie(BrowserCookie, pass.Browser, browserLife)
}

func (r *Request) askToSignIn() error {
	switch {
	case r.forAPI():
		r.W.Header().Set("WWW-Authenticate", "Bearer")
		return Refusal{http.StatusUnauthorized, "The token is missing, mistyped or revoked. Send it in the header Authorization: Bearer TOKEN."}
	case r.wantsJSON():
		return Refusal{http.StatusUnauthorized, "You are signed out. Sign in again."}
	case r.Method != http.MethodGet || r.URL.Path == "/" || r.Header.Get("HX-Request") != "":
		return r.Redirect("/sign-in", "")
	}
	return r.Redirect("/sign-in?next="+url.QueryEscape(r.URL.RequestURI()), "")
}
