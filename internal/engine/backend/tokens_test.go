package backend_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// wallet gives tokens that each cancel the last.
type wallet struct {
	*httptest.Server
	// expiry is JSON that follows the token, and refusal is the status for a bad one.
	expiry  string
	refusal int
	// serial is the number of the good token.
	serial, fetches, requests atomic.Int32
	closed                    atomic.Bool
}

func newWallet(t *testing.T, expiry string, refusal int) *wallet {
	w := &wallet{expiry: expiry, refusal: refusal}
	w.Server = httptest.NewServer(w)
	t.Cleanup(w.Close)
	return w
}

func (w *wallet) ServeHTTP(out http.ResponseWriter, r *http.Request) {
	switch {
	case r.URL.Path != "/token":
		w.requests.Add(1)
		if r.Header.Get("Authorization") != fmt.Sprint("Bearer token-no-", w.serial.Load()) || r.URL.Path == "/never" {
			out.WriteHeader(w.refusal)
		}
		_, _ = io.WriteString(out, r.Header.Get("Authorization"))
	case w.closed.Load() || r.PostFormValue("client_secret") != "hush-hush" || r.PostFormValue("grant_type") != "client_credentials":
		http.Error(out, `{"error": "invalid_client", "error_description": "hush-hush"}`, http.StatusUnauthorized)
	default:
		w.fetches.Add(1)
		_, _ = fmt.Fprintf(out, `{"access_token": "token-no-%d"%s}`, w.serial.Add(1), w.expiry)
	}
}

func (w *wallet) client(t *testing.T) *backend.Client {
	return clientOf(t, backend.Service{URL: w.URL, Token: &backend.TokenCall{
		URL: w.URL + "/token", ClientID: "app", ClientSecret: "hush-hush", BadStatus: http.StatusNotFound,
	}})
}

func send(t *testing.T, client *backend.Client, method, path string) error {
	_, err := client.Call(t.Context(), &dialog.Call{Method: method, Path: path, PublicPath: path, Changes: method != "GET"})
	return err
}

func sendTogether(t *testing.T, clients ...*backend.Client) {
	var calls sync.WaitGroup
	for i := range 60 {
		calls.Go(func() {
			if err := send(t, clients[i%len(clients)], "POST", "/pay"); err != nil {
				t.Error(err)
			}
		})
	}
	calls.Wait()
}

func TestManyCallsWaitForOneToken(t *testing.T) {
	for _, expiry := range []string{`, "expires_in": 3599`, `, "expires_in": "3599"`, `, "expires_in": null`, ""} {
		w := newWallet(t, expiry, http.StatusUnauthorized)
		client := w.client(t)
		sendTogether(t, client)
		w.serial.Add(1)
		sendTogether(t, client)
		input, _ := client.Call(t.Context(), &dialog.Call{Method: "GET", WantsReply: true})
		if w.fetches.Load() != 2 || input.Reply != "Bearer ****" {
			t.Errorf("%s: %d fetches, and the reply %v", expiry, w.fetches.Load(), input.Reply)
		}
	}
}

func TestATokenIsRenewedBeforeItIsRefused(t *testing.T) {
	t.Parallel()
	w := newWallet(t, `, "expires_in": "1"`, http.StatusUnauthorized)
	client := w.client(t)
	var calls int32
	testenv.Eventually(t, "a second token is fetched", func() bool {
		calls++
		return send(t, client, "POST", "/pay") == nil && w.fetches.Load() == 2
	})
	if w.requests.Load() != calls {
		t.Errorf("%d calls made %d requests", calls, w.requests.Load())
	}
}

func TestWhatIsSentAgainAfterABadToken(t *testing.T) {
	for _, c := range []struct {
		refusal      int
		method, path string
		requests     int32
		succeeds     bool
	}{
		{401, "POST", "/pay", 2, true},
		{401, "POST", "/never", 2, false},
		{404, "GET", "/balance", 2, true},
		{404, "POST", "/pay", 1, false},
	} {
		w := newWallet(t, "", c.refusal)
		client := w.client(t)
		_ = send(t, client, "GET", "/")
		w.serial.Add(1)
		w.requests.Store(0)
		if err := send(t, client, c.method, c.path); (err == nil) != c.succeeds || w.requests.Load() != c.requests {
			t.Errorf("%+v: %d requests, and %v", c, w.requests.Load(), err)
		}
		if err := send(t, client, "POST", "/pay"); err != nil {
			t.Errorf("%+v: the next call gave %v", c, err)
		}
	}
}

func TestWithoutATokenNothingIsSent(t *testing.T) {
	w := newWallet(t, "", http.StatusUnauthorized)
	w.closed.Store(true)
	err := send(t, w.client(t), "POST", "/pay")
	const want = "POST /pay: no token could be had: the service answered 401 Unauthorized (invalid_client)"
	if fmt.Sprint(err) != want || !errors.Is(err, backend.ErrNotSent) || w.requests.Load() != 0 {
		t.Errorf("got %v after %d requests", err, w.requests.Load())
	}
}

func TestNodesShareATokenAndOutliveTheDatabase(t *testing.T) {
	w := newWallet(t, "", http.StatusUnauthorized)
	r := rig.Open(t)
	r.Apply(`{format: 1, services: [{name: shop, url: "` + w.URL + `"}]}`)
	one, two := w.client(t), w.client(t)
	one.ShareTokens(r.Store.Live)
	two.ShareTokens(r.Store.Live)
	sendTogether(t, one, two)
	w.serial.Add(1)
	sendTogether(t, one, two)
	var sealed []byte
	r.Must(r.SQL().QueryRow(t.Context(), "SELECT sealed_token FROM service_tokens").Scan(&sealed))
	if w.fetches.Load() != 2 || len(sealed) == 0 || bytes.Contains(sealed, []byte("token-no")) {
		t.Errorf("%d fetches, and stored %q", w.fetches.Load(), sealed)
	}
	r.Store.Close()
	w.serial.Add(1)
	sendTogether(t, one)
}

func TestAServiceThatRefusesEveryTokenIsNotFlooded(t *testing.T) {
	w := newWallet(t, "", http.StatusUnauthorized)
	client := w.client(t)
	began := time.Now()
	for range 100 {
		_ = send(t, client, "GET", "/never")
	}
	if most := 11 + 2*time.Since(began).Seconds(); float64(w.fetches.Load()) > most {
		t.Errorf("%d tokens were fetched", w.fetches.Load())
	}
}

func TestAReshapedTokenCall(t *testing.T) {
	issuer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if string(body) != `{"password":"hush","user":"app"}` || r.Header.Get("X-Login") != "1" || r.Header.Get("X-Key") != "" {
			t.Errorf("the token call has %v %s", r.Header, body)
		}
		_, _ = io.WriteString(w, `{"data": {"jwt": "abc", "until": "2999-01-01T00:00:00Z"}}`)
	}))
	t.Cleanup(issuer.Close)
	client := serve(t, backend.Service{
		Headers: map[string]string{"X-Key": "not for the issuer"}, Secrets: map[string]string{"password": "hush"},
		Token: &backend.TokenCall{
			URL: issuer.URL, ClientID: "app", Credentials: backend.CredentialsNone, Encoding: "json",
			Body:    map[string]string{"user": "{{ client_id }}", "password": `{{ secret("password") }}`},
			Headers: map[string]string{"X-Login": "1"}, TokenField: "data.jwt", ExpiresField: "data.until", SendAs: "X-Token",
		},
	}, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Token") != "abc" {
			w.WriteHeader(http.StatusForbidden)
		}
	})
	if err := send(t, client, "GET", "/"); err != nil {
		t.Error(err)
	}
}
