package web_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/static"
)

// The tables say, apart from the product's code, who may do what. An admin may do everything.
const (
	stranger = "stranger"
	anyRole  = "marketer operator finance"
	anyone   = stranger + " " + anyRole
)

var holders = map[auth.Permission]string{
	auth.Public: anyone, auth.SignedIn: anyRole,
	auth.ViewMenus: "marketer operator", auth.EditMenus: "marketer", auth.UsePhone: "marketer operator",
	auth.ViewNetwork: "operator", auth.ManageNetwork: "operator",
	auth.ViewSessions: anyRole, auth.SeeNumbers: "operator finance",
	auth.ViewCharges: "finance", auth.ManageCharges: "finance",
	auth.Administer: "",
}

// areas gives the most that the routes under a first path segment may allow, on
// pages and in the API alike. A route that needs no particular role must be in one.
var areas = map[string]struct{ read, change string }{
	"healthz": {anyone, ""}, "readyz": {anyone, ""}, "metrics": {anyone, ""}, "openapi.json": {anyone, ""},
	"sign-in": {anyone, anyone}, "sign-out": {"", anyone}, "setup": {anyone, anyone}, "password": {anyone, anyone},
	"": {anyRole, ""}, "profile": {anyRole, anyRole},
	"people": {}, "tokens": {}, "audit": {}, "settings": {},
	"accounts": {"operator", "operator"}, "codes": {"operator", "operator"}, "services": {"operator", "operator"},
	"overview": {"operator", ""}, "trace": {"operator", "operator"},
	"menus": {"marketer operator", "marketer"}, "phone": {"marketer operator", "marketer operator"},
	"tables": {"marketer operator", "marketer"},
	"rules":  {"finance", "finance"}, "charges": {"finance", "finance"},
	"sessions": {anyRole, "operator"},
}

func TestEveryRouteForEveryRole(t *testing.T) {
	s := site.New(t)
	declared := map[string]auth.Permission{}
	for _, section := range s.App.Sections {
		for _, route := range section.Routes {
			if _, twice := declared[route.Method+" "+route.Pattern]; twice {
				t.Errorf("%s %s is declared twice", route.Method, route.Pattern)
			}
			declared[route.Method+" "+route.Pattern] = route.Need
		}
	}
	visitors := []*visitor{{name: stranger, client: s.Client("")}}
	for _, role := range auth.Roles {
		token, err := s.Admin.People.CreateToken(t.Context(), auth.CommandLine, string(role), role)
		s.Must(err)
		visitors = append(visitors, &visitor{string(role), s.Client(role), token})
	}
	nobody := s.Client("")

	s.Must(chi.Walk(s.Router, func(method, pattern string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		route := method + " " + pattern
		if route == "GET "+static.Pattern {
			return nil
		}
		allowed, known := holders[declared[route]]
		if !known {
			t.Errorf("%s declares no permission that this test knows", route)
			return nil
		}
		checkArea(t, method, pattern, declared[route])
		path := regexp.MustCompile(`\{[^/]*\}|\*$`).ReplaceAllString(pattern, "0")
		for _, v := range visitors {
			// Pages take only the cookie, and the API only the token.
			right := v.client.Do(method, path, "")
			wrong := nobody.Do(method, path, "", "Authorization", "Bearer "+v.token)
			if strings.HasPrefix(path, page.APIPrefix) {
				right, wrong = wrong, right
			}
			if path == "/sign-out" {
				if v.name != stranger {
					v.client = s.Client(auth.Role(v.name))
				}
				continue
			}
			if got, want := outcome(right), expected(v.name, allowed); got != want {
				t.Errorf("%s as %s: %s, want %s", route, v.name, got, want)
			}
			if got, want := outcome(wrong), expected(stranger, allowed); got != want {
				t.Errorf("%s with the wrong kind of credential of %s: %s, want %s", route, v.name, got, want)
			}
		}
		return nil
	}))
}

type visitor struct {
	name   string
	client *site.Client
	token  string
}

func checkArea(t *testing.T, method, pattern string, need auth.Permission) {
	area, listed := areas[strings.Split(strings.TrimPrefix(pattern, "/api/v1"), "/")[1]]
	if !listed {
		if need == auth.Public || need == auth.SignedIn {
			t.Errorf("%s %s needs no particular role, and is in no area that allows that", method, pattern)
		}
		return
	}
	most := area.change
	if method == http.MethodGet {
		most = area.read
	}
	for who := range strings.FieldsSeq(holders[need]) {
		if !strings.Contains(most, who) {
			t.Errorf("%s %s is open to %s, which its area is not", method, pattern, who)
		}
	}
}

func expected(who, allowed string) string {
	switch {
	case who == "admin" || strings.Contains(allowed, who):
		return "let in"
	case who == stranger:
		return "asked to sign in"
	}
	return "forbidden"
}

func outcome(answer site.Response) string {
	switch {
	case answer.Status == http.StatusUnauthorized || strings.HasPrefix(answer.Header.Get("Location"), "/sign-in"):
		return "asked to sign in"
	case answer.Status == http.StatusForbidden:
		return "forbidden"
	case answer.Status >= 500 || answer.Status == http.StatusMethodNotAllowed:
		return http.StatusText(answer.Status)
	}
	return "let in"
}
