package admin

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// WorkOnImport does what an import waits for, in the name of whoever asked, unless someone else is at it.
// If it is cut short, the import waits on unchanged.
func (a Tables) WorkOnImport(ctx context.Context, by auth.Actor, id int64) error {
	if !by.Can(auth.EditMenus) {
		return auth.ErrForbidden
	}
	return a.work(ctx, id)
}

func (a Tables) work(ctx context.Context, id int64) error {
	return a.store.Staging(ctx, func(staging *store.Staging) error {
		if taken, err := staging.TakeImport(ctx, id); err != nil || !taken {
			return err
		}
		i, err := a.readImport(ctx, id)
		if existed, err := exists(err); !existed || !i.Busy() {
			return err
		}
		running, stop := context.WithCancelCause(ctx)
		run := &importRun{Tables: a, ctx: running, staging: staging, by: auth.Actor{Name: i.Actor, Role: auth.Marketer}, record: i}
		done := run.watch(func(progress ImportProgress) {
			if err := a.store.Tables.SaveProgress(running, i.stored, progress); errors.Is(err, store.ErrImportMoved) {
				stop(err)
			}
		})
		err = run.takeTurn()
		stop(nil)
		done()
		if errors.Is(err, store.ErrImportMoved) || errors.Is(context.Cause(running), store.ErrImportMoved) {
			return nil
		}
		if err == nil || ctx.Err() != nil || staging.Lost() {
			return err
		}
		return a.fail(ctx, i, run.record.Report, err)
	})
}

// fail records why an import's turn changed nothing. It passes the error on unless it is a refusal.
func (a Tables) fail(ctx context.Context, i Import, report ImportReport, cause error) error {
	i.Report = report
	i.Problem = "a fault in the server stopped this, and nothing was changed; its log says why"
	if _, refused := errors.AsType[invalid.Fields](cause); refused {
		i.Problem = cause.Error()
		cause = nil
	}
	if i.State == ImportUndoing {
		i.State = ImportApplied
	} else {
		i.State = ImportFailed
	}
	if err := a.store.Tables.SaveImport(ctx, i.toStore()); !errors.Is(err, store.ErrImportMoved) {
		return errors.Join(cause, err)
	}
	return cause
}

// takeTurn does the work that the import's state calls for.
func (r *importRun) takeTurn() error {
	i := &r.record
	if err := r.open(i.State != ImportReading); err != nil {
		return err
	}
	if i.State == ImportUndoing {
		return r.undo()
	}
	if i.Codes != nil {
		return r.compareAndApply(r.stageCodes(i.Codes))
	}
	kept := func(w io.Writer) error { return r.staging.CopyFile(r.ctx, i.ID, w) }
	return withCopy(kept, func(file *io.SectionReader) error {
		if i.State == ImportApplying {
			return r.compareAndApply(r.stageAsPreviewed(file))
		}
		if err := r.preview(file); err != nil {
			return err
		}
		i.State = ImportReady
		return r.store.Tables.SaveImport(r.ctx, i.toStore())
	})
}

func (r *importRun) preview(file *io.SectionReader) error {
	if err := r.survey(file); err != nil || len(r.record.Report.Sheet.Questions) > 0 {
		return err
	}
	merge, err := r.stageFile(file)
	if err != nil {
		return err
	}
	return r.compare(merge)
}

// stageAsPreviewed refuses a file that would now be read into other columns than the person saw.
func (r *importRun) stageAsPreviewed(file *io.SectionReader) (store.Merge, error) {
	seen := r.record.Report.Definition
	if err := r.survey(file); err != nil {
		return store.Merge{}, err
	}
	if now := r.record.Report.Definition; now.Key != seen.Key || !same(now.Columns, seen.Columns) {
		return store.Merge{}, invalid.New("", "the table's columns have changed since the preview, so nothing was imported; preview it again")
	}
	return r.stageFile(file)
}

// ImportTerms are for an import that nobody previews.
type ImportTerms struct {
	ImportOptions
	FileName string
	// SkipRejected imports the other rows of a file that has rejected ones. Without it, such a file is refused.
	SkipRejected bool
	// DryRun only reports what would change.
	DryRun bool
	// Progress, if set, is called now and then from another goroutine.
	Progress func(ImportProgress)
}

// ImportFile reads a file into a table, which may be a new one, and waits until that is done. It can be undone.
// The report is good as far as it goes, even with an error.
func (a Tables) ImportFile(ctx context.Context, by auth.Actor, name string, file io.Reader, terms ImportTerms) (report ImportReport, err error) {
	if _, _, err := a.destination(ctx, by, name); err != nil {
		return report, err
	}
	err = withCopy(copying(file), func(kept *io.SectionReader) error {
		report, err = a.importNow(ctx, by, name, terms, func(r *importRun) (store.Merge, error) {
			if err := r.survey(kept); err != nil {
				return store.Merge{}, err
			}
			merge, err := r.stageFile(kept)
			if err == nil && !terms.SkipRejected {
				err = r.record.Report.refuseRejected()
			}
			return merge, err
		})
		return err
	})
	return report, err
}

// ReplaceRows is ImportFile with ImportReplace, for rows whose cells are given by column. A cell that is left out is kept.
func (a Tables) ReplaceRows(ctx context.Context, by auth.Actor, name string, rows []map[string]string) (TableChanges, error) {
	if _, _, err := a.destination(ctx, by, name); err != nil {
		return TableChanges{}, err
	}
	terms := ImportTerms{ImportOptions: ImportOptions{Mode: ImportReplace}, FileName: "rows sent to the API"}
	report, err := a.importNow(ctx, by, name, terms, func(r *importRun) (store.Merge, error) { return r.stageRows(rows) })
	return report.TableChanges, err
}

func (a Tables) importNow(ctx context.Context, by auth.Actor, name string, terms ImportTerms, stage func(*importRun) (store.Merge, error)) (ImportReport, error) {
	if err := terms.Mode.check(); err != nil {
		return ImportReport{}, err
	}
	run := &importRun{Tables: a, ctx: ctx, by: by}
	run.record = Import{Table: name, Actor: by.Name, importRequest: importRequest{FileName: terms.FileName, Options: terms.ImportOptions}}
	if terms.Progress != nil {
		defer run.watch(terms.Progress)()
	}
	err := a.store.Staging(ctx, func(staging *store.Staging) error {
		run.staging = staging
		if err := run.open(!terms.DryRun); err != nil {
			return err
		}
		merge, err := stage(run)
		if err == nil && terms.DryRun {
			return run.compare(merge)
		}
		return run.compareAndApply(merge, err)
	})
	return reportFor(by, run.record.Report), err
}

// refuseRejected names the rejected rows, if there are any.
func (r ImportReport) refuseRejected() error {
	var refused invalid.Fields
	for _, rejection := range r.Rejections {
		refused.Add("", "%s", rejection)
	}
	if more := r.Rejected - int64(len(r.Rejections)); more > 0 {
		refused.Add("", "%d more rows are rejected", more)
	}
	return refused.Err()
}

// watch tells of a run's progress until done is called.
func (r *importRun) watch(tell func(ImportProgress)) (done func()) {
	finished := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for {
			select {
			case <-finished:
				return
			case <-time.After(500 * time.Millisecond):
			}
			if progress := r.progress.Load(); progress != nil {
				tell(*progress)
			}
		}
	})
	return func() {
		close(finished)
		watcher.Wait()
	}
}
