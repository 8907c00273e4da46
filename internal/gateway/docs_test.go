package gateway_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
)

var update = flag.Bool("update", false, "rewrite the tables of settings in docs")

const settingsHeader = "| Setting | Default | Values | Meaning |\n|---|---|---|---|\n"

// pages has the pages that are not named after their protocol.
var pages = map[string]string{gateway.HTTP: "aggregators"}

func TestTheDocsListEverySetting(t *testing.T) {
	for _, protocol := range gateway.Protocols() {
		table := settingsHeader
		for _, s := range gateway.Settings(protocol.Name, "") {
			if s.Default != "" {
				s.Default = "`" + strings.ReplaceAll(s.Default, "|", `\|`) + "`"
			}
			table += fmt.Sprintf("| `%s` | %s | %s | %s |\n", s.Key, s.Default, s.Allowed(), s.Help)
		}
		path := filepath.Join("..", "..", "docs", cmp.Or(pages[protocol.Name], protocol.Name)+".md")
		page, err := os.ReadFile(path)
		must(t, err)
		found := regexp.MustCompile(regexp.QuoteMeta(settingsHeader) + `(\|.*\n)*`).FindString(string(page))
		if *update && found != "" {
			must(t, os.WriteFile(path, []byte(strings.Replace(string(page), found, table, 1)), 0o600))
		} else if found != table {
			t.Errorf("the settings in %s are stale: run go test ./internal/gateway -run Docs -update", path)
		}
		for _, dialect := range protocol.Dialects {
			contains(t, string(page), "`"+dialect.Name+"`")
		}
	}
}
