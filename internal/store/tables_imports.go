package store

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/jackc/pgx/v5"
)

// ImportState is how far an import has come.
type ImportState string

// The states of an import.
const (
	// ImportReading makes the preview, and ImportReady shows it.
	ImportReading  ImportState = "reading"
	ImportReady    ImportState = "ready"
	ImportApplying ImportState = "applying"
	// ImportApplied can be undone, and ImportFinal no longer can.
	ImportApplied ImportState = "applied"
	ImportFinal   ImportState = "final"
	ImportUndoing ImportState = "undoing"
	ImportUndone  ImportState = "undone"
	// ImportFailed has changed nothing.
	ImportFailed ImportState = "failed"
)

// Busy reports whether there is work to do in a state.
func (s ImportState) Busy() bool {
	return s == ImportReading || s == ImportApplying || s == ImportUndoing
}

const importIsBusy = "state IN ('reading', 'applying', 'undoing')"

// TableImport is a stored import. Its JSON is the caller's.
type TableImport struct {
	ID    int64
	Table string
	State ImportState
	// Turn rises with each SaveImport.
	Turn                 int
	CreatedAt, ChangedAt time.Time
	Actor                string
	// Details holds what quotes rows, and is emptied when they must be forgotten.
	Request, Progress, Report, Details json.RawMessage
	Problem                            string
	// Personal says that the file may hold phone numbers.
	Personal bool
	// FileSize is 0 once the file is no longer kept.
	FileSize int64
}

const selectImports = `SELECT id, table_name, state, turn, created_at, changed_at, actor, request, progress, report, details, problem, personal,
	(SELECT coalesce(sum(octet_length(content)), 0) FROM table_import_pieces WHERE import_id = id) FROM table_imports `

// Import returns one import.
func (s Tables) Import(ctx context.Context, id int64) (TableImport, error) {
	rows, _ := s.sql.Query(ctx, selectImports+"WHERE id = $1", id)
	stored, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[TableImport])
	return stored, found(err)
}

// Imports returns the latest imports into a table, the newest first.
func (s Tables) Imports(ctx context.Context, name string) ([]TableImport, error) {
	rows, _ := s.sql.Query(ctx, selectImports+"WHERE table_name = $1 ORDER BY id DESC LIMIT 20", clean(name))
	return pgx.CollectRows(rows, pgx.RowToStructByPos[TableImport])
}

// ImportsOfNewTables returns the unfinished imports whose tables do not exist yet, the newest first.
func (s Tables) ImportsOfNewTables(ctx context.Context) ([]TableImport, error) {
	rows, _ := s.sql.Query(ctx, selectImports+`WHERE state IN ('reading', 'ready', 'applying', 'failed')
		AND table_name NOT IN (SELECT name FROM tables) ORDER BY id DESC LIMIT 20`)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[TableImport])
}

// AddImport stores a new import with its file, which may be nil.
func (tx *Tx) AddImport(ctx context.Context, i TableImport, file io.Reader) (id int64, err error) {
	err = tx.raw.QueryRow(ctx, `INSERT INTO table_imports (table_name, state, actor, request, report, details, personal)
		VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING id`, i.Table, i.State, i.Actor, i.Request, i.Report, i.Details, i.Personal).Scan(&id)
	if err != nil || file == nil {
		return id, err
	}
	piece := make([]byte, 1<<20)
	for position := 0; ; position++ {
		size, err := io.ReadFull(file, piece)
		if errors.Is(err, io.EOF) {
			return id, nil
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return 0, err
		}
		if _, err := tx.raw.Exec(ctx, "INSERT INTO table_import_pieces VALUES ($1, $2, $3)", id, position, piece[:size]); err != nil {
			return 0, err
		}
	}
}

// ErrImportMoved says that an import has been changed or discarded since it was read.
var ErrImportMoved = errors.New("the import has changed meanwhile")

// SaveImport moves an import on from the turn at which it was read.
func (s Tables) SaveImport(ctx context.Context, i TableImport) error {
	result, err := s.sql.Exec(ctx, `UPDATE table_imports SET turn = turn + 1, changed_at = now(), due_at = DEFAULT, progress = '{}',
		state = $3, actor = $4, request = $5, report = $6, details = $7, problem = $8, personal = $9 WHERE id = $1 AND turn = $2`,
		i.ID, i.Turn, i.State, i.Actor, i.Request, i.Report, i.Details, clean(i.Problem), i.Personal)
	if err == nil && result.RowsAffected() == 0 {
		return ErrImportMoved
	}
	return err
}

// SaveProgress notes how far the work on an import's turn has come.
func (s Tables) SaveProgress(ctx context.Context, i TableImport, progress any) error {
	result, err := s.sql.Exec(ctx, "UPDATE table_imports SET progress = $3 WHERE id = $1 AND turn = $2", i.ID, i.Turn, progress)
	if err == nil && result.RowsAffected() == 0 {
		return ErrImportMoved
	}
	return err
}

// DropFile deletes an import's file.
func (s Tables) DropFile(ctx context.Context, id int64) error {
	_, err := s.sql.Exec(ctx, "DELETE FROM table_import_pieces WHERE import_id = $1", id)
	return err
}

// DeleteImport removes an import at the turn at which it was read.
func (s Tables) DeleteImport(ctx context.Context, i TableImport) error {
	result, err := s.sql.Exec(ctx, "DELETE FROM table_imports WHERE id = $1 AND turn = $2", i.ID, i.Turn)
	if err == nil && result.RowsAffected() == 0 {
		return ErrImportMoved
	}
	return err
}

// DueImports returns the imports that have work to do and nobody at it. It gives each again no sooner than ten seconds later.
func (s Tables) DueImports(ctx context.Context) ([]int64, error) {
	rows, _ := s.sql.Query(ctx, `UPDATE table_imports SET due_at = now() + interval '10s' WHERE `+importIsBusy+` AND due_at <= now()
		AND NOT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND classid::bigint = $1 AND objid::bigint = id
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) RETURNING id`, lockImport)
	return pgx.CollectRows(rows, pgx.RowTo[int64])
}
