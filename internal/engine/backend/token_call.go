package backend

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// DefaultTokenLifetime is how long a token is kept if its reply does not say.
const DefaultTokenLifetime = time.Hour

// The ways to send a client's id and secret.
const (
	CredentialsBasic = "basic"
	CredentialsBody  = "body"
	CredentialsNone  = "none"
	// credentialsEscaped is Basic as RFC 6749 has it, which few servers insist on.
	credentialsEscaped = "escaped"
)

// TokenCall describes the request that gets a service's token. With only URL, ClientID
// and ClientSecret it is OAuth2's client credentials grant.
type TokenCall struct {
	URL      string `json:"url"`
	ClientID string `json:"client_id,omitempty"`
	Scope    string `json:"scope,omitempty"`
	// Method is POST, or GET, which puts the fields in the query.
	Method string `json:"method,omitempty"`
	// Credentials is empty to try basic and then body.
	Credentials string `json:"credentials,omitempty"`
	// Encoding is form, json, or none for a request with no fields.
	Encoding string `json:"encoding,omitempty"`
	// Body, if given, replaces grant_type. Its values are templates.
	Body map[string]string `json:"body,omitempty"`
	// TokenField and ExpiresField are paths in the reply, such as data.token.
	TokenField   string        `json:"token_field,omitempty"`
	ExpiresField string        `json:"expires_field,omitempty"`
	Lifetime     menu.Duration `json:"lifetime,omitempty"`
	// SendAs is the header that carries the bare token, in place of Authorization with Bearer.
	SendAs string `json:"send_as,omitempty"`
	// BadStatus is a status that means a bad token, as 401 always does.
	BadStatus int `json:"bad_status,omitempty"`

	// These two are secret. A nil Headers, like an empty ClientSecret, means in a change that the stored one is kept.
	ClientSecret string            `json:"-" yaml:"client_secret"`
	Headers      map[string]string `json:"-" yaml:"headers"`
}

func (t *TokenCall) validate(faults *invalid.Fields) {
	switch address, err := url.Parse(t.URL); {
	case err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "":
		faults.Add("token.url", "write an address that starts with http:// or https://")
	case address.User != nil || slices.ContainsFunc(slices.Collect(maps.Keys(address.Query())), passwordName.MatchString):
		faults.Add("token.url", "the address is not kept secret; give the password as the client secret")
	}
	oneOf := func(field, value string, allowed ...string) {
		if value != "" && !slices.Contains(allowed, value) {
			faults.Add(field, "write one of %s", strings.Join(allowed, ", "))
		}
	}
	oneOf("token.method", strings.ToUpper(t.Method), http.MethodPost, http.MethodGet)
	oneOf("token.credentials", t.Credentials, CredentialsBasic, CredentialsBody, CredentialsNone)
	oneOf("token.encoding", t.Encoding, "form", "json", "none")
	if t.Encoding == "none" && (t.Credentials == CredentialsBody || len(t.Body) > 0 || t.Scope != "") {
		faults.Add("token.encoding", "none sends no fields, so leave out the body, the scope and credentials in the body")
	}
	if t.ClientID == "" && t.Credentials != CredentialsNone {
		faults.Add("token.client_id", "write the client's id, or set credentials to none")
	}
	if t.Lifetime < 0 {
		faults.Add("token.lifetime", "write a time such as 15m")
	}
	if t.BadStatus != 0 && (t.BadStatus < 400 || t.BadStatus > 599) {
		faults.Add("token.bad_status", "write a status from 400 to 599")
	}
	if t.SendAs != "" {
		checkHeaders(faults, "token.send_as", map[string]string{t.SendAs: ""})
	}
	checkHeaders(faults, "token.headers", t.Headers)
	checkText(faults, "token.url", t.URL)
	checkText(faults, "token.client_id", t.ClientID)
	checkText(faults, "token.client_secret", t.ClientSecret)
	checkText(faults, "token.scope", t.Scope)
	checkText(faults, "token.token_field", t.TokenField)
	checkText(faults, "token.expires_field", t.ExpiresField)
	for _, name := range slices.Sorted(maps.Keys(t.Body)) {
		checkText(faults, "token.body", name, t.Body[name])
		checkTokenField(faults, name, t.Body[name])
	}
}

var passwordName = regexp.MustCompile(`(?i)secret|pass|api_?key|refresh_token`)

func checkTokenField(faults *invalid.Fields, name, source string) {
	exprs := new(formula.Compiler).Template(source).Exprs()
	if len(exprs) == 0 && passwordName.MatchString(name) {
		faults.Add("token.body", `the fields are not kept secret; for %s write {{ client_secret }} or {{ secret("name") }}`, name)
	}
	for _, expr := range exprs {
		if expr.Err != nil {
			faults.Add("token.body", "%s: %v", name, expr.Err)
		}
		for _, variable := range expr.Needs {
			if !slices.Contains([]string{"client_id", "client_secret", "now"}, variable) {
				faults.Add("token.body", "%s: there is no %s here, only client_id, client_secret and now", name, variable)
			}
		}
	}
}

// carrier returns the header that takes a token to the service.
func (t *TokenCall) carrier(token string) (name, value string) {
	if t.SendAs != "" {
		return t.SendAs, token
	}
	return "Authorization", "Bearer " + strings.TrimPrefix(token, "Bearer ")
}

// ways lists how the credentials are sent, in the order to try.
func (t *TokenCall) ways() []string {
	if t.Credentials != "" {
		return []string{t.Credentials}
	}
	ways := []string{CredentialsBasic}
	if both := t.ClientID + t.ClientSecret; url.QueryEscape(both) != both {
		ways = append(ways, credentialsEscaped)
	}
	// A secret is not put in an address unless the operator says so.
	if !strings.EqualFold(t.Method, http.MethodGet) && t.Encoding != "none" {
		ways = append(ways, CredentialsBody)
	}
	return ways
}

// tokenScope is what the fields of a token call can read.
type tokenScope struct {
	service *Service
	now     time.Time
	missing string
}

func (s *tokenScope) Price(string) (formula.Price, bool) { return formula.Price{}, false }

func (s *tokenScope) Dialogue() formula.Dialogue { return nil }

func (s *tokenScope) Meter() *formula.Meter { return nil }

func (s *tokenScope) Lookup(name string) (any, bool) {
	switch name {
	case "client_id":
		return s.service.Token.ClientID, false
	case "client_secret":
		return s.service.Token.ClientSecret, true
	case "now":
		return formula.Now(s.now), false
	}
	name = strings.TrimPrefix(name, formula.SecretPrefix)
	value, stored := s.service.Secrets[name]
	if !stored {
		s.missing = name
	}
	return value, true
}

func (s *Service) tokenFields(way string) (map[string]string, error) {
	t := s.Token
	fields := map[string]string{}
	if len(t.Body) == 0 && t.Encoding != "none" {
		fields["grant_type"] = "client_credentials"
	}
	if t.Scope != "" {
		fields["scope"] = t.Scope
	}
	if way == CredentialsBody {
		fields["client_id"] = t.ClientID
		fields["client_secret"] = t.ClientSecret
	}
	scope := &tokenScope{service: s, now: time.Now().UTC()}
	for name, source := range t.Body {
		rendered, err := new(formula.Compiler).Template(source).Render(scope, nil)
		if scope.missing != "" {
			return nil, fmt.Errorf("the service has no secret %q", scope.missing)
		}
		if err != nil {
			return nil, err
		}
		fields[name] = rendered.Text
	}
	return fields, nil
}
