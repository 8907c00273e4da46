package admin

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
)

// The work on an import is done before the call returns if it is no larger than this. Otherwise a job does it.
const (
	quickFile = 1 << 20
	quickRows = 20_000
	quickTime = 15 * time.Second
)

// Upload keeps a file for a table, which may be a new one, and begins its preview. Nothing changes until ApplyImport.
func (a Tables) Upload(ctx context.Context, by auth.Actor, name, fileName string, file io.Reader, options ImportOptions) (id int64, err error) {
	if _, _, err := a.destination(ctx, by, name); err != nil {
		return 0, err
	}
	if err := options.Mode.check(); err != nil {
		return 0, err
	}
	// A slow sender must not hold a connection.
	err = withCopy(copying(file), func(kept *io.SectionReader) error {
		id, err = a.begin(ctx, by, Import{Table: name, State: ImportReading, importRequest: importRequest{FileName: fileName, Options: options}}, kept)
		return err
	})
	return id, err
}

func (m ImportMode) check() error {
	if m != ImportUpdate && m != ImportReplace && m != ImportAppend {
		return invalid.New("mode", "write replace or append, or leave it out to add and update")
	}
	return nil
}

// destination returns the table that an import goes to. One that is not stored has only its name.
func (a Tables) destination(ctx context.Context, by auth.Actor, name string) (Table, upload.Target, error) {
	if !by.Can(auth.EditMenus) {
		return Table{}, upload.Target{}, auth.ErrForbidden
	}
	var refused invalid.Fields
	if refused.CheckName("name", name); len(refused) > 0 {
		return Table{}, upload.Target{}, refused
	}
	t, err := a.store.Tables.Table(ctx, name)
	if _, err := exists(err); err != nil {
		return t, upload.Target{}, err
	}
	t.Name = name
	target, err := a.target(ctx, t)
	return t, target, err
}

// withCopy gives use a temporary file with what fill writes.
func withCopy(fill func(io.Writer) error, use func(*io.SectionReader) error) error {
	file, err := os.CreateTemp("", "starhash-table-")
	if err != nil {
		return err
	}
	// Where an open file can be removed, a crash then leaves nothing behind.
	removed := os.Remove(file.Name()) == nil
	defer func() {
		_ = file.Close()
		if !removed {
			_ = os.Remove(file.Name())
		}
	}()
	if err := fill(file); err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(file, 0, size))
}

func copying(file io.Reader) func(io.Writer) error {
	return func(w io.Writer) error {
		size, err := io.Copy(w, io.LimitReader(file, upload.MaxFileSize+1))
		switch {
		case err != nil:
			return err
		case size == 0:
			return invalid.New("", "the file is empty")
		case size > upload.MaxFileSize:
			return invalid.New("", "the file is larger than %d MB: split it", upload.MaxFileSize>>20)
		}
		return nil
	}
}

func (a Tables) begin(ctx context.Context, by auth.Actor, i Import, file io.Reader) (id int64, err error) {
	i.Actor = by.Name
	err = a.doInBulk(ctx, by, auth.EditMenus, func(c *change) error {
		id, err = c.tx.AddImport(ctx, i.toStore(), file)
		return err
	})
	if err != nil {
		return 0, err
	}
	return id, a.workIfQuick(ctx, id)
}

func (a Tables) workIfQuick(ctx context.Context, id int64) error {
	i, err := a.readImport(ctx, id)
	if err != nil || i.stored.FileSize > quickFile || i.Codes != nil && i.Codes.Count > quickRows {
		return err
	}
	if t, err := a.store.Tables.Table(ctx, i.Table); err == nil {
		if count, err := a.store.Tables.Count(ctx, t); err != nil || count > table.MaxHeld {
			return err
		}
	}
	// Work that has to wait, as for an export of the table, is left to a job.
	brief, cancel := context.WithTimeout(ctx, quickTime)
	defer cancel()
	if err := a.work(brief, id); brief.Err() == nil {
		return err
	}
	return nil
}

func (a Tables) readImport(ctx context.Context, id int64) (Import, error) {
	stored, err := a.store.Tables.Import(ctx, id)
	if err != nil {
		return Import{}, err
	}
	return importOf(stored)
}

// Import returns an import as it stands.
func (a Tables) Import(ctx context.Context, by auth.Actor, id int64) (Import, error) {
	if !by.Can(auth.ViewMenus) {
		return Import{}, auth.ErrForbidden
	}
	i, err := a.readImport(ctx, id)
	i.Report = reportFor(by, i.Report)
	return i, err
}

// Imports returns the latest imports into a table, the newest first.
func (a Tables) Imports(ctx context.Context, by auth.Actor, name string) ([]Import, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	stored, err := a.store.Tables.Imports(ctx, name)
	return importsFor(by, stored, err)
}

// ImportsOfNewTables returns the unfinished imports whose tables do not exist yet, the newest first.
func (a Tables) ImportsOfNewTables(ctx context.Context, by auth.Actor) ([]Import, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	stored, err := a.store.Tables.ImportsOfNewTables(ctx)
	return importsFor(by, stored, err)
}

func importsFor(by auth.Actor, stored []store.TableImport, err error) ([]Import, error) {
	imports := make([]Import, len(stored))
	for n := 0; n < len(stored) && err == nil; n++ {
		imports[n], err = importOf(stored[n])
		imports[n].Report = reportFor(by, imports[n].Report)
	}
	return imports, err
}

// Revise previews an upload again, with other options.
func (a Tables) Revise(ctx context.Context, by auth.Actor, id int64, options ImportOptions) error {
	return a.advance(ctx, by, id, func(i *Import) error {
		if i.State == ImportApplying || i.stored.FileSize == 0 {
			return invalid.New("", "this upload can no longer be changed; upload the file again")
		}
		i.State = ImportReading
		i.Options = options
		return options.Mode.check()
	})
}

// ApplyImport makes the changes of an upload that is ready, to the table as it then is. Rejected rows are left out.
func (a Tables) ApplyImport(ctx context.Context, by auth.Actor, id int64) error {
	return a.advance(ctx, by, id, func(i *Import) error {
		if i.State != ImportReady {
			return invalid.New("", "this upload is not waiting to be applied: it is %s", i.State)
		}
		i.State = ImportApplying
		if i.Report.Sheet != nil {
			return i.Report.Sheet.Unanswered()
		}
		return nil
	})
}

// DiscardImport drops an upload that has not been applied, and stops any work on it.
func (a Tables) DiscardImport(ctx context.Context, by auth.Actor, id int64) error {
	if !by.Can(auth.EditMenus) {
		return auth.ErrForbidden
	}
	i, err := a.readImport(ctx, id)
	if err != nil {
		return err
	}
	if !slices.Contains([]ImportState{ImportReading, ImportReady, ImportApplying, ImportFailed}, i.State) {
		return invalid.New("", "this upload has been applied already")
	}
	return movedOn(a.store.Tables.DeleteImport(ctx, i.stored))
}

// advance has move put an import in a state with work to do.
func (a Tables) advance(ctx context.Context, by auth.Actor, id int64, move func(*Import) error) error {
	if !by.Can(auth.EditMenus) {
		return auth.ErrForbidden
	}
	i, err := a.readImport(ctx, id)
	if err != nil {
		return err
	}
	if err := move(&i); err != nil {
		return err
	}
	i.Actor = by.Name
	i.Problem = ""
	if err := a.store.Tables.SaveImport(ctx, i.toStore()); err != nil {
		return movedOn(err)
	}
	return a.workIfQuick(ctx, id)
}

func movedOn(err error) error {
	if errors.Is(err, store.ErrImportMoved) {
		return invalid.New("", "this upload has just changed; look at it again")
	}
	return err
}
