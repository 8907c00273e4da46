package admin_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
)

const everything = `format: 1
timezone: Africa/Nairobi
country: KE
retention_days: 30
unavailable: Samahani.
accounts:
  - {name: north, protocol: smpp, dialect: comverse, address: "127.0.0.1:1", login: "007", password: hush, connections: 2}
  - {name: south, protocol: ussdc, address: "127.0.0.1:1", login: "$${A}", password: hush, byte_order: little, disabled: true}
services:
  - {name: shop, url: "http://127.0.0.1:1/v1", timeout: 1500ms, max_concurrent: 7, headers: {X-Key: hush}}
rules:
  - {name: day, amount: "1.50", currency: KES, source: "$$${B}", daily_cap: "9.00", exempt: ["254700000009"]}
menus:
  - format: 1
    name: hello
    title: "Costs $${C}"
    start: z
    steps:
      z: {type: choice, text: "${D}: no # here\nñ", options: [{label: "yes", next: a}]}
      a: {type: end, text: "$${E}"}
codes:
  - code: "*123#"
    maintenance: "Back at $${F}"
    deny: ["0700000008"]
    rate_limit: {dials: 5, per: 1m}
    routes:
      - {accounts: [south], prefixes: ["07"], percent: 10, hours: "08:00-17:00", menu: hello}
      - {menu: hello}
`

func TestAnExportReproducesTheInstallation(t *testing.T) {
	export := func(r *rig.Rig) string {
		file, err := r.Admin.ExportSetup(t.Context(), auth.CommandLine)
		r.Must(err)
		return string(file)
	}
	original, empty := rig.Open(t), rig.Open(t)
	original.Apply(everything)
	file := export(original)
	if strings.Contains(file, "hush") {
		t.Errorf("a credential is in the file:\n%s", file)
	}
	if changes := original.Apply(file).Changes; len(changes) != 0 {
		t.Errorf("applying its own export changed %+v", changes)
	}
	empty.Apply(file)
	if again := export(empty); again != file {
		t.Errorf("the original gives\n%s\nand the copy\n%s", file, again)
	}
	var missing []string
	for _, change := range empty.Apply(everything).Changes {
		missing = append(missing, change.Kind)
	}
	if want := []string{"service and headers", "account and password", "account and password"}; !slices.Equal(missing, want) {
		t.Errorf("the copy differed in %q", missing)
	}
	if changes := empty.Apply(strings.NewReplacer(" password: hush,", "", ", headers: {X-Key: hush}", "").Replace(everything)).Changes; len(changes) != 0 {
		t.Errorf("the copy differs in %+v", changes)
	}
}
