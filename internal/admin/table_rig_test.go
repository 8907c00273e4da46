package admin_test

import (
	"context"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

var (
	tableMarketer = auth.Actor{Name: "marketer@example.com", Role: auth.Marketer}
	tableOperator = auth.Actor{Name: "operator@example.com", Role: auth.Operator}
)

const (
	firstNumber  = "254711000001"
	secondNumber = "254711000002"
)

// tableRig works on one table, as a marketer and as subscribers.
type tableRig struct {
	*rig.Rig
	admin.Tables
	ctx  context.Context
	name string
}

func newTableRig(t *testing.T) *tableRig {
	r := rig.Open(t)
	return &tableRig{r, r.Admin.Tables, t.Context(), "things"}
}

// preview uploads a file, and does what a job would.
func (r *tableRig) preview(file string, options admin.ImportOptions) admin.Import {
	r.T.Helper()
	id, err := r.Upload(r.ctx, tableMarketer, r.name, "things.csv", strings.NewReader(file), options)
	r.Must(err)
	return r.settled(id, admin.ImportReady)
}

func (r *tableRig) settled(id int64, want admin.ImportState) admin.Import {
	r.T.Helper()
	r.Must(r.WorkOnImport(r.ctx, auth.CommandLine, id))
	i, err := r.Import(r.ctx, tableMarketer, id)
	if r.Must(err); i.State != want {
		r.T.Fatalf("the import is %s, not %s: %s", i.State, want, i.Problem)
	}
	return i
}

func (r *tableRig) apply(i admin.Import) admin.Import {
	r.T.Helper()
	r.Must(r.ApplyImport(r.ctx, tableMarketer, i.ID))
	return r.settled(i.ID, admin.ImportApplied)
}

func (r *tableRig) upload(file string, mode admin.ImportMode) admin.Import {
	r.T.Helper()
	return r.apply(r.preview(file, admin.ImportOptions{Mode: mode}))
}

func (r *tableRig) undo(i admin.Import) {
	r.T.Helper()
	r.Must(r.UndoImport(r.ctx, tableMarketer, i.ID))
	r.settled(i.ID, admin.ImportUndone)
}

func (r *tableRig) export(by auth.Actor, format sheet.Format) string {
	r.T.Helper()
	var out strings.Builder
	r.Must(r.Export(r.ctx, by, r.name, admin.RowSearch{}, sheet.Options{Format: format}, &out))
	return out.String()
}

// spell writes rows as "a,b / c,d@claimer".
func spell(rows []table.Row) string {
	var lines []string
	for _, row := range rows {
		line := strings.Join(row.Cells, ",")
		if row.Claimed() {
			line += "@" + row.ClaimedBy
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, " / ")
}

func (r *tableRig) rows(by auth.Actor, search admin.RowSearch) []table.Row {
	r.T.Helper()
	page, err := r.Rows(r.ctx, by, r.name, search)
	r.Must(err)
	return page.Rows
}

func (r *tableRig) holds(want string) {
	r.T.Helper()
	rows := r.rows(tableOperator, admin.RowSearch{})
	summary, err := r.Get(r.ctx, tableOperator, r.name)
	if r.Must(err); spell(rows) != want || summary.Rows != int64(len(rows)) {
		r.T.Fatalf("the table counts %d rows, and holds\n%s\nwant\n%s", summary.Rows, spell(rows), want)
	}
}

// asker returns a way to ask of the table as live sessions do.
func (r *tableRig) asker() func(subscriber string, request table.Request) (table.Outcome, error) {
	t, err := r.Store.Tables.Table(r.ctx, r.name)
	r.Must(err)
	live := r.Store.LiveTables.Open(t.ID)
	return func(subscriber string, request table.Request) (outcome table.Outcome, failure error) {
		request.Table = &t.Definition
		request.Subscriber = subscriber
		request.Now = time.Now().UTC()
		answered := make(chan struct{})
		err := live.Ask(&request, time.Time{}, func(o table.Outcome, err error) {
			outcome, failure = o, err
			close(answered)
		})
		if err != nil {
			return outcome, err
		}
		<-answered
		return outcome, failure
	}
}

func (r *tableRig) ask(subscriber string, request table.Request, want table.Status) {
	r.T.Helper()
	outcome, err := r.asker()(subscriber, request)
	if r.Must(err); outcome.Status != want {
		r.T.Fatalf("%+v has the status %d, not %d", request, outcome.Status, want)
	}
}

func values(pairs ...string) (all []table.Value) {
	for pair := range slices.Chunk(pairs, 2) {
		all = append(all, table.Value{Column: pair[0], Cell: pair[1]})
	}
	return all
}

func claimOf(where ...string) table.Request {
	return table.Request{Action: table.Claim, Where: values(where...)}
}

func recordOf(set ...string) table.Request {
	return table.Request{Action: table.Record, Set: values(set...)}
}

func voteFor(code string) table.Request {
	return table.Request{Action: table.Record, Set: values("code", code), Add: values("votes", "1")}
}

func (r *tableRig) refuses(err error, text string) {
	r.T.Helper()
	if _, refused := errors.AsType[invalid.Fields](err); !refused || !strings.Contains(err.Error(), text) {
		r.T.Fatalf("got %v, want a refusal with %q", err, text)
	}
}

// storedAnywhere names the tables of the database that hold a text.
func (r *tableRig) storedAnywhere(text string) (holders []string) {
	sql := r.SQL()
	rows, _ := sql.Query(r.ctx, "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'")
	names, err := pgx.CollectRows(rows, pgx.RowTo[string])
	r.Must(err)
	for _, name := range names {
		var has bool
		query := "SELECT EXISTS (SELECT FROM " + name + " t WHERE strpos(t::text, $1) > 0 OR strpos(t::text, $2) > 0)"
		if r.Must(sql.QueryRow(r.ctx, query, text, hex.EncodeToString([]byte(text))).Scan(&has)); has {
			holders = append(holders, name)
		}
	}
	return holders
}
