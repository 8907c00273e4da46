package signin_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestTheSetupLinkWorksOnce(t *testing.T) {
	s := site.New(t)
	link, err := s.Admin.Access.NewSetupLink(t.Context())
	s.Must(err)
	form := url.Values{"email": {"First@Example.com"}, "password": {site.Password}}
	for _, c := range []struct {
		link string
		want int
	}{{"guess", 422}, {link, 303}, {link, 422}} {
		if got := s.Client("").Post("/setup/"+c.link, form).Status; got != c.want {
			t.Errorf("status %d, want %d", got, c.want)
		}
	}
	if link, err := s.Admin.Access.NewSetupLink(t.Context()); link != "" || err != nil {
		t.Errorf("a link after the first admin: %q, %v", link, err)
	}
}

func TestSignInAndOut(t *testing.T) {
	s := site.New(t)
	email, client := s.Person(auth.Finance), s.Client("")
	refused := client.Post("/sign-in", url.Values{"email": {email}, "password": {"not the password"}})
	if refused.Status != 422 || !strings.Contains(refused.Body, email) || strings.Contains(refused.Body, "not the password") {
		t.Errorf("a wrong password: %d %s", refused.Status, refused.Body)
	}
	var cookie string
	for next, want := range map[string]string{
		"/charges?page=2": "/charges?page=2", "//example.com": "/", `/\example.com`: "/", "https://example.com": "/",
	} {
		answer := client.Post("/sign-in", url.Values{"email": {email}, "password": {site.Password}, "next": {next}})
		if got := answer.Header.Get("Location"); got != want {
			t.Errorf("next=%s leads to %q", next, got)
		}
		cookie, _, _ = strings.Cut(answer.Header.Get("Set-Cookie"), ";")
	}
	withOldCookie := func() int { return s.Client("").Do(http.MethodGet, "/charges", "", "Cookie", cookie).Status }
	before := withOldCookie()
	client.Post("/sign-out", nil)
	if after := withOldCookie(); before != 200 || after != 303 {
		t.Errorf("the cookie gives %d before signing out and %d after", before, after)
	}
}
