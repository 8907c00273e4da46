package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

// tableImportCmd takes no flag from the environment, where one would apply to every file.
type tableImportCmd struct {
	Name string `arg:"" help:"The table."`
	File string `arg:"" help:"The file, or - for standard input."`

	Replace      bool `env:"-" xor:"mode" help:"Also remove the rows that the file lacks, unless subscribers have used them."`
	Append       bool `env:"-" xor:"mode" help:"In a table with no key, add every row, even one like a row that is there."`
	SkipRejected bool `env:"-" help:"Import the other rows of a file that has rejected ones."`
	DryRun       bool `env:"-" help:"Only say what would change."`

	Key         string            `env:"-" group:"Reading" placeholder:"COLUMN" help:"The key of a new table, or - for none. It is guessed otherwise."`
	KeyFrom     string            `env:"-" group:"Reading" placeholder:"COLUMN" help:"The file's column that has the key, if its heading is another."`
	Type        map[string]string `env:"-" group:"Reading" placeholder:"COLUMN=TYPE" help:"The type of a new column: text, number, date or phone."`
	Rename      map[string]string `env:"-" group:"Reading" placeholder:"COLUMN=NAME" help:"The table's column for one of the file's."`
	Skip        []string          `env:"-" group:"Reading" placeholder:"COLUMN" help:"Columns of the file to leave out."`
	Sheet       string            `env:"-" group:"Reading" placeholder:"NAME" help:"The sheet of a workbook, or * for all that have the same headings."`
	HeaderLine  int               `env:"-" group:"Reading" placeholder:"LINE" help:"The line of the headings. --header-line=-1 says that there are none."`
	Encoding    string            `env:"-" group:"Reading" placeholder:"NAME" help:"The code page of a file that is not Unicode, such as windows-1256."`
	DecimalMark sheet.DecimalMark `env:"-" group:"Reading" placeholder:"MARK" help:"point or comma, for numbers that leave it in doubt."`
	DateOrder   sheet.DateOrder   `env:"-" group:"Reading" placeholder:"ORDER" help:"day-first, month-first or year-first, for dates that leave it in doubt."`
	Blanks      upload.Blanks     `env:"-" group:"Reading" placeholder:"MEANING" help:"fill-down if an empty cell means the one above it, or empty."`
}

func (c *tableImportCmd) Run(ctx context.Context, database *databaseFlags) (err error) {
	file := os.Stdin
	if c.File != "-" {
		if file, err = os.Open(c.File); err != nil {
			return err
		}
		defer file.Close()
	}
	terms := c.terms()
	const clearLine = "\r\033[K"
	if term.IsTerminal(int(os.Stderr.Fd())) {
		terms.Progress = func(p admin.ImportProgress) {
			fmt.Fprintf(os.Stderr, "%s%s: %d rows, about %.0f%%", clearLine, p.Stage, p.Rows, 100*p.Done)
		}
	}
	return database.with(ctx, func(s *store.Store) error {
		report, err := admin.New(s).Tables.ImportFile(ctx, auth.CommandLine, c.Name, file, terms)
		if terms.Progress != nil {
			fmt.Fprint(os.Stderr, clearLine)
		}
		if report.Sheet != nil {
			for _, note := range report.Sheet.Notes {
				fmt.Fprintln(os.Stderr, note)
			}
		}
		if err != nil {
			return c.explain(err, report)
		}
		c.print(report)
		return nil
	})
}

func (c *tableImportCmd) terms() admin.ImportTerms {
	terms := admin.ImportTerms{FileName: filepath.Base(c.File), SkipRejected: c.SkipRejected, DryRun: c.DryRun}
	if c.Replace {
		terms.Mode = admin.ImportReplace
	} else if c.Append {
		terms.Mode = admin.ImportAppend
	}
	choices := map[string]upload.Choice{}
	for _, column := range slices.Concat(slices.Collect(maps.Keys(c.Type)), slices.Collect(maps.Keys(c.Rename)), c.Skip) {
		choices[column] = upload.Choice{Name: c.Rename[column], Type: table.Type(c.Type[column]), Skip: slices.Contains(c.Skip, column)}
	}
	terms.Reading = upload.Options{
		Key: c.Key, KeyFrom: c.KeyFrom, Columns: choices, Sheet: c.Sheet, HeaderLine: c.HeaderLine, Encoding: c.Encoding,
		Style: upload.Style{DecimalMark: c.DecimalMark, DateOrder: c.DateOrder, Blanks: c.Blanks},
	}
	return terms
}

// explain gives each fault a line, with the flag that it concerns.
func (c *tableImportCmd) explain(err error, report admin.ImportReport) error {
	faults, refused := errors.AsType[invalid.Fields](err)
	if !refused {
		return err
	}
	lines := []string{"nothing was changed"}
	for _, fault := range faults {
		switch {
		case fault.Name == "":
			lines = append(lines, c.File+": "+fault.Message)
		case fault.Name == "name" || strings.HasPrefix(fault.Name, "columns"):
			lines = append(lines, fault.Name+": "+fault.Message)
		default:
			lines = append(lines, "--"+strings.ReplaceAll(fault.Name, "_", "-")+": "+fault.Message)
		}
	}
	if report.Rejected > 0 && !c.SkipRejected {
		lines = append(lines, "Correct these rows, or leave them out with --skip-rejected.")
		if report.NewTable {
			lines = append(lines, "The table would have "+describeTable(report.Definition)+". --type and --key change that; --key=- is no key.")
		}
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (c *tableImportCmd) print(report admin.ImportReport) {
	for _, rejection := range report.Rejections {
		fmt.Fprintf(os.Stderr, "%s: %s\n", c.File, rejection)
	}
	if c.DryRun {
		fmt.Println("Nothing was changed. This is what an import would do.")
	}
	if report.NewTable {
		fmt.Printf("New table %s, with %s.\n", c.Name, describeTable(report.Definition))
	} else if len(report.NewColumns) > 0 {
		fmt.Printf("New columns: %s.\n", strings.Join(report.NewColumns, ", "))
	}
	fmt.Printf("%d added, %d changed, %d unchanged, %d removed, %d rejected.\n",
		report.Added, report.Changed, report.Unchanged, report.Removed, report.Rejected)
	if report.Kept > 0 {
		fmt.Printf("Rows that the file lacks, kept because subscribers have used them: %d.\n", report.Kept)
	}
	if report.Protected > 0 {
		fmt.Printf("Rows that keep what subscribers wrote, although the file differs: %d.\n", report.Protected)
	}
}

func describeTable(d table.Definition) string {
	var columns []string
	for _, column := range d.Columns {
		columns = append(columns, fmt.Sprintf("%s (%s)", column.Name, column.Type))
	}
	if d.Key == "" {
		return strings.Join(columns, ", ") + " and no key"
	}
	return strings.Join(columns, ", ") + " and the key " + d.Key
}
