package people_test

import (
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestAnAdminInvitesAndTheInviteeSecuresTheirSignIn(t *testing.T) {
	s := site.New(t)
	p := s.Browser(auth.Admin)
	look := func(text, name string) {
		t.Helper()
		p.WaitText(text)
		p.CheckAccessibility()
		p.Screenshot(name)
	}
	p.Open("/people")
	p.Click("Invite someone")
	p.Fill("Email", "New@Example.com")
	p.Select("Role", "operator: "+auth.Operator.Purpose())
	p.Click("Create invitation")
	look("Pass on this link", "invitation")
	link := p.Value("Link")
	p.Open("/people")
	look("Invited", "people")
	p.WaitFor(`innerHeight <= 800 && document.querySelector(".side-person button").getBoundingClientRect().bottom <= innerHeight`)
	p.Click("admin@example.com")
	p.ExpectStatus(422)
	p.Click("Disable")
	look("the only admin", "person")

	p.Click("API tokens")
	p.Click("New token")
	p.Fill("Name", "billing")
	p.Select("Role", "finance: "+auth.Finance.Purpose())
	p.Click("Create token")
	look("Copy the token", "token")
	bearer := "Bearer " + p.Value("Token for billing")
	use := func() int {
		return s.Client("").Do("PUT", "/api/v1/rules/day", `{"amount": "2", "currency": "KES"}`, "Authorization", bearer).Status
	}
	s.Must(admin.Rules.Save(t.Context(), s.Admin, auth.CommandLine, billing.RuleSpec{Name: "day", Amount: "1.50", Currency: "KES"}))
	before := use()
	p.Open("/tokens")
	p.Click("Revoke")
	look("refused from now on", "tokens")
	p.Click("Yes, revoke")
	p.WaitText("No tokens")
	if after := use(); before != 200 || after != 401 {
		t.Errorf("the token gives %d, and %d once revoked", before, after)
	}
	p.Click("Audit log")
	look("1.50 → 2.00", "audit")
	p.Fill("What", "REVOKED")
	p.Click("Search")
	p.WaitNoText("1.50")
	p.WaitText("revoked token billing")
	p.Click("Sign out")
	p.WaitText("You have signed out")

	p.Open(strings.TrimPrefix(link, s.URL))
	look("Choose a password", "password")
	p.Fill("Password", site.Password)
	p.Click("Save and sign in")
	p.Click("Your profile")
	p.Fill("Current password", site.Password)
	p.Fill("New password", "a better password")
	p.Click("Change password")
	look("Your password is changed", "profile")
	p.Fill("Your password", "a better password")
	p.Click("Set up")
	look("Scan this", "two-step")
	p.WaitFor(`document.querySelector(".qr-code").naturalWidth > 0`)
	key := p.Value("Key")
	code, _ := totp.GenerateCode(key, time.Now())
	p.Fill("Code", code)
	p.Click("Turn on")
	p.WaitText("Two-step sign-in is on")
	p.Click("Sign out")
	p.Fill("Email", "new@example.com")
	p.Fill("Password", "a better password")
	p.Click("Sign in")
	look("Enter your code", "code")
	code, _ = totp.GenerateCode(key, time.Now().Add(30*time.Second))
	p.Fill("Code", code)
	p.Click("Continue")
	p.WaitText("Sign out")
}

func TestRolesDisablingAndLinks(t *testing.T) {
	s := site.New(t)
	boss, clerk := s.Client(auth.Admin), s.Client(auth.Finance)
	want := func(what string, answer site.Response, status int) {
		t.Helper()
		if answer.Status != status {
			t.Fatalf("%s: %d, want %d", what, answer.Status, status)
		}
	}
	role := func(name string) url.Values { return url.Values{"role": {name}} }
	newLink := func() string {
		return regexp.MustCompile(`/password/\w+`).FindString(boss.Post("/people/2/link", nil).Body)
	}
	want("inviting an admin", boss.Post("/people/_new", url.Values{"email": {"later@example.com"}, "role": {"admin"}}), 200)
	want("demoting the only admin who can sign in", boss.Post("/people/1/role", role("finance")), 422)
	want("an invited person without a password", s.Client("").Post("/sign-in", url.Values{"email": {"later@example.com"}}), 422)
	want("an unknown role", boss.Post("/people/2/role", role("owner")), 422)
	want("a new role", boss.Post("/people/2/role", role("operator")), 303)
	want("the old role's page", clerk.Get("/charges"), 403)

	password := url.Values{"email": {s.Person(auth.Finance)}, "password": {"a new password"}}
	replaced, link := newLink(), newLink()
	want("a replaced link", s.Client("").Post(replaced, password), 422)
	want("a short password", s.Client("").Post(link, url.Values{"password": {"short"}}), 422)
	want("the link", s.Client("").Post(link, password), 303)
	want("the link again", s.Client("").Post(link, password), 422)
	want("a sign-in from before", clerk.Get("/profile"), 303)
	want("the new password", clerk.Post("/sign-in", password), 303)
	want("a change without the current password", clerk.Post("/profile/password", password), 422)

	link = newLink()
	want("disabling", boss.Post("/people/2/disable", nil), 303)
	want("signing in while disabled", s.Client("").Post("/sign-in", password), 422)
	want("enabling", boss.Post("/people/2/enable", nil), 303)
	want("a sign-in from before disabling", clerk.Get("/profile"), 303)
	want("a link from before disabling", clerk.Get(link), 422)

	link = newLink()
	_, err := s.SQL().Exec(t.Context(), "UPDATE password_links SET expires_at = now()")
	s.Must(err)
	want("an expired link", clerk.Get(link), 422)

	want("a second admin", boss.Post("/people/2/role", role("admin")), 303)
	want("demoting the first", boss.Post("/people/1/role", role("finance")), 303)
}

func TestTheTokensOfADisabledAdminAreNamed(t *testing.T) {
	s := site.New(t)
	boss := s.Client(auth.Admin)
	boss.Post("/people/_new", url.Values{"email": {"leaver@example.com"}, "role": {"admin"}})
	_, err := s.Admin.People.CreateToken(t.Context(), auth.Actor{Name: "leaver@example.com", Role: auth.Admin}, "theirs", auth.Finance)
	s.Must(err)
	boss.Post("/tokens/_new", url.Values{"name": {"ours"}, "role": {"finance"}})
	says := func(path, text string, want bool) {
		t.Helper()
		if strings.Contains(boss.Get(path).Body, text) != want {
			t.Errorf("%s has %q: %t", path, text, !want)
		}
	}
	says("/people/2", "does not stop the API tokens that they created: theirs.", true)
	says("/tokens", "disabled", false)
	boss.Post("/people/2/disable", nil)
	says("/people/2", "still work: theirs.", true)
	says("/tokens", "is disabled: theirs.", true)
	boss.Post("/tokens/theirs/revoke", nil)
	says("/people/2", "still work", false)
}
