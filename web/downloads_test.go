package web_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

// records is enough for each export to overflow a socket's buffers.
const records = 12_000

func helloSetup(text string) string {
	return `{format: 1, codes: [{code: "*1#", routes: [{menu: hello}]}],
		menus: [{format: 1, name: hello, start: a, steps: {a: {type: end, text: ` + text + `}}}]}`
}

// fillWithRecords adds charges, sessions and answers of 5 March 2025, and a campaign.
func fillWithRecords(s *site.Site) {
	s.T.Helper()
	_, err := s.SQL().Exec(s.T.Context(), fmt.Sprintf(`
		CREATE TABLE charges_2025_03 PARTITION OF charges FOR VALUES FROM ('2025-03-01Z') TO ('2025-04-01Z');
		CREATE TABLE sessions_2025_03_05 PARTITION OF sessions FOR VALUES FROM ('2025-03-05Z') TO ('2025-03-06Z');
		CREATE TABLE responses_2025_03_05 PARTITION OF responses FOR VALUES FROM ('2025-03-05Z') TO ('2025-03-06Z');
		CREATE TEMPORARY TABLE seed AS
			SELECT n, '2025-03-05T12:00Z'::timestamptz AS at, (254700000000 + n)::text AS number, md5(n::text) AS noise,
				overlay(replace(gen_random_uuid()::text, '-', '') PLACING '0195662d4e007000' FROM 1)::uuid AS id
			FROM generate_series(1, %d) n;
		INSERT INTO charges SELECT at, id, id, number, 'north', '*1#', 'hello', 'day', 150, 2, 'KES', '', '', '',
			'confirmed', 0, noise, 'delivered', 1 FROM seed;
		INSERT INTO sessions SELECT at, id, 1, 1, 1, false, false, 'north', number, '*1#', '*1#', 'hello', 'en', 'completed', noise, '[]' FROM seed;
		INSERT INTO responses SELECT at, id, 1, 'hello', number, 'en', '{}' FROM seed;
		INSERT INTO campaigns (name, account, state, message, schedule, list, uploaded_by) VALUES ('News', 'north', 'finished', '{}', '{}', '{}', '');
		INSERT INTO pushes (id, campaign_id, line, msisdn, variables, status, detail) SELECT id, 1, n, number, '{}', 'failed', noise FROM seed`,
		records))
	s.Must(err)
}

func addBillingFile(s *site.Site) {
	s.T.Helper()
	ctx := s.T.Context()
	id, err := s.Admin.Ledger.UploadStatement(ctx, auth.CommandLine, "march.csv", []byte("msisdn,time,amount\n254700000001,2025-03-05T12:00:00Z,1.50\n"))
	s.Must(err)
	statement, err := s.Store.Ledger.Statement(ctx, id)
	s.Must(err)
	statement.Mapping.Currency = "KES"
	s.Must(s.Admin.Ledger.MapStatement(ctx, auth.CommandLine, id, statement.Mapping))
}

// slowLink reaches pages and the API as an admin, over sockets that buffer little.
type slowLink struct {
	t      *testing.T
	url    string
	header http.Header
	// patience is how long a whole answer may take.
	patience time.Duration
}

func newSlowLink(t *testing.T, s *site.Site) slowLink {
	server := httptest.NewUnstartedServer(s.Router)
	server.Config.ConnContext = func(ctx context.Context, conn net.Conn) context.Context {
		_ = conn.(*net.TCPConn).SetWriteBuffer(32 << 10)
		return ctx
	}
	server.Start()
	t.Cleanup(server.Close)
	token, err := s.Admin.People.CreateToken(t.Context(), auth.CommandLine, "slow", auth.Admin)
	s.Must(err)
	signedIn := s.Client("").Post("/sign-in", url.Values{"email": {s.Person(auth.Admin)}, "password": {site.Password}})
	header := http.Header{"Authorization": {"Bearer " + token}, "Cookie": signedIn.Header["Set-Cookie"]}
	return slowLink{t, server.URL, header, testenv.Patience}
}

// queueing is for answers that wait for each other, and then for the test to read them.
func (l slowLink) queueing() slowLink {
	l.patience *= 10
	return l
}

// open waits for the start of an answer, and reads no more of it.
func (l slowLink) open(path string) io.Reader {
	ctx, cancel := context.WithTimeout(l.t.Context(), l.patience)
	l.t.Cleanup(cancel)
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, l.url+path, nil)
	request.Header = l.header.Clone()
	response, err := http.DefaultClient.Do(request) //nolint:bodyclose // The end of ctx closes it.
	if err != nil {
		l.t.Errorf("%s: %v", path, err)
		return strings.NewReader("")
	}
	if response.StatusCode != http.StatusOK {
		l.t.Errorf("%s: status %d", path, response.StatusCode)
	}
	return response.Body
}

func (l slowLink) checksum(body io.Reader) string {
	hash := sha256.New()
	if _, err := io.Copy(hash, body); err != nil {
		l.t.Error(err)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// requireWorking checks /readyz, some pages, the API, and that a published menu goes live.
func requireWorking(s *site.Site, link slowLink, g *simulator.Gateway) {
	s.T.Helper()
	for _, path := range []string{"/readyz", "/menus", "/audit", "/sessions", "/api/v1/menus"} {
		if link.open(path); s.T.Failed() {
			s.T.FailNow()
		}
	}
	s.Apply(helloSetup("Changed"))
	s.Dial(g, "254711000001", "*1#").Ends("Changed")
}

func TestSlowDownloadsHoldUpNobody(t *testing.T) {
	s := site.New(t)
	s.Apply(helloSetup("Hello"))
	g := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	fillWithRecords(s)
	addBillingFile(s)
	closed, err := s.Admin.Ledger.ClosePeriod(t.Context(), auth.CommandLine, "2025-03-31")
	s.Must(err)
	link := newSlowLink(t, s)

	var paths []string
	for _, pattern := range []string{
		"/charges/export.%s", "/charges/export.%s?period=2025-03", "/api/v1/charges/export?format=%s",
		"/sessions/export.%s", "/api/v1/sessions/export?format=%s", "/campaigns/1/export.%s",
		"/insight/hello/answers.%s?from=2025-03-01&to=2025-03-31", "/reconciliation/1/export.%s",
	} {
		paths = append(paths, fmt.Sprintf(pattern, "csv"), fmt.Sprintf(pattern, "xlsx"))
	}
	want := map[string]string{}
	for _, path := range paths {
		want[path] = link.checksum(link.open(path))
	}
	if want["/charges/export.csv?period=2025-03"] != closed.Checksum {
		t.Error("the closed period's file has another checksum than the period")
	}

	paths = append(paths, paths...)
	bodies := make([]io.Reader, len(paths))
	var opening sync.WaitGroup
	for i, path := range paths {
		opening.Go(func() { bodies[i] = link.queueing().open(path) })
	}
	opening.Wait()
	requireWorking(s, link, g)
	link.open("/charges?from=")

	conn := s.SQL()
	testenv.Eventually(t, "no download holds a lock", func() bool {
		_, err := conn.Exec(t.Context(), "BEGIN; LOCK charges, sessions, responses, pushes NOWAIT")
		_, _ = conn.Exec(t.Context(), "ROLLBACK")
		return err == nil
	})
	s.Must(s.Store.Upkeep.DropOldSessions(t.Context()))
	s.Must(s.Store.Upkeep.DropOldResponses(t.Context()))
	_, err = conn.Exec(t.Context(), "DELETE FROM charges; DELETE FROM pushes")
	s.Must(err)
	for i, path := range paths {
		if link.checksum(bodies[i]) != want[path] {
			t.Errorf("%s is not as it was when it was asked for", path)
		}
	}
}

func TestHeavyReportsHoldUpNobody(t *testing.T) {
	s := site.New(t)
	s.Apply(helloSetup("Hello"))
	g := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	fillWithRecords(s)
	addBillingFile(s)
	link := newSlowLink(t, s)

	// The lock makes each report take as long as the test likes.
	holder := s.SQL()
	_, err := holder.Exec(t.Context(), "BEGIN; LOCK charges, insight_counts")
	s.Must(err)
	var reports sync.WaitGroup
	for range 8 {
		for _, path := range []string{"/charges?from=&by=day", "/charges/export.csv", "/reconciliation/1", "/insight/hello"} {
			reports.Go(func() { link.checksum(link.queueing().open(path)) })
		}
	}
	defer reports.Wait()
	defer func() { _, _ = holder.Exec(t.Context(), "ROLLBACK") }()
	testenv.Eventually(t, "reports are under way", func() bool {
		var waiting int
		s.Must(holder.QueryRow(t.Context(), "SELECT count(*) FROM pg_locks WHERE NOT granted").Scan(&waiting))
		return waiting >= 6
	})
	requireWorking(s, link, g)
}

func TestASlowUploadHoldsUpNobody(t *testing.T) {
	s := site.New(t)
	s.Apply(helloSetup("Hello"))
	g := s.Gateway("north", simulator.Config{Protocol: "smpp"})
	link := newSlowLink(t, s)
	for range 10 {
		for _, path := range []string{"/campaigns/_new", "/campaigns/opt-outs", "/reconciliation"} {
			conn, err := net.Dial("tcp", strings.TrimPrefix(link.url, "http://"))
			s.Must(err)
			defer conn.Close()
			_, err = fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: starhash\r\nCookie: %s\r\nExpect: 100-continue\r\n"+
				"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 9999\r\n\r\n", path, strings.Join(link.header["Cookie"], "; "))
			s.Must(err)
			status := make([]byte, len("HTTP/1.1 100"))
			if _, err := io.ReadFull(conn, status); string(status) != "HTTP/1.1 100" {
				t.Fatalf("%s does not wait for its body: %q, %v", path, status, err)
			}
		}
	}
	requireWorking(s, link, g)
}
