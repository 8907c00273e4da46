package node_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/dev/testenv"
)

const (
	calledPath = "/ussd/net/a-secret-of-twenty-two"
	lostScreen = "END Sorry, your session has ended"
)

func newCalledFleet(t *testing.T) *fleet {
	t.Parallel()
	f := newFleet(t)
	f.Apply("{format: 1, accounts: [{name: net, protocol: http, password: a-secret-of-twenty-two, reply_timeout: 1m}]}")
	return f
}

// caller is a session of Africa's Talking.
type caller struct {
	fleet        *fleet
	number, text string
}

func (f *fleet) caller() *caller { return &caller{fleet: f, number: f.number()} }

// send makes the latest request, or makes it again.
func (c *caller) send(base string) string {
	form := url.Values{"sessionId": {"s" + c.number}, "serviceCode": {"*123#"}, "phoneNumber": {"+" + c.number}, "text": {c.text}}
	response, err := http.PostForm(base+calledPath, form)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return string(body)
}

func (c *caller) types(answer string) *caller {
	c.text = strings.TrimPrefix(c.text+"*"+answer, "*")
	return c
}

// gets sends the request to all the nodes at once.
func (c *caller) gets(want string, nodes ...*server) *caller {
	c.fleet.T.Helper()
	screens := make([]string, len(nodes))
	var all sync.WaitGroup
	for i, node := range nodes {
		all.Go(func() { screens[i] = c.send(node.url) })
	}
	all.Wait()
	for _, screen := range screens {
		if !strings.HasPrefix(screen, want) {
			c.fleet.T.Fatalf("%q got %q, want %q", c.text, screens, want)
		}
	}
	return c
}

func TestAnyNodeAnswersAnyRequest(t *testing.T) {
	for _, mode := range []string{"PostgreSQL alone", "with Redis"} {
		t.Run(mode, func(t *testing.T) {
			f := newCalledFleet(t)
			flags := []string{"--drain", "5m"}
			if mode == "with Redis" {
				flags = append(flags, "--redis-url", testenv.StartRedis(t).URL)
			}
			a, b := f.serve("a", flags...), f.serve("b", flags...)

			f.caller().gets("CON Welcome", b).types("3").gets("CON PIN", a).types("43*21").gets("CON Sure", b).types("1").gets("END Got 43*21", a)
			// Every request of these is repeated to both nodes at once.
			for range 5 {
				f.caller().gets("CON Welcome", a, b, b).types("1").gets("CON Pay", b, a).types("1").gets("CON Bought", a, b, b, a).
					types("2").gets("END Goodbye", b, a).gets("END Goodbye", b)
			}
			f.caller().gets("CON Welcome", b).types("1").gets("CON Pay", b).types("1").gets("CON Bought", b).types("2").gets("END Goodbye", b)
			f.caller().types("1").types("1").gets(lostScreen, a, b)
			f.awaitCount(7, "sessions WHERE outcome = 'completed'")
			f.awaitCount(6, "charges WHERE delivery = 'delivered'")

			// A node that stops finishes its sessions, whichever node is asked, and another takes new dials at once.
			open := f.caller().gets("CON Welcome", b).types("2").gets("CON Turn 0.", a)
			a.Signal(syscall.SIGTERM)
			a.WaitFor("waiting for open sessions")
			fresh := f.caller().gets("CON Welcome", a, b)
			open.types("1").gets("CON Turn 1.", b).types("1").gets("CON Turn 2.", a, b).types("2").gets("END Goodbye", b)
			if result := a.Wait(); result.Code != 0 {
				t.Fatalf("it stopped with %+v", result)
			}
			fresh.types("1").gets("CON Pay", b)

			// One that is killed loses its sessions, and their answers charge nobody.
			c := f.serve("c", flags...)
			fresh.gets("CON Pay", c)
			b.kill()
			fresh.types("1").gets("END Sorry", c).gets(lostScreen, c)
			f.caller().gets("CON Welcome", c).types("5").gets("END Goodbye", c)
			f.awaitCount(6, "charges")
			for _, node := range []*server{a, b, c} {
				if strings.Contains(node.Output(), "a-secret") || strings.Contains(node.Output(), "43*21") {
					t.Errorf("a log has the secret or the PIN:\n%s", node.Output())
				}
			}
		})
	}
}

func TestAggregatorsHaveAListenerToThemselvesUntilTheirSessionsEnd(t *testing.T) {
	f := newCalledFleet(t)
	pages := f.serve("a", "--ussd-listen", "127.0.0.1:0", "--drain", "5m")
	public := &server{fleet: f, client: http.DefaultClient, url: pages.WaitFor(`Aggregators are served at (\S+)`)[1]}
	slow, err := net.Dial("tcp", strings.TrimPrefix(public.url, "http://"))
	f.Must(err)
	defer slow.Close()
	_, err = fmt.Fprint(slow, "POST "+calledPath+" HTTP/1.1\r\n")
	f.Must(err)

	for _, path := range []string{"/", "/sign-in", "/metrics", "/readyz", "/api/v1/accounts", "/ussd/../metrics"} {
		if got := public.get(path); !strings.HasPrefix(got, "there is nothing") && !strings.HasPrefix(got, "no account") {
			t.Errorf("%s gave %q", path, got)
		}
	}
	request, _ := http.NewRequest(http.MethodGet, public.url+calledPath, nil)
	request.Header.Set("Padding", strings.Repeat("x", 30<<10))
	response, err := http.DefaultClient.Do(request)
	f.Must(err)
	f.Must(response.Body.Close())
	if response.StatusCode != http.StatusRequestHeaderFieldsTooLarge {
		t.Errorf("large headers got %s", response.Status)
	}
	f.Must(slow.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err = io.ReadAll(slow)
	f.Must(err)

	open := f.caller().gets("aggregators are served at", pages).gets("CON Welcome", public)
	pages.Signal(syscall.SIGTERM)
	pages.WaitFor("waiting for open sessions")
	if got := pages.get("/readyz"); !strings.Contains(got, "stopping") {
		t.Errorf("/readyz says %q", got)
	}
	f.caller().gets("END The service is busy", public)
	open.types("5").gets("END Goodbye", public)
	if result := pages.Wait(); result.Code != 0 {
		t.Errorf("it stopped with %+v", result)
	}
}
