package api_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/store"
)

func TestAServicesSecretsAreKeptAndNeverSentBack(t *testing.T) {
	p := newProgram(site.New(t), auth.Admin)
	certificate := testenv.NewCertificate(t, nil, "client.example", time.Now().AddDate(1, 0, 0))
	body, err := json.Marshal(map[string]any{
		"url": "https://127.0.0.1:1", "secrets": map[string]string{"key": "hush"},
		"token": map[string]any{"url": "https://127.0.0.1:1/token", "client_id": "app", "client_secret": "hush", "lifetime": "15m"},
		"tls":   map[string]string{"certificate": certificate.PEM, "key": certificate.KeyPEM},
	})
	p.Must(err)
	answer := p.call("PUT", "/services/bank", string(body), 201, `"client_id":"app"`, `"lifetime":"15m"`)
	p.call("PUT", "/services/bank", answer, 200, answer)
	stored, err := p.Store.Config.Service(t.Context(), "bank")
	if err != nil || stored.Token.ClientSecret != "hush" || stored.Secrets["key"] != "hush" || stored.TLS.Key != certificate.KeyPEM {
		t.Errorf("putting the answer back lost a secret: %v", err)
	}

	p.call("PUT", "/services/bank", strings.Replace(answer, `"tls":{}`, `"tls":{"certificate":""}`, 1), 200)
	p.call("PUT", "/services/bank", `{"url": "https://127.0.0.1:1", "token": {"url": "token"}}`, 422, `"field":"token.url"`)
	entries, err := p.Store.People.SearchAudit(t.Context(), store.AuditFilter{Actor: "token admin"}, 0, 100)
	p.Must(err)
	logged, _ := json.Marshal(entries)
	if seen := answer + string(logged); len(entries) != 2 || entries[0].Kind != "service and client certificate" ||
		strings.Contains(seen, "hush") || strings.Contains(seen, "PRIVATE") {
		t.Errorf("the answer and the audit log are %s", seen)
	}
	p.call("GET", "/sessions?detail=the+call+to", "", 200)
}
