package people_test

import (
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/store"
)

// office has two admins: the boss, who stays, and the leaver.
type office struct {
	*site.Site
	boss   *site.Client
	leaver auth.Actor
	// page is the path of the leaver's page.
	page string
}

func newOffice(t *testing.T) *office {
	s := site.New(t)
	o := &office{Site: s, boss: s.Client(auth.Admin)}
	s.Must(s.Admin.People.Add(t.Context(), auth.CommandLine, "leaver@example.com", auth.Admin, site.Password))
	o.leaver = o.user("leaver@example.com").Actor()
	o.page = "/people/" + strconv.FormatInt(o.leaver.UserID, 10)
	return o
}

func (o *office) user(email string) auth.User {
	o.T.Helper()
	user, err := o.Store.People.UserByEmail(o.T.Context(), email)
	o.Must(err)
	return user
}

func (o *office) invite(by auth.Actor, email string) (link string) {
	o.T.Helper()
	link, err := o.Admin.People.Invite(o.T.Context(), by, email, auth.Admin)
	o.Must(err)
	return link
}

func (o *office) reset(by auth.Actor, email string) (link string) {
	o.T.Helper()
	link, err := o.Admin.People.ResetPassword(o.T.Context(), by, o.user(email).ID)
	o.Must(err)
	return link
}

// token creates an admin's token, and returns it as an actor.
func (o *office) token(by auth.Actor, name string) auth.Actor {
	o.T.Helper()
	_, err := o.Admin.People.CreateToken(o.T.Context(), by, name, auth.Admin)
	o.Must(err)
	return store.Token{Name: name, Role: auth.Admin}.Actor()
}

func (o *office) post(path string, form url.Values) {
	o.T.Helper()
	if status := o.boss.Post(path, form).Status; status != 303 {
		o.T.Fatalf("%s: status %d", path, status)
	}
}

func (o *office) requireLink(what, link string, works bool) {
	o.T.Helper()
	status := o.Client("").Post("/password/"+link, url.Values{"password": {"a new password"}}).Status
	if want := map[bool]int{true: 303, false: 422}[works]; status != want {
		o.T.Errorf("%s: status %d; want %d", what, status, want)
	}
}

func (o *office) requireTokens(want ...string) {
	o.T.Helper()
	tokens, err := o.Store.People.Tokens(o.T.Context())
	o.Must(err)
	var names []string
	for _, token := range tokens {
		names = append(names, token.Name)
	}
	if !slices.Equal(names, want) {
		o.T.Errorf("the tokens are %q; want %q", names, want)
	}
}

func TestAnAdminsLinksEndWithTheirAccess(t *testing.T) {
	for name, leave := range map[string]func(*office){
		"disabled": func(o *office) { o.post(o.page+"/disable", nil) },
		"demoted":  func(o *office) { o.post(o.page+"/role", url.Values{"role": {"operator"}}) },
		"disabled and enabled again": func(o *office) {
			o.post(o.page+"/disable", nil)
			o.post(o.page+"/enable", nil)
		},
		"disabled by release 1.0, which kept the links": func(o *office) {
			o.Must(o.Store.People.SetAccess(o.T.Context(), o.leaver.UserID, auth.Admin, true))
			entry := store.AuditEntry{Actor: "admin@example.com", Action: "disabled", Kind: "person", Subject: o.leaver.Name}
			o.Write(func(tx *store.Tx) error { return tx.AddAuditEntry(o.T.Context(), entry) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			boss := o.user("admin@example.com").Actor()
			invitation := o.invite(o.leaver, "friend@example.com")
			reset := o.reset(o.leaver, o.Person(auth.Finance))
			byToken := o.invite(o.token(o.token(o.leaver, "parent"), "child"), "robot@example.com")
			o.invite(o.leaver, "renewed@example.com")
			renewed := o.reset(boss, "renewed@example.com")
			others := o.invite(boss, "colleague@example.com")

			leave(o)
			o.requireLink("their invitation", invitation, false)
			o.requireLink("their reset link", reset, false)
			o.requireLink("their token's invitation", byToken, false)
			o.requireLink("an invitation that another admin renewed", renewed, true)
			o.requireLink("another admin's invitation", others, true)
			o.requireLink("a new invitation", o.reset(boss, "friend@example.com"), true)
		})
	}
}

func TestAnEndedLinkIsDeletedSoThatOlderNodesRefuseItToo(t *testing.T) {
	o := newOffice(t)
	link := o.invite(o.leaver, "friend@example.com")
	o.post(o.page+"/disable", nil)
	if _, err := o.Store.People.UserByPasswordLink(t.Context(), link); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("looking the link up: %v", err)
	}
	if !strings.Contains(o.boss.Get("/audit?q=ended+password+link").Body, "friend@example.com") {
		t.Error("the audit log does not name the link")
	}
}

func TestATokensLinksEndWhenItIsRevoked(t *testing.T) {
	o := newOffice(t)
	link := o.invite(o.token(auth.CommandLine, "staffing"), "friend@example.com")
	o.post("/tokens/staffing/revoke", nil)
	namesakes := o.invite(o.token(auth.CommandLine, "staffing"), "colleague@example.com")
	o.requireLink("the revoked token's invitation", link, false)
	o.requireLink("that of a new token with the same name", namesakes, true)
}

func TestARequestThatWasUnderWayGrantsNothingAfterDisabling(t *testing.T) {
	o := newOffice(t)
	o.post(o.page+"/disable", nil)
	ctx := t.Context()
	_, invitation := o.Admin.People.Invite(ctx, o.leaver, "friend@example.com", auth.Admin)
	_, reset := o.Admin.People.ResetPassword(ctx, o.leaver, o.user("admin@example.com").ID)
	_, token := o.Admin.People.CreateToken(ctx, o.leaver, "late", auth.Admin)
	enabling := o.Admin.People.SetDisabled(ctx, o.leaver, o.leaver.UserID, false)
	for what, err := range map[string]error{"an invitation": invitation, "a reset": reset, "a token": token, "enabling": enabling} {
		if !errors.Is(err, auth.ErrForbidden) {
			t.Errorf("%s: %v", what, err)
		}
	}
}

func TestDisablingOffersToRevokeTokens(t *testing.T) {
	o := newOffice(t)
	o.invite(o.leaver, "friend@example.com")
	o.token(o.token(o.token(o.leaver, "reused"), "child"), "grandchild")
	o.post("/tokens/reused/revoke", nil)
	o.token(o.token(auth.CommandLine, "reused"), "unrelated")

	p := o.Browser(auth.Admin)
	p.Open(o.page)
	p.WaitText("friend@example.com")
	p.WaitText("child, grandchild.")
	p.Check("Also revoke their API tokens")
	p.CheckAccessibility()
	p.Screenshot("person-with-tokens")
	p.Click("Disable")
	p.WaitText("Their API tokens are revoked")
	o.requireTokens("reused", "unrelated")
}

func TestADemotedAdminsTokensCanBeRevokedTogether(t *testing.T) {
	o := newOffice(t)
	o.token(o.token(o.leaver, "parent"), "child")
	o.token(auth.CommandLine, "unrelated")
	o.post(o.page+"/role", url.Values{"role": {"operator"}})
	o.requireTokens("child", "parent", "unrelated")

	p := o.Browser(auth.Admin)
	p.Open("/tokens")
	p.WaitText("is no longer an admin, or is disabled: child, parent.")
	p.Screenshot("tokens-left-behind")
	p.Open(o.page)
	p.WaitText("still work: child, parent.")
	p.CheckAccessibility()
	p.Screenshot("person-demoted")
	p.Click("Revoke these tokens")
	p.WaitText("Their API tokens are revoked")
	o.requireTokens("unrelated")
}

func TestARefusedDisablingRevokesNothing(t *testing.T) {
	o := newOffice(t)
	o.post(o.page+"/disable", nil)
	boss := o.user("admin@example.com").Actor()
	o.token(boss, "ours")
	link := o.invite(boss, "colleague@example.com")
	if status := o.boss.Post("/people/1/disable", url.Values{"revoke_tokens": {"true"}}).Status; status != 422 {
		t.Errorf("disabling the only admin: status %d", status)
	}
	o.requireTokens("ours")
	o.requireLink("their invitation", link, true)
}
