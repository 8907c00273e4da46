package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/menus"
)

// columns gives some columns of each row of a CSV.
func columns(t *testing.T, content []byte, names ...string) (rows []string) {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF")))).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("reading %q: %v", content, err)
	}
	for _, record := range records[1:] {
		var row []string
		for _, name := range names {
			for i, header := range records[0] {
				if header == name {
					row = append(row, record[i])
				}
			}
		}
		rows = append(rows, strings.Join(row, " "))
	}
	return rows
}

func TestANewUsersFirstRun(t *testing.T) {
	dir := t.TempDir()
	serve := func() *testenv.Process {
		server := testenv.Start(t, testenv.Starhash(t, "serve", "--demo", "--listen", "127.0.0.1:0", "--data-dir", dir))
		server.WaitFor(`account bound.*demo-smpp`)
		server.WaitFor(`account bound.*demo-ussdc`)
		server.WaitFor(`running at`)
		return server
	}
	server := serve()
	page := browser.New(t, server.WaitFor(`running at (\S+)`)[1])
	page.Open(server.WaitFor(`one-time link: (\S+)`)[1])
	page.Screenshot("first-admin")
	page.Fill("Email", "admin@example.com")
	page.Fill("Password", "correct horse battery")
	page.Click("Create admin")
	page.WaitText("You are the admin")
	page.CheckAccessibility()

	changeTheFirstScreen(page, "Karibu <b>")

	page.Open("/accounts")
	page.WaitText("Bound")
	page.CheckAccessibility()
	page.Screenshot("accounts")

	page.Click("Test phone")
	for _, account := range []string{"demo-smpp", "demo-ussdc", "demo-http"} {
		page.Select("Gateway", account)
		page.Fill("Code to dial", "*123#")
		page.Press("Enter")
		page.WaitText("Karibu <b>")
		page.CheckAccessibility()
		page.Screenshot("phone")
		for range 3 {
			page.Click("1")
			page.Click("Send")
		}
		page.WaitText("Your bundle is active")
	}

	page.Click("Charges")
	page.WaitText("not in the net")
	page.CheckAccessibility()
	page.Screenshot("charges")
	_, download := page.Download("Export CSV")
	const want = "[demo-smpp *123# daily-bundle recorded demo-ussdc *123# daily-bundle confirmed demo-http *123# daily-bundle recorded]"
	if got := fmt.Sprint(columns(t, download, "account", "code", "rule", "status")); got != want {
		t.Errorf("the download has %s", got)
	}

	page.Open("about:blank")
	server.Signal(syscall.SIGINT)
	if code := server.Wait().Code; code != 0 {
		t.Fatalf("exit code %d", code)
	}
	if left, _ := filepath.Glob(filepath.Join(dir, "*", "postmaster.pid")); left != nil {
		t.Errorf("PostgreSQL is still running: %s", left)
	}

	if server = serve(); strings.Contains(server.Output(), "one-time link") {
		t.Error("a second admin was offered")
	}
	export := testenv.Run(t, testenv.Starhash(t, "charges", "export", "--data-dir", dir))
	if got := fmt.Sprint(columns(t, []byte(export.Stdout), "account", "code", "rule", "status")); got != want {
		t.Errorf("after a restart the export has %s", got)
	}
}

func TestARunningServerTakesUpASetupFile(t *testing.T) {
	dir, r := t.TempDir(), rig.Open(t)
	starhash := func(args ...string) *testenv.Process {
		command := testenv.Starhash(t, args...)
		command.Env = append(command.Env,
			"STARHASH_DATABASE_URL="+r.DatabaseURL, "STARHASH_SECRET_KEY="+rig.SecretKey, "SOUTH_PASSWORD=secret")
		return testenv.Start(t, command)
	}
	server := starhash("serve", "--listen", "127.0.0.1:0", "--drain", "1h")
	server.WaitFor("running at")
	south, err := simulator.Listen(simulator.Config{Protocol: "ussdc", Login: "app", Password: "secret"})
	r.Must(err)
	defer south.Close()

	r.Must(os.WriteFile(filepath.Join(dir, "bundles.yaml"), menus.Samples()[0].YAML(), 0o600))
	r.Must(os.WriteFile(filepath.Join(dir, "setup.yaml"), fmt.Appendf(nil, `
format: 1
accounts: [{name: south, protocol: ussdc, address: %q, login: app, password: "${SOUTH_PASSWORD}"}]
services: [{name: shop, url: "http://%s"}]
rules: [{name: daily-bundle, amount: 2, currency: KES}, {name: weekly-bundle, amount: 9, currency: KES}]
menus: [bundles.yaml]
codes: [{code: "*77#", routes: [{menu: bundles}]}]
`, south.Addr(), south.Addr()), 0o600))
	if result := starhash("apply", filepath.Join(dir, "setup.yaml")).Wait(); result.Code != 0 {
		t.Fatalf("apply: %+v", result)
	}
	server.WaitFor(`account bound.*south`)
	r.Dial(south, "254700000001", "*77#").Type("1", "1").Shows("KES 2.00").Handset.HangUp()

	south.DropLinks()
	server.WaitForNth(2, `account bound.*south`)
	open := r.Dial(south, "254700000002", "*77#").Shows("1. Data bundles")
	r.Dial(south, "254700000003", "*77#")

	// The first signal refuses new dials and serves the open ones; the second ends those too.
	server.Signal(syscall.SIGTERM)
	server.WaitFor("waiting for open sessions")
	open.Type("1").Shows("Pick a bundle")
	r.Dial(south, "254700000004", "*77#").Ends("busy")
	server.Signal(syscall.SIGTERM)
	if code := server.Wait().Code; code != 0 {
		t.Errorf("exit code %d", code)
	}
	if got := len(r.Sessions(0)); got != 4 {
		t.Errorf("%d sessions were recorded", got)
	}
}
