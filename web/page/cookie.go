package page

import (
	"net/http"
	"net/url"
	"time"
)

// SignInCookie holds the token of whoever has signed in.
const SignInCookie = "starhash_sign_in"

const noticeCookie = "starhash_notice"

// SetCookie sets a cookie that scripts cannot read, or removes it if life is 0.
func (r *Request) SetCookie(name, value string, life time.Duration) {
	cookie := &http.Cookie{
		Name: name, Value: value, Path: "/", MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: r.Secure(), SameSite: http.SameSiteLaxMode,
	}
	if life == 0 {
		cookie.MaxAge = -1
	}
	http.SetCookie(r.W, cookie)
}

// CookieValue returns a cookie's value, or "".
func (r *Request) CookieValue(name string) string {
	cookie, err := r.Cookie(name)
	if err != nil {
		return ""
	}
	return cookie.Value
}

func (r *Request) takeNotice() string {
	notice, _ := url.QueryUnescape(r.CookieValue(noticeCookie))
	if notice != "" {
		r.SetCookie(noticeCookie, "", 0)
	}
	return notice
}
