package menus_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

// marketer works in the browser and counts her actions: a click, a filled field, a choice or a chosen file.
// What is done through page itself, such as trying the phone, is not counted.
type marketer struct {
	t       *testing.T
	site    *site.Site
	page    *browser.Page
	actions int
}

func newMarketer(t *testing.T) *marketer {
	s := site.New(t)
	return &marketer{t: t, site: s, page: s.Browser(auth.Marketer)}
}

func (m *marketer) click(targets ...string) {
	m.t.Helper()
	for _, target := range targets {
		m.actions++
		m.page.Click(target)
	}
}

func (m *marketer) fill(label, text string) {
	m.t.Helper()
	if strings.Contains(text, "{{") {
		m.t.Fatalf("%q is an expression", text)
	}
	m.actions++
	m.page.Fill(label, text)
}

func (m *marketer) choose(label, option string) {
	m.t.Helper()
	m.actions++
	m.page.Select(label, option)
}

func (m *marketer) tick(labels ...string) {
	m.t.Helper()
	for _, label := range labels {
		m.actions++
		m.page.Check(label)
	}
}

// follow goes to the empty screen at an exit.
func (m *marketer) follow(exit string) {
	m.t.Helper()
	m.click(exit + ": Empty last screen")
}

// upload makes a table from a sheet, on the Tables page.
func (m *marketer) upload(name string, rows [][]string) {
	m.t.Helper()
	var sheet bytes.Buffer
	m.site.Must(csv.NewWriter(&sheet).WriteAll(rows))
	path := filepath.Join(m.t.TempDir(), name+".csv")
	m.site.Must(os.WriteFile(path, sheet.Bytes(), 0o600))
	m.open("/tables/_new")
	m.actions++
	m.page.Upload("Spreadsheet", path)
	m.click("Preview", "Create table")
	m.page.WaitFor(`location.pathname === "/tables/` + name + `"`)
}

// open stands for two clicks: a section in the side bar, and its button for something new.
func (m *marketer) open(path string) {
	m.t.Helper()
	m.actions += 2
	m.page.Open(path)
}

func (m *marketer) newMenu(name string) {
	m.t.Helper()
	m.open("/menus/_new")
	m.fill("Name", name)
	m.click("Create menu")
}

// launch publishes the menu, which must have no warning, and has an operator put it on *777#.
func (m *marketer) launch(name string) *simulator.Gateway {
	m.t.Helper()
	m.page.WaitText("Draft, saved")
	m.page.WaitText("No problems")
	m.click("Publish", "Publish now")
	m.page.WaitText("is published")
	m.t.Logf("%s took %d actions", name, m.actions)
	m.site.Apply("format: 1\ncodes: [{code: '*777#', routes: [{menu: " + name + "}]}]")
	return m.site.Gateway("north", simulator.Config{Protocol: "smpp"})
}

func (m *marketer) saveTest(name string) {
	m.t.Helper()
	m.page.Click("Save this walk as a test")
	m.page.Fill("Name of the test", name)
	m.page.Click("Save test")
}
