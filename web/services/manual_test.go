package services_test

import (
	"crypto/md5"
	"encoding/base64"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
)

// standIns plays the providers of docs/services.md, and refuses what they would.
func standIns(t *testing.T) *httptest.Server {
	mux := http.NewServeMux()
	answer := func(pattern string, accepts func(r *http.Request, body string) bool, reply string) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			switch {
			case !accepts(r, string(body)):
				t.Errorf("%s refuses %v %s", pattern, r.Header, body)
				w.WriteHeader(http.StatusForbidden)
			case strings.Contains(string(body), "tel:254700000009"):
				_, _ = io.WriteString(w, envelope(`<s:Fault><faultstring xml:lang="en">Barred</faultstring></s:Fault>`))
			case strings.Contains(string(body), "254700000009"):
				http.Error(w, `{"errorMessage": "Daily limit reached"}`, http.StatusBadRequest)
			default:
				_, _ = io.WriteString(w, reply)
			}
		})
	}
	basic := func(r *http.Request) string {
		user, password, _ := r.BasicAuth()
		return user + " " + password
	}
	bearer := func(token string) func(*http.Request, string) bool {
		return func(r *http.Request, _ string) bool { return r.Header.Get("Authorization") == "Bearer "+token }
	}
	answer("GET /oauth/v1/generate", func(r *http.Request, _ string) bool {
		return basic(r) == "MPESA_KEY hush-MPESA_SECRET" && r.URL.RawQuery == "grant_type=client_credentials"
	}, `{"access_token": "hush-mpesa", "expires_in": "3599"}`)
	answer("POST /mpesa/stkpush/v1/processrequest", func(r *http.Request, body string) bool {
		var sent struct{ Timestamp, Password string }
		return json.Unmarshal([]byte(body), &sent) == nil && bearer("hush-mpesa")(r, body) && len(sent.Timestamp) == 14 &&
			sent.Password == base64.StdEncoding.EncodeToString([]byte("174379hush-MPESA_PASSKEY"+sent.Timestamp))
	}, `{"CheckoutRequestID": "ws_1", "echo": "hush-mpesa hush-MPESA_PASSKEY"}`)
	answer("POST /collection/token/", func(r *http.Request, body string) bool {
		return basic(r) == "MOMO_USER hush-MOMO_KEY" && body == "" && r.Header.Get("Ocp-Apim-Subscription-Key") == "hush-MOMO_SUBSCRIPTION"
	}, `{"access_token": "hush-momo", "expires_in": 3600}`)
	answer("GET /momo", bearer("hush-momo"), "")
	answer("POST /auth/oauth2/token", func(_ *http.Request, body string) bool {
		return body == `{"client_id":"AIRTEL_ID","client_secret":"hush-AIRTEL_SECRET","grant_type":"client_credentials"}`
	}, `{"access_token": "hush-airtel", "expires_in": "180"}`)
	answer("GET /airtel", bearer("hush-airtel"), "")
	answer("POST /AccountManagement", func(r *http.Request, body string) bool {
		var sent struct {
			XMLName  xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
			Password string   `xml:"Header>RequestSOAPHeader>spPassword"`
			Time     string   `xml:"Header>RequestSOAPHeader>timeStamp"`
		}
		return xml.Unmarshal([]byte(body), &sent) == nil && r.Header.Get("SOAPAction") == `"getBalance"` &&
			sent.Password == fmt.Sprintf("%x", md5.Sum([]byte("000201hush-PARLAY_PASSWORD"+sent.Time)))
	}, envelope(`<b:BalanceResponse xmlns:b="urn:b"><b:amount currency="KES">10.50</b:amount></b:BalanceResponse>`))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server
}

func envelope(body string) string {
	return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` + body + `</s:Body></s:Envelope>`
}

// manualSetup makes a setup file of the manual's examples, with every provider at one address.
func manualSetup(t *testing.T, address string) string {
	manual, err := os.ReadFile("../../docs/services.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range strings.Fields("MPESA_KEY MOMO_USER AIRTEL_ID") {
		t.Setenv(name, name)
	}
	for _, name := range strings.Fields("MPESA_SECRET MPESA_PASSKEY MOMO_KEY MOMO_SUBSCRIPTION AIRTEL_SECRET PARLAY_PASSWORD") {
		t.Setenv(name, "hush-"+name)
	}
	blocks := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	steps := blocks[2][1] + blocks[3][1] + `
ask: {type: choice, text: Pick, options: [{label: Pay, next: prompt}, {label: Balance, next: balance}, {label: Others, next: momo}]}
prompted: {type: end, text: "{{ prompt.CheckoutRequestID }} {{ prompt.echo }}"}
refused: {type: end, text: "{{ refusal.errorMessage }}"}
shown: {type: end, text: "{{ reply.Body.BalanceResponse.amount }}"}
faulted: {type: choice, text: "{{ fault.Body?.Fault?.faultstring }}", options: [{label: Go on, next: done}]}
momo: {type: call, service: momo, path: /momo, next: airtel}
airtel: {type: call, service: airtel, path: /airtel, next: done}
done: {type: end, text: Done}`
	return "format: 1\n" + regexp.MustCompile(`https://\w+\.example`).ReplaceAllString(blocks[1][1], address) + `
codes: [{code: "*1#", routes: [{menu: wallets}]}]
menus:
  - format: 1
    name: wallets
    start: ask
    steps:
      ` + strings.ReplaceAll(steps, "\n", "\n      ")
}

func TestTheManualsExamples(t *testing.T) {
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	s.Apply(manualSetup(t, standIns(t).URL))

	// What an export leaves out survives applying it.
	exported, err := s.Admin.ExportSetup(t.Context(), auth.CommandLine)
	s.Must(err)
	s.Apply(string(exported))

	s.Dial(g, "254700000001", "*1#").Type("1").Ends("ws_1 **** ****")
	s.Dial(g, "254700000002", "*1#").Type("2").Ends("10.50")
	s.Dial(g, "254700000003", "*1#").Type("3").Ends("Done")
	s.Dial(g, "254700000009", "*1#").Type("2").Shows("Barred").Type("1").Ends("Done")
	s.Dial(g, "254700000009", "*1#").Type("1").Ends("Daily limit reached")

	records := s.Sessions(5)
	const detail = "the call to mpesa failed: the service answered 400 Bad Request"
	if records[4].Detail != detail || records[3].Detail != "" {
		t.Errorf("the details are %q and %q", records[4].Detail, records[3].Detail)
	}
	client := s.Client(auth.Admin)
	for _, path := range []string{"/sessions", "/sessions/export.csv"} {
		for _, reader := range []*site.Client{client, s.Client(auth.Marketer)} {
			found := reader.Get(path + "?detail=CALL+to+mpesa").Body
			if !strings.Contains(found, records[4].ID.String()) || strings.Contains(found, records[0].ID.String()) {
				t.Errorf("%s finds %s", path, found)
			}
		}
	}

	var stored string
	s.Must(s.SQL().QueryRow(t.Context(), "SELECT string_agg(s::text, '') FROM services s").Scan(&stored))
	seen := fmt.Sprint(string(exported), records, stored, client.Get("/audit").Body, client.Get("/services/mpesa").Body, client.Get("/services/momo").Body)
	if at := strings.Index(seen, "hush"); at >= 0 || !strings.Contains(string(exported), "bad_status: 404") {
		t.Errorf("a secret shows at %d, or a setting is lost: %s", at, seen)
	}
}

func TestAnApplicationIsToldThatItsSessionEnded(t *testing.T) {
	events := make(chan string, 3)
	application := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/events" {
			events <- strings.Join([]string{r.FormValue("phoneNumber"), r.FormValue("status"), r.FormValue("hopsCount"), r.FormValue("input")}, " ")
		}
		_, _ = io.WriteString(w, map[string]string{"": "CON Name?", "Jo": "END Bye"}[r.FormValue("text")])
	}))
	t.Cleanup(application.Close)
	s := site.New(t)
	g := s.Gateway("north", simulator.Config{Protocol: gateway.SMPP})
	s.Apply(`{format: 1, services: [{name: old, url: "` + application.URL + `"}], codes: [{code: "*1#", routes: [{menu: m}]}],
  menus: [{format: 1, name: m, start: a, steps: {a: {type: forward, service: old, on_end: /events}}}]}`)
	expect := func(want string) {
		t.Helper()
		testenv.Eventually(t, "the application is told", func() bool { return len(events) > 0 })
		if got := <-events; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	s.Dial(g, "254700000001", "*1#").Type("Jo").Ends("Bye")
	expect("+254700000001 Success 2 Jo")
	s.Dial(g, "254700000002", "*1#").Shows("Name?").Handset.HangUp()
	expect("+254700000002 Incomplete 1 ")
	s.Dial(g, "254700000003", "*1#").Type("x").Ends("Sorry")
	expect("+254700000003 Failed 2 x")
}
