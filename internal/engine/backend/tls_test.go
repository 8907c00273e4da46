package backend_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu/dialog"
)

func TestTLSFailuresAreNamed(t *testing.T) {
	later := time.Now().AddDate(1, 0, 0)
	ca := testenv.NewCertificate(t, nil, "ca.example", later)
	good := testenv.NewCertificate(t, ca, "127.0.0.1", later)
	stranger := testenv.NewCertificate(t, nil, "other.example", later)
	trusting := backend.TLS{CA: ca.PEM}
	clients := x509.NewCertPool()
	clients.AddCert(ca.Leaf)
	for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
		for _, c := range []struct {
			server *testenv.Certificate
			asks   bool
			ours   backend.TLS
			want   string
		}{
			{good, false, trusting, "<nil>"},
			{good, true, backend.TLS{CA: ca.PEM, Certificate: good.PEM, Key: good.KeyPEM}, "<nil>"},
			{good, false, backend.TLS{}, "unknown authority"},
			{testenv.NewCertificate(t, ca, "127.0.0.1", time.Now().Add(-time.Hour)), false, trusting, "it expired on"},
			{testenv.NewCertificate(t, ca, "bank.example", later), false, trusting, "not for the host name 127.0.0.1"},
			{good, true, trusting, "wants a client certificate"},
			{good, true, backend.TLS{CA: ca.PEM, Certificate: stranger.PEM, Key: stranger.KeyPEM}, "does not accept the client certificate"},
			{nil, false, trusting, "does not speak https"},
		} {
			server := httptest.NewUnstartedServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
			server.Config.ErrorLog = log.New(io.Discard, "", 0)
			if c.server == nil {
				server.Start()
			} else {
				server.TLS = &tls.Config{Certificates: []tls.Certificate{c.server.Certificate}, ClientCAs: clients, MaxVersion: version}
				if c.asks {
					server.TLS.ClientAuth = tls.RequireAndVerifyClientCert
				}
				server.StartTLS()
			}
			client := clientOf(t, backend.Service{URL: "https://" + server.Listener.Addr().String(), TLS: c.ours})
			_, err := client.Call(t.Context(), &dialog.Call{Method: "POST", Changes: true})
			server.Close()
			// TLS 1.3 refuses a client after the request is written, so that may pass for a lost answer.
			certain := err != nil && (!c.asks || version == tls.VersionTLS12)
			if !strings.Contains(fmt.Sprint(err), c.want) || certain && !errors.Is(err, backend.ErrNotSent) {
				t.Errorf("%s: got %v, want %s", tls.VersionName(version), err, c.want)
			}
		}
	}
}

func TestBadAccessSettingsAreRefusedWithoutTheirSecrets(t *testing.T) {
	one := testenv.NewCertificate(t, nil, "one.example", time.Now())
	two := testenv.NewCertificate(t, nil, "two.example", time.Now())
	const address = "http://127.0.0.1:9000"
	for field, service := range map[string]backend.Service{
		"tls.ca":           {TLS: backend.TLS{CA: one.PEM + one.KeyPEM}},
		"tls.certificate":  {TLS: backend.TLS{Certificate: "/etc/hush.pem", Key: one.KeyPEM}},
		"tls.key":          {TLS: backend.TLS{Certificate: one.PEM, Key: two.KeyPEM}},
		"secrets":          {Secrets: map[string]string{"hush hush": "x"}},
		"token.url":        {Token: &backend.TokenCall{URL: address + "?client_secret=hush", ClientID: "a"}},
		"token.client_id":  {Token: &backend.TokenCall{URL: address}},
		"token.body":       {Token: &backend.TokenCall{URL: address, ClientID: "a", Body: map[string]string{"password": "hush"}}},
		"token.headers":    {Token: &backend.TokenCall{URL: address, ClientID: "a", Headers: map[string]string{"X": "hush\r\nY: 1"}}},
		"token.bad_status": {Token: &backend.TokenCall{URL: address, ClientID: "a", BadStatus: 200}},
	} {
		service.Name = "a"
		service.URL = address
		faults, _ := errors.AsType[invalid.Fields](service.Validate())
		if len(faults) != 1 || faults.For(field) == "" || strings.Contains(faults.Error(), "hush") {
			t.Errorf("%s: got %v", field, faults)
		}
	}
}
