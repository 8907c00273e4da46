package main

import (
	"fmt"
	"strings"
	"testing"
)

func tableOf(rows ...string) table {
	return readTable("| Package | Owns |\n|---|---|\n| " + strings.Join(rows, " | Uses `menu` |\n| ") + " | |\n\n| `later` | |")
}

func wantFault(t *testing.T, name string, faults []string, want string) {
	t.Helper()
	got := strings.Join(faults, "")
	if !strings.Contains(got, want) || (got == "") != (want == "") {
		t.Errorf("%s: got %q, want %q", name, got, want)
	}
}

func TestOnlyImportsThatPointDownPass(t *testing.T) {
	table := tableOf("`dev/testenv/*`", "`/cmd/starhash`, `/web`", "`/web/*`", "`/web/page`", "`menu/dialog`", "`menu`, `lib/sheet`")
	for line, want := range map[string]string{
		"@cmd/starhash @internal/menu fmt":                      "",
		"@web/queue @web/charges @web/page @internal/lib/sheet": "",
		"@internal/dev/testenv/site @web @internal/dev/testenv": "",
		"@internal/menu/dialog @internal/menu":                  "",
		"@internal/menu @internal/menu/dialog":                  "imports internal/menu/dialog",
		"@web/page @web/queue":                                  "imports web/queue",
		"@internal/menu @web/page":                              "imports web/page",
		"@internal/menu @internal/lib/sheet":                    "imports internal/lib/sheet",
		"@web @internal/dev/testenv":                            "imports internal/dev/testenv",
		"@internal/later fmt":                                   "later is not in the table",
		"@internal/menu/later fmt":                              "menu/later is not in the table",
	} {
		wantFault(t, line, table.checkImports(strings.ReplaceAll(line, "@", module)), want)
	}
}

func TestFoldersAreFewAndStandTogether(t *testing.T) {
	wantFault(t, "together", tableOf("`menu/dialog`", "`/menus`", "`menu`", "`ussd`").checkParts(), "")
	wantFault(t, "apart", tableOf("`menu/dialog`", "`ussd`", "`menu`").checkParts(), "menu stands apart")

	var rows []string
	for i := range maxParts {
		rows = append(rows, fmt.Sprint("part", i))
	}
	wantFault(t, "the most", tableOf(rows...).checkParts(), "")
	wantFault(t, "one more", tableOf(append(rows, "more")...).checkParts(), "has 17 folders")
}
