package aggregator_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/gateway"
)

func (c call) from(hops string) call {
	c.header = http.Header{"X-Forwarded-For": {hops}}
	return c
}

func TestWrongSecretsRunNothingAndCannotLockOutTheAggregator(t *testing.T) {
	s := newShop(t, "name: net", "name: off, disabled: true")
	for _, path := range []string{"net", "net/", "net/" + secret[1:], "net/" + secret + "x", "nobody/" + secret, "off/" + secret, "net//" + secret} {
		got := s.sendTo(s.url+"/ussd/"+path, talking(1, ""))
		equal(t, fmt.Sprint(got.status, " ", got.body), "404 no account that is enabled has this name and secret\n")
	}
	var got response
	for i := 0; i < 100 && got.status != http.StatusTooManyRequests; i++ {
		got = s.sendTo(s.url+"/ussd/net/"+secret+"x", talking(1, ""))
	}
	if got.status != http.StatusTooManyRequests || got.header.Get("Retry-After") == "" {
		t.Errorf("after many guesses: %+v", got)
	}
	link := s.Node.Links()["net"]
	equal(t, link.State, gateway.Waiting)
	equal(t, link.Connections[0].LastError, "a request came from 127.0.0.1 with a wrong secret")
	equal(t, s.Node.Engine.Stats().OpenSessions, 0)

	s.expect("net", talking(1, ""), "CON "+home)
	contains(t, s.logs.String(), "wrong secret")
	equal(t, strings.Contains(s.logs.String(), secret[1:]), false)
}

func TestOnlyAllowedAddressesMayCall(t *testing.T) {
	s := newShop(t, `name: net, allowed_addresses: "192.0.2.0/28, 2001:db8::7"`)
	for hops, want := range map[string]int{
		"": 403, "192.0.2.16": 403, "192.0.2.9": 200, "2001:db8::7": 200, "192.0.2.9, 10.0.0.1": 200,
		// Only our own proxies are believed.
		"192.0.2.9, 198.51.100.1": 403,
	} {
		if got := s.send("net", talking(1, "").from(hops)); got.status != want {
			t.Errorf("from %q: %+v", hops, got)
		}
	}
	contains(t, s.Node.Links()["net"].Connections[0].LastError, "not among the allowed addresses")
}

func TestASecretIsReplacedWithAnOverlapAndNoSessionEnds(t *testing.T) {
	s := newShop(t, "name: net")
	const second, third = "the-second-secret-0", "the-third-secret-00"
	save := func(spec setup.Account) {
		spec.Name, spec.Protocol, spec.HasPassword = "net", gateway.HTTP, spec.Password != ""
		s.Must(admin.Accounts.Save(t.Context(), s.Admin, auth.CommandLine, spec))
		s.Reload()
	}
	works := func(secret string) bool { return s.sendTo(s.url+"/ussd/net/"+secret, talking(9, "")).status == 200 }
	s.expect("net", talking(1, ""), "CON "+home)

	save(setup.Account{Account: gateway.Account{Password: second}, Overlap: time.Hour})
	save(setup.Account{Account: gateway.Account{Settings: map[string]string{"idle_timeout": "90s"}}})
	s.expect("net", talking(1, "1"), "CON Name?")
	equal(t, s.sendTo(s.url+"/ussd/net/"+second, talking(1, "1*Amina")).body, "END Hello\nAmina")
	save(setup.Account{EndOverlap: true})
	equal(t, fmt.Sprint(works(secret), works(second)), "false true")

	save(setup.Account{Account: gateway.Account{Password: third}, Overlap: 200 * time.Millisecond})
	testenv.Eventually(t, "the overlap ends", func() bool { return !works(second) })
	save(setup.Account{Account: gateway.Account{Password: secret}})
	equal(t, fmt.Sprint(works(secret), works(third)), "true false")

	// The secret does not follow the account to a gateway that we would send it to.
	s.Apply(`{format: 1, accounts: [{name: net, protocol: smpp, address: "127.0.0.1:1", login: app, disabled: true}]}`)
	stored, err := s.Store.Config.Account(t.Context(), "net")
	s.Must(err)
	equal(t, stored.Password, "")
}

func TestTheStateSaysWhatHasCome(t *testing.T) {
	s := newShop(t, "name: net")
	equal(t, s.send("net", get("")).status, 400)
	equal(t, s.send("net", call{method: "HEAD"}).status, 200)
	link := s.Node.Links()["net"]
	if link.State != gateway.Waiting || !link.State.Well() || !link.LastRequest.IsZero() || link.Problem != "" {
		t.Errorf("at first: %+v", link)
	}

	hubtel := conversations["hubtel"]
	const problem = "the request cannot be read: its body is JSON or XML, and the account expects a form. It fits the dialect hubtel"
	got := s.send("net", hubtel.calls[0])
	equal(t, fmt.Sprint(got.status, " ", got.body), "400 "+problem+"\n")
	link = s.Node.Links()["net"]
	equal(t, fmt.Sprint(link.State, ": ", link.Problem), "mismatched: "+problem)

	s.Apply("{format: 1, accounts: [{name: net, protocol: http, dialect: hubtel}]}")
	equal(t, s.Node.Links()["net"].State, gateway.Waiting)
	before := time.Now().Truncate(time.Microsecond)
	s.expect("net", hubtel.calls[0], hubtel.replies[0])
	if link = s.Node.Links()["net"]; link.State != gateway.Bound || link.LastRequest.Before(before) {
		t.Errorf("after a request: %+v", link)
	}
}

func TestRequestsAreBounded(t *testing.T) {
	s := newShop(t, "name: net", "name: xml, dialect: truroute", "name: json, dialect: hubtel")
	for _, c := range []struct {
		account string
		call    call
		want    string
	}{
		{"net", talking(1, strings.Repeat("1", 17<<10)), "413 the request cannot be read: its body is over 16 KB"},
		{"net", talking(1, strings.Repeat("1", 2001)), "400 the request cannot be read: its text is over 2000 bytes"},
		{"net", get("?text=" + strings.Repeat("1", 17<<10)), "414 the query is over 16 KB"},
		{"net", post(form, "phoneNumber=1&text=&sessionId="+strings.Repeat("a", 201)), "400 the request cannot be read: its session id or sequence is over"},
		{"net", post(form, "sessionId=1&text=&phoneNumber=%3Cb%3E"), "400 the request cannot be read: its phoneNumber is not a number"},
		{"json", postJSON(strings.Repeat(`{"a":`, 3000)), "400 the request cannot be read: its body is not a JSON object"},
		{"xml", postXML(`<!DOCTYPE u [<!ENTITY a "b">]><ussd><msg>&a;</msg></ussd>`), "400 the request cannot be read: the XML has a DOCTYPE"},
	} {
		got := s.send(c.account, c.call)
		contains(t, fmt.Sprint(got.status, " ", got.body), c.want)
	}

	// What no database can keep is marked, and the session is recorded.
	s.shows("net", talking(2, ""), "Welcome")
	s.shows("net", talking(2, "1"), "Name?")
	s.shows("net", talking(2, "1*a\x00b"), "Not valid")
	s.shows("net", talking(2, "1*a\x00b*Ren\xe9"), "END Hello\nRené")
	equal(t, s.outcomes(1), "[completed]")

	slow, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	s.Must(err)
	defer slow.Close()
	_, err = fmt.Fprintf(slow, "POST /ussd/net/%s HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nsessionId=", secret)
	s.Must(err)
	s.Must(slow.SetReadDeadline(time.Now().Add(time.Minute)))
	all, err := io.ReadAll(slow)
	s.Must(err)
	contains(t, string(all), "HTTP/1.1 408")
}
