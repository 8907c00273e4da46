package services_test

import (
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// newBank wants a client certificate and a token. It counts the tokens that it gives.
func newBank(t *testing.T, certificate *testenv.Certificate) (*httptest.Server, *atomic.Int32) {
	tokens := new(atomic.Int32)
	bank := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, password, _ := r.BasicAuth()
		switch {
		case r.URL.Path == "/token" && password == "hush-secret":
			tokens.Add(1)
			_, _ = io.WriteString(w, `{"data": {"jwt": "hush-token"}}`)
		case r.Header.Get("Authorization") != "Bearer hush-token":
			w.WriteHeader(http.StatusUnauthorized)
		case r.URL.Path == "/accounts/0":
			http.Error(w, `{"message": "No such account"}`, http.StatusBadRequest)
		default:
			_, _ = fmt.Fprintf(w, `{"balance": 10.50, "of": %q, "key": %q}`, r.URL.Path, r.Header.Get("X-Key"))
		}
	}))
	bank.TLS = &tls.Config{Certificates: []tls.Certificate{certificate.Certificate}, ClientAuth: tls.RequireAnyClientCert}
	bank.StartTLS()
	t.Cleanup(bank.Close)
	return bank, tokens
}

func TestAnOperatorAddsABankAndAMarketerTriesIt(t *testing.T) {
	certificate := testenv.NewCertificate(t, nil, "127.0.0.1", time.Now().AddDate(1, 0, 0))
	bank, tokens := newBank(t, certificate)
	s := site.New(t)
	p := s.Browser(auth.Operator)
	p.Open("/services/_new")
	p.Fill("Name", "bank")
	p.Fill("Address", bank.URL)
	p.Fill("Token URL", bank.URL+"/token")
	p.Fill("Client id", "app")
	p.Fill("Client secret", "hush-secret")
	p.Click("Advanced")
	p.Fill("Named secrets", "key: hush-named")
	p.Fill("Field with the token", "data.jwt")
	p.Fill("Private CA", certificate.PEM)
	p.Fill("Client certificate", certificate.PEM)
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	p.WaitText("private key itself")
	p.Fill("Private key", certificate.KeyPEM)
	p.Click("Save")
	p.WaitText("Secrets: key. Client certificate: CN=127.0.0.1")
	p.Click("Test")
	p.WaitText("answered 200")
	p.CheckAccessibility()
	p.Screenshot("service-bank")
	p.Fill("Token URL", bank.URL+"/elsewhere")
	p.Click("Test")
	p.WaitText("only to the stored address")

	s.Apply(`{format: 1, menus: [{format: 1, name: m, start: a, steps: {
  a: {type: call, service: bank, path: "/accounts/{{ msisdn }}", headers: {X-Key: '{{ secret("key") }}'}, next: b},
  b: {type: end, text: Bye}}}]}`)
	p = s.Browser(auth.Marketer)
	p.Open("/menus/m")
	p.Click("Try this call")
	p.Fill("msisdn", "0")
	p.Click("Send the request")
	p.WaitText("No such account")
	p.Screenshot("builder-try-refused")
	p.Fill("msisdn", "7")
	p.Click("Send the request")
	p.WaitText("The reply is now the example")
	p.WaitText("Draft, saved")
	p.Screenshot("builder-tried")
	p.Within("#outline").Click("Bye")
	p.Click("Insert a price or value")
	p.Click("reply.balance")
	p.Within("#screen").WaitText("10.50")

	draft, err := s.Admin.Menus.Draft(t.Context(), auth.CommandLine, "m")
	s.Must(err)
	written, _ := json.Marshal(draft.Document)
	if !strings.Contains(string(written), `"sample":{"balance":10.50,"key":"****","of":"/accounts/7"}`) || tokens.Load() != 1 {
		t.Errorf("after %d tokens the draft is %s", tokens.Load(), written)
	}
	if log := s.Client(auth.Admin).Get("/audit").Body; !strings.Contains(log, "tried") || strings.Contains(log, "hush") {
		t.Errorf("the audit log is %s", log)
	}
}

func TestOnlyAnAuthorsHarmlessGetIsTried(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was requested", r.URL) }))
	t.Cleanup(server.Close)
	s := site.New(t)
	s.Apply(`{format: 1, services: [{name: s, url: "` + server.URL + `"}]}`)
	try := func(role auth.Role, keys string) int {
		return s.Client(role).Do(http.MethodPost, "/menus/m/try", `{"step": "a", "values": {}, "document": {"format": 1, "name": "m", "start": "a",
			"steps": {"a": {"type": "call", "service": "s", `+keys+`}}}}`, "Accept", "application/json").Status
	}
	for _, keys := range []string{
		`"method": "DELETE", "changes": false`, `"body": {"a": 1}`, `"changes": true`, `"path": "/../a"`,
		`"headers": {"X-HTTP-Method-Override": "DELETE"}`, `"headers": {"Host": "a.example"}`,
	} {
		if status := try(auth.Marketer, keys); status != http.StatusUnprocessableEntity {
			t.Errorf("%s gives %d", keys, status)
		}
	}
	if status := try(auth.Finance, `"path": "/a"`); status != http.StatusForbidden {
		t.Errorf("finance gets %d", status)
	}
}

func TestTheOperatorSeesThatAServiceIsDown(t *testing.T) {
	gone := httptest.NewServer(http.NotFoundHandler())
	gone.Close()
	s := site.New(t)
	s.Apply(`{format: 1, services: [{name: crm, url: "` + gone.URL + `"}]}`)
	for range backend.FailuresInARow {
		if _, err := s.Node.Config().Services["crm"].Call(t.Context(), &dialog.Call{Method: http.MethodGet}); !errors.Is(err, backend.ErrNotSent) {
			t.Fatalf("a refused connection gave %v", err)
		}
	}
	operator := s.Client(auth.Operator)
	for path, want := range map[string]string{"/overview": "The service crm is down", "/services": "Down", "/services/crm": "the connection was refused"} {
		if !strings.Contains(operator.Get(path).Body, want) {
			t.Errorf("%s does not say %q", path, want)
		}
	}
}
