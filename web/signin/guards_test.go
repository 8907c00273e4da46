package signin_test

import (
	"bytes"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/web/page"
)

func signInFrom(client *site.Client, address, email, password string) site.Response {
	return client.Do(http.MethodPost, "/sign-in", url.Values{"email": {email}, "password": {password}}.Encode(),
		"Content-Type", "application/x-www-form-urlencoded", "X-Forwarded-For", address)
}

func TestWrongPasswordsAreSlowedWithoutLockingTheOwnerOut(t *testing.T) {
	s := site.New(t)
	owner, stranger, email := s.Client(auth.Admin), s.Client(""), s.Person(auth.Admin)
	for range 5 {
		if got := signInFrom(stranger, "203.0.113.1", email, "a wrong guess").Status; got != 422 {
			t.Fatalf("a wrong password: %d", got)
		}
	}
	slowed := signInFrom(stranger, "203.0.113.1", email, site.Password)
	if slowed.Status != 429 || slowed.Header.Get("Retry-After") == "" || !strings.Contains(slowed.Body, "Try again in") {
		t.Errorf("the sixth try: %d %v", slowed.Status, slowed.Header)
	}
	if got := signInFrom(s.Client(""), "203.0.113.2", email, site.Password).Status; got != 303 {
		t.Errorf("the owner, from elsewhere: %d", got)
	}
	if got := signInFrom(owner, "203.0.113.1", email, site.Password).Status; got != 303 {
		t.Errorf("the owner's browser, from the same address: %d", got)
	}
	s.Must(s.Admin.People.Recover(t.Context(), auth.CommandLine, email, "another password"))
	if got := signInFrom(stranger, "203.0.113.1", email, "another password").Status; got != 303 {
		t.Errorf("after a reset: %d", got)
	}
	if got := owner.Get("/people").Status; got != 303 {
		t.Errorf("a sign-in from before the reset: %d", got)
	}

	form := url.Values{"email": {s.Person(auth.Finance)}, "password": {site.Password}}.Encode()
	answer := s.Client("").Do(http.MethodPost, "/sign-in", form, "Content-Type", "application/x-www-form-urlencoded", "X-Forwarded-Proto", "https")
	if cookie := answer.Header.Get("Set-Cookie"); !strings.Contains(cookie, "HttpOnly; Secure; SameSite=Lax") {
		t.Errorf("behind TLS the cookie is %q", cookie)
	}
}

func TestTwoStepSignIn(t *testing.T) {
	s := site.New(t)
	owner, email := s.Client(auth.Admin), s.Person(auth.Admin)
	user, err := s.Store.People.UserByEmail(t.Context(), email)
	s.Must(err)
	owner.Post("/profile/two-step/begin", url.Values{"confirm": {site.Password}})
	key, err := s.Admin.Access.UnconfirmedSecret(t.Context(), user.Actor())
	s.Must(err)
	first, _ := totp.GenerateCode(key, time.Now())
	owner.Post("/profile/two-step", url.Values{"code": {first}})
	if got := owner.Get("/profile/two-step"); got.Status != 422 || strings.Contains(got.Body, key) {
		t.Errorf("the key after it is confirmed: %d", got.Status)
	}
	var sealed []byte
	s.Must(s.SQL().QueryRow(t.Context(), "SELECT sealed_totp FROM users").Scan(&sealed))
	if bytes.Contains(sealed, []byte(key)) {
		t.Error("the key is stored in the clear")
	}

	client := s.Client("")
	ticketIn := func(answer site.Response) string {
		match := regexp.MustCompile(`name="ticket" value="(\w+)"`).FindStringSubmatch(answer.Body)
		if match == nil {
			t.Fatalf("no code is asked for: %d", answer.Status)
		}
		return match[1]
	}
	enter := func(ticket, code string) int {
		return client.Post("/sign-in/code", url.Values{"ticket": {ticket}, "code": {code}}).Status
	}
	ticket := ticketIn(signInFrom(client, "", email, site.Password))
	if got := client.Do(http.MethodGet, "/people", "", "Cookie", page.SignInCookie+"="+ticket).Status; got != 303 {
		t.Errorf("the password alone: %d", got)
	}
	next, _ := totp.GenerateCode(key, time.Now().Add(30*time.Second))
	if got := []int{enter(ticket, first), enter(ticket, next), client.Get("/people").Status}; !slices.Equal(got, []int{422, 303, 200}) {
		t.Errorf("a used code, a new one, and a page: %v", got)
	}

	link, err := s.Admin.People.ResetPassword(t.Context(), auth.CommandLine, user.ID)
	s.Must(err)
	ticket = ticketIn(client.Post("/password/"+link, url.Values{"password": {site.Password}}))
	var got []int
	for _, code := range []string{next, "1", "2", "3", "4", "5", "6"} {
		got = append(got, enter(ticket, code))
	}
	if !slices.Equal(got, []int{422, 422, 422, 422, 422, 422, 429}) {
		t.Errorf("a used code and six wrong ones: %v", got)
	}
	s.Must(s.Admin.People.Recover(t.Context(), auth.CommandLine, email, site.Password))
	if got := signInFrom(client, "", email, site.Password).Status; got != 303 {
		t.Errorf("after recovery: %d", got)
	}
}
