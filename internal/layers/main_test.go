package main

import (
	"strings"
	"testing"
)

func TestOnlyImportsThatPointDownPass(t *testing.T) {
	rows := rowsOf("| Package | Owns |\n|---|---|\n| `cmd/starhash`, `web` | Uses `menu` |\n| `menu`, `sheet` | |\n\n| `later` | |")
	for line, want := range map[string]string{
		"@cmd/starhash @internal/menu fmt":  "",
		"@web/page @web/ui @internal/sheet": "",
		"@internal/testenv/site @web":       "",
		"@internal/menu @web/page":          "imports web",
		"@internal/menu @internal/sheet":    "imports sheet",
		"@web @internal/testenv":            "imports testenv",
		"@internal/later fmt":               "later is not in the table",
	} {
		got := strings.Join(check(rows, strings.ReplaceAll(line, "@", module)), "")
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}
