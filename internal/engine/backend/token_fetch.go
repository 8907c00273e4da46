package backend

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/starhash/starhash/internal/menu/formula"
)

// fetchToken asks for a new token. It sends the credentials each way in turn while they are refused.
// It returns the ways with the one that worked in front.
func (c *Client) fetchToken(ctx context.Context, ways []string) (Token, []string, error) {
	var first error
	for i, way := range ways {
		began := time.Now()
		request, err := c.tokenRequest(ctx, way)
		if err != nil {
			return Token{}, ways, err
		}
		r, err := c.roundTrip(request)
		if err != nil {
			return Token{}, ways, err
		}
		if r.refusal() == nil {
			token, err := c.service.Token.read(r, began)
			return token, slices.Concat(ways[i:], ways[:i]), err
		}
		first = cmp.Or(first, tokenRefusal(r))
		if r.status != http.StatusBadRequest && r.status != http.StatusUnauthorized && r.status != http.StatusForbidden {
			break
		}
	}
	return Token{}, ways, first
}

// oauthErrors are the only words of a refusal that are repeated, since any others could hold a secret.
var oauthErrors = strings.Fields("invalid_request invalid_client invalid_grant unauthorized_client unsupported_grant_type invalid_scope")

func tokenRefusal(r reply) error {
	body, _ := r.value(nil)
	if code := formula.Text(fieldAt(body, "error")); slices.Contains(oauthErrors, code) {
		return fmt.Errorf("%w (%s)", r.refusal(), code)
	}
	return r.refusal()
}

func (c *Client) tokenRequest(ctx context.Context, way string) (*http.Request, error) {
	t := c.service.Token
	if t.ClientSecret == "" && way != CredentialsNone {
		return nil, errors.New("no client secret is stored")
	}
	fields, err := c.service.tokenFields(way)
	if err != nil {
		return nil, err
	}
	method := cmp.Or(strings.ToUpper(t.Method), http.MethodPost)
	address, _ := url.Parse(t.URL) // It has been validated.
	var body []byte
	var contentType string
	switch {
	case len(fields) == 0:
	case method == http.MethodGet:
		address.RawQuery = withFields(address.Query(), fields)
	case t.Encoding == "json":
		body, _ = json.Marshal(fields) // Strings never fail.
		contentType = "application/json"
	default:
		body = []byte(withFields(url.Values{}, fields))
		contentType = formType
	}
	request, err := http.NewRequestWithContext(ctx, method, address.String(), bytes.NewReader(body))
	if err != nil {
		return nil, errors.New("the token's address is not valid")
	}
	c.setTokenHeaders(request, way, contentType)
	return request, nil
}

func withFields(form url.Values, fields map[string]string) string {
	for name, value := range fields {
		form.Set(name, value)
	}
	return form.Encode()
}

func (c *Client) setTokenHeaders(request *http.Request, way, contentType string) {
	t := c.service.Token
	request.Header.Set("User-Agent", "Starhash")
	// The service's own headers are for its own host.
	if own, _ := url.Parse(c.service.URL); own.Scheme == request.URL.Scheme && strings.EqualFold(own.Host, request.URL.Host) {
		for name, value := range c.service.Headers {
			request.Header.Set(name, value)
		}
	}
	request.Header.Set("Accept", "application/json, */*;q=0.1")
	if contentType != "" {
		request.Header.Set("Content-Type", contentType)
	}
	switch way {
	case CredentialsBasic:
		request.SetBasicAuth(t.ClientID, t.ClientSecret)
	case credentialsEscaped:
		request.SetBasicAuth(url.QueryEscape(t.ClientID), url.QueryEscape(t.ClientSecret))
	}
	for name, value := range t.Headers {
		request.Header.Set(name, value)
	}
	settle(request)
}

// read takes the token out of the reply to a request that began at a time.
func (t *TokenCall) read(r reply, began time.Time) (Token, error) {
	body, err := r.value(nil)
	if err != nil {
		return Token{}, err
	}
	field := cmp.Or(t.TokenField, "access_token")
	found := fieldAt(body, field)
	_, isRecord := found.(map[string]any)
	value := formula.Text(found)
	if value == "" || isRecord || len(value) > MaxSecret || !httpguts.ValidHeaderFieldValue(value) {
		return Token{}, fmt.Errorf("the reply has no token in %s", field)
	}
	life := lifeOf(formula.Text(fieldAt(body, cmp.Or(t.ExpiresField, "expires_in"))), began)
	if life <= 0 {
		life = cmp.Or(time.Duration(t.Lifetime), DefaultTokenLifetime)
	}
	const mostEarly = 5 * time.Minute
	return Token{Value: value, Fetched: time.Now(), Due: began.Add(life - min(life/5, mostEarly)), Expires: began.Add(life)}, nil
}

// lifeOf reads a number of seconds, a Unix time or an RFC 3339 time. It gives 0 for anything else.
func lifeOf(text string, now time.Time) time.Duration {
	const longest, firstUnixTime = 30 * 24 * time.Hour, 1e9
	if expires, err := time.Parse(time.RFC3339, text); err == nil {
		return min(expires.Sub(now), longest)
	}
	seconds, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if seconds > firstUnixTime {
		seconds -= float64(now.Unix())
	}
	if err != nil || math.IsNaN(seconds) || seconds <= 0 {
		return 0
	}
	return time.Duration(min(seconds, longest.Seconds()) * float64(time.Second))
}

func fieldAt(value any, path string) any {
	for key := range strings.SplitSeq(path, ".") {
		fields, _ := value.(map[string]any)
		value = fields[key]
	}
	return value
}
