package admin

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/store"
)

// basicKinds lists the kinds that menus may depend on, each after those that it names.
// Codes name menus, so they are applied after them.
var basicKinds = []inFile{Services, Accounts, Rules, TableDefinitions}

// Applied is what a setup file did.
type Applied struct {
	Changes []store.AuditEntry
	// Warnings are the checker's, as "file:line: problem".
	Warnings []string
}

// Apply adds and updates what a setup file names, in one transaction. If the
// file has faults nothing changes, and the error is setup.Mistakes.
func (a *Admin) Apply(ctx context.Context, by auth.Actor, file *setup.File) (applied Applied, err error) {
	err = a.configure(ctx, by, auth.Administer, func(c *change) error {
		run := application{change: c, file: file}
		// Each stage needs the one before, whose faults it would only repeat.
		for _, stage := range []func(){run.basics, run.menus, func() { Codes.apply(&run) }} {
			stage()
			if run.failure != nil {
				return run.failure
			}
			if run.mistakes != nil {
				return run.mistakes
			}
		}
		applied = Applied{c.log, run.warnings}
		return nil
	})
	return applied, err
}

type application struct {
	*change
	file     *setup.File
	mistakes setup.Mistakes
	warnings []string
	// failure is the first error that is not the file's fault.
	failure error
}

// note records the outcome of the entry at a path in the file.
func (a *application) note(err error, path ...string) {
	faults, refused := errors.AsType[invalid.Fields](err)
	if !refused && a.failure == nil {
		a.failure = err
	}
	for _, fault := range faults {
		fields := strings.Split(fault.Name, ".")
		message := fault.Message
		if key := fields[len(fields)-1]; key != "" && !strings.HasPrefix(message, key+" ") {
			message = key + ": " + message
		}
		a.mistakes = append(a.mistakes, a.file.At(message, append(path, fields...)...))
	}
}

func (a *application) basics() {
	a.note(a.saveInstallation(func(i *store.Installation) {
		i.Timezone = cmp.Or(a.file.Timezone, i.Timezone)
		i.Country = cmp.Or(a.file.Country, i.Country)
		i.RetentionDays = *cmp.Or(a.file.RetentionDays, &i.RetentionDays)
		i.Unavailable = cmp.Or(a.file.Unavailable, i.Unavailable)
	}))
	for _, kind := range basicKinds {
		kind.apply(a)
	}
	a.keptColumns()
}

func (a *application) menus() {
	var documents []*menu.Document
	for _, entry := range a.file.Menus {
		documents = append(documents, entry.Document)
	}
	var catalog *check.Catalog
	if catalog, a.failure = a.catalog(documents...); a.failure != nil {
		return
	}
	for i, entry := range a.file.Menus {
		for _, problem := range check.Check(entry.Document, catalog).Summary() {
			if problem.Severity == menu.Error {
				a.mistakes = append(a.mistakes, problem.In(entry.Path))
			} else {
				a.warnings = append(a.warnings, problem.In(entry.Path))
			}
		}
		if a.mistakes == nil {
			_, err := a.publishChecked(Publication{Document: entry.Document, Note: "Applied from a setup file"})
			a.note(err, "menus", strconv.Itoa(i))
		}
	}
}
