package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
)

func TestATableIsImportedAndExported(t *testing.T) {
	r := rig.Open(t)
	run := func(input string, code int, args ...string) string {
		t.Helper()
		cmd := testenv.Starhash(t, append(args, "--database-url", r.DatabaseURL, "--secret-key", rig.SecretKey)...)
		cmd.Stdin = strings.NewReader(input)
		result := testenv.Run(t, cmd)
		if result.Code != code {
			t.Fatalf("%v: %+v", args, result)
		}
		return result.Stderr + result.Stdout
	}
	says := func(got string, texts ...string) {
		t.Helper()
		for _, text := range texts {
			if !strings.Contains(got, text) {
				t.Errorf("%q is not in %q", text, got)
			}
		}
	}
	const clinics = "Code;Name;Opened\n007;North;01/02/2030\n008;South;03/04/2030\n007;Again;\n"
	says(run(clinics, 1, "table", "import", "clinics", "-"), "nothing was changed", "--date-order")
	says(run(clinics, 1, "table", "import", "clinics", "-", "--date-order", "day-first", "--key", "code"), "line 4: it has the same code as line 2", "--skip-rejected")
	says(run("", 1, "table", "export", "clinics"), "there is no table called clinics")
	says(run(clinics, 0, "table", "import", "clinics", "-", "--date-order", "day-first", "--key", "code", "--skip-rejected"), "2 added", "1 rejected", "line 4")

	file := filepath.Join(t.TempDir(), "clinics.csv")
	r.Must(os.WriteFile(file, []byte("code,name,beds\n007,=North,12\n009,East,3\n"), 0o600))
	says(run("", 0, "table", "import", "clinics", file, "--replace", "--type", "beds=number"), "1 added, 1 changed, 0 unchanged, 1 removed")
	const want = "code,name,opened,beds\r\n007,'=North,2030-02-01,12\r\n009,East,,3\r\n"
	if got := run("", 0, "table", "export", "clinics"); got != want {
		t.Errorf("the export is %q", got)
	}
	for _, format := range []string{"csv", "xlsx"} {
		says(run(run("", 0, "table", "export", "clinics", "--format", format), 0, "table", "import", "clinics", "-"), "0 changed, 2 unchanged")
	}
	says(run("", 0, "export"), "tables:", "code: text, name: text, opened: date, beds: number")
}
