// Package rig runs a Starhash inside a test: a real database, the engine, and
// simulated gateways on loopback. A dialogue's test reads like the dialogue:
//
//	r := rig.New(t)
//	r.Apply(setupFile)
//	north := r.Gateway("north", simulator.Config{Protocol: "smpp"})
//	r.Dial(north, "254700000001", "*123#").Shows("Welcome").Type("2").Ends("Goodbye")
package rig

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/node"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
)

// SecretKey encrypts a rig's credentials.
const SecretKey = "a secret key for tests, and for nothing else"

// Rig is a Starhash that stops when its test ends.
type Rig struct {
	T           testing.TB
	DatabaseURL string
	Store       *store.Store
	Admin       *admin.Admin
	// Node is nil after Open.
	Node *node.Node
	Log  *slog.Logger

	// ussd is nil until USSDURL is first called.
	ussd *httptest.Server
}

// Open makes an empty installation with no engine.
func Open(t testing.TB) *Rig {
	t.Helper()
	return OpenAt(t, testenv.Database(t))
}

// OpenAt is Open on a database of the test's choosing.
func OpenAt(t testing.TB, databaseURL string) *Rig {
	t.Helper()
	r := &Rig{T: t, DatabaseURL: databaseURL, Log: testenv.Logger(t, t.Output())}
	box, err := auth.NewBox(SecretKey)
	r.Must(err)
	r.Store, err = store.Open(t.Context(), r.DatabaseURL, box)
	r.Must(err)
	t.Cleanup(r.Store.Close)
	r.Admin = admin.New(r.Store)
	return r
}

// New makes an empty installation and runs its engine.
func New(t testing.TB) *Rig {
	t.Helper()
	r := Open(t)
	r.Start()
	return r
}

// Start runs the engine of a rig that was only opened.
func (r *Rig) Start() {
	r.T.Helper()
	var err error
	r.Node, err = node.Start(r.T.Context(), r.Store, r.Log, node.Options{Name: "test"})
	r.Must(err)
	r.T.Cleanup(func() { r.Must(r.Node.Stop(0)) })
}

// Must ends the test on an error.
func (r *Rig) Must(err error) {
	r.T.Helper()
	if err != nil {
		r.T.Fatal(err)
	}
}

// Reload makes the engine take up the stored configuration now.
func (r *Rig) Reload() {
	r.T.Helper()
	if r.Node != nil {
		r.Must(r.Node.Reload(r.T.Context()))
	}
}

// TryApply applies the text of a setup file, which is named setup.yaml in errors.
func (r *Rig) TryApply(text string) (admin.Applied, error) {
	r.T.Helper()
	path := filepath.Join(r.T.TempDir(), "setup.yaml")
	r.Must(os.WriteFile(path, []byte(strings.TrimPrefix(text, "\n")), 0o600))
	file, err := setup.Read(path, os.LookupEnv)
	if err != nil {
		return admin.Applied{}, err
	}
	return r.Admin.Apply(r.T.Context(), auth.CommandLine, file)
}

// Apply applies the text of a setup file, and returns once the engine runs on it.
func (r *Rig) Apply(text string) admin.Applied {
	r.T.Helper()
	applied, err := r.TryApply(text)
	r.Must(err)
	r.Reload()
	return applied
}

// Gateway starts a simulated gateway, adds its account, and waits for the bind.
// The test fails if the gateway is sent anything that its protocol forbids.
func (r *Rig) Gateway(account string, config simulator.Config) *simulator.Gateway {
	r.T.Helper()
	config.Login, config.Password = "app", "secret"
	if config.Protocol == gateway.HTTP {
		config.Password = aggregator.NewSecret()
		config.Address = r.USSDURL() + aggregator.Path(account, config.Password)
	}
	g, err := simulator.Listen(config)
	r.Must(err)
	r.T.Cleanup(func() {
		if violations := g.Violations(); len(violations) > 0 {
			r.T.Errorf("the gateway of %s refused: %q", account, violations)
		}
		_ = g.Close()
	})
	r.Must(admin.Accounts.Save(r.T.Context(), r.Admin, auth.CommandLine, setup.Account{Account: g.Account(account), HasPassword: true}))
	r.Reload()
	r.WaitBound(account, g)
	return g
}

// USSDURL returns where aggregators reach the node, which is what --ussd-listen serves.
func (r *Rig) USSDURL() string {
	if r.ussd == nil {
		r.ussd = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) { r.Node.USSD.ServeHTTP(w, request) }))
		r.T.Cleanup(r.ussd.Close)
	}
	return r.ussd.URL
}

// WaitBound waits until both sides of an account's link say that it is bound.
func (r *Rig) WaitBound(account string, g *simulator.Gateway) {
	r.T.Helper()
	testenv.Eventually(r.T, account+" is bound", func() bool {
		return g.Bound() && (r.Node == nil || r.Node.Links()[account].State.Well())
	})
}

// SQL opens a connection of the test's own to the database.
func (r *Rig) SQL() *pgx.Conn {
	r.T.Helper()
	conn, err := pgx.Connect(r.T.Context(), r.DatabaseURL)
	r.Must(err)
	r.T.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// Sessions waits until count sessions are recorded, and returns all, the oldest first.
func (r *Rig) Sessions(count int) (records []engine.Record) {
	r.T.Helper()
	conn := r.SQL()
	var ids []uuid.UUID
	testenv.Eventually(r.T, "the sessions are recorded", func() bool {
		rows, _ := conn.Query(r.T.Context(), "SELECT id FROM sessions ORDER BY started_at, id")
		var err error
		ids, err = pgx.CollectRows(rows, pgx.RowTo[uuid.UUID])
		r.Must(err)
		return len(ids) >= count
	})
	for _, id := range ids {
		record, err := r.Store.Records.Session(r.T.Context(), id)
		r.Must(err)
		records = append(records, record)
	}
	return records
}

// Charges returns the ledger, the oldest charge first.
func (r *Rig) Charges() (charges []billing.Charge) {
	r.T.Helper()
	r.Must(r.Store.Ledger.EachCharge(r.T.Context(), store.ChargeFilter{}, func(c billing.Charge) error {
		charges = append(charges, c)
		return nil
	}))
	return charges
}

// Write changes the database directly, with no check and no audit entry.
func (r *Rig) Write(steps func(*store.Tx) error) {
	r.T.Helper()
	r.Must(r.Store.Change(r.T.Context(), steps))
}
