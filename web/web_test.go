package web_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestTheSideBarShowsWhatTheRoleMayUse(t *testing.T) {
	s := site.New(t)
	finance := s.Client(auth.Finance)
	home := finance.Get(finance.Get("/").Header.Get("Location"))
	if !strings.Contains(home.Body, `href="/charges"`) || strings.Contains(home.Body, `href="/accounts"`) {
		t.Errorf("finance's side bar: %s", home.Body)
	}
	if got := finance.Get("/accounts").Status; got != http.StatusForbidden {
		t.Errorf("finance at /accounts: %d", got)
	}
	if got := s.Client("").Get("/charges?page=2").Header.Get("Location"); got != "/sign-in?next=%2Fcharges%3Fpage%3D2" {
		t.Errorf("a stranger is sent to %q", got)
	}
}

func TestAnotherSiteCannotPost(t *testing.T) {
	marketer := site.New(t).Client(auth.Marketer)
	if got := marketer.Do(http.MethodPost, "/sign-out", "", "Sec-Fetch-Site", "cross-site").Status; got != http.StatusForbidden {
		t.Errorf("status %d", got)
	}
}

func TestALargeFormIsRefused(t *testing.T) {
	answer := site.New(t).Client("").Post("/sign-in", url.Values{"email": {strings.Repeat("x", 1<<20)}})
	if answer.Status != http.StatusRequestEntityTooLarge || !strings.Contains(answer.Body, "At most 1 MB") {
		t.Errorf("status %d", answer.Status)
	}
}
