package migrations_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"go.yaml.in/yaml/v3"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

// record is what a release gave back from the database beside it.
type record struct {
	// Token is an admin's, for the API.
	Token string
	// Rows counts each table's rows.
	Rows  map[string]int
	Setup string
	// Answers holds the API's answers and the exports, and Pages some of what each page says, by path.
	Answers map[string]string
	Pages   map[string][]string
}

// Each folder of testdata holds a database that one release made, and must never change.
func TestWhatEachReleaseStoredOpensWhole(t *testing.T) {
	folders, _ := filepath.Glob("testdata/*")
	if len(folders) == 0 {
		t.Fatal("there is no release to check")
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			var was record
			s := restore(t, folder, &was)
			for table, rows := range countRows(s) {
				if rows < was.Rows[table] {
					t.Errorf("%s has %d of its %d rows", table, rows, was.Rows[table])
				}
				delete(was.Rows, table)
			}
			if len(was.Rows) > 0 {
				t.Errorf("these tables have gone; say here where their rows went: %v", was.Rows)
			}
			setup, err := s.Admin.ExportSetup(t.Context(), auth.CommandLine)
			s.Must(err)
			requireKept(t, "the setup file", was.Setup, string(setup))

			admin := s.Client(auth.Admin)
			for path, want := range was.Answers {
				got := read(s, admin, was.Token, path)
				if requireKept(t, path, want, got); strings.Contains(path, "period=") && got != want {
					t.Error("a closed period's file has changed")
				}
			}
			checkPages(s, admin, &was)
			checkSecrets(s)
			g := s.Gateway("today", simulator.Config{Protocol: "ussdc"})
			s.Dial(g, member, "*123#").Shows("Bonjour, visite 2").Type("1", "1").Shows("Cups")
			if len(g.Charges()) != 1 {
				t.Errorf("the gateway saw %v", g.Charges())
			}
			s.Dial(g, tester, "*123#").Shows("Draft")
		})
	}
}

func restore(t *testing.T, folder string, was *record) *site.Site {
	url := testenv.Database(t)
	dump, err := os.ReadFile(filepath.Join(folder, "database.sql"))
	must(t, err)
	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	defer conn.Close(t.Context())
	must(t, conn.PgConn().Exec(t.Context(), string(dump)).Close())
	text, err := os.ReadFile(filepath.Join(folder, "record.json"))
	must(t, err)
	must(t, json.Unmarshal(text, was))
	return site.On(t, url)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkPages(s *site.Site, admin *site.Client, r *record) {
	for path, texts := range r.Pages {
		page := read(s, admin, r.Token, path)
		for _, text := range texts {
			if text == "" || !strings.Contains(page, text) {
				s.T.Errorf("%s does not say %q", path, text)
			}
		}
	}
}

func checkSecrets(s *site.Site) {
	ctx := s.T.Context()
	account, err := s.Store.Config.Account(ctx, "north")
	s.Must(err)
	service, err := s.Store.Config.Service(ctx, "shop")
	s.Must(err)
	user, err := s.Store.People.UserByEmail(ctx, "finance@example.com")
	s.Must(err)
	secret, err := s.Store.People.TOTPSecret(ctx, user.ID)
	if s.Must(err); account.Password != "secret" || service.Headers["X-Key"] != "sesame" || secret == "" {
		s.T.Errorf("the secrets are %q, %v and %q", account.Password, service.Headers, secret)
	}
}

// countRows leaves out the tables of libraries, and the nodes, which come and go.
func countRows(s *site.Site) map[string]int {
	conn, counts := s.SQL(), map[string]int{}
	rows, _ := conn.Query(s.T.Context(), `SELECT relname::text FROM pg_class
		WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition AND relname !~ '^(river_|goose_|nodes$)'`)
	tables, err := pgx.CollectRows(rows, pgx.RowTo[string])
	s.Must(err)
	for _, table := range tables {
		var count int
		s.Must(conn.QueryRow(s.T.Context(), "SELECT count(*) FROM "+table).Scan(&count))
		counts[table] = count
	}
	return counts
}

func read(s *site.Site, admin *site.Client, token, path string) string {
	s.T.Helper()
	response := admin.Do(http.MethodGet, path, "", "Authorization", "Bearer "+token)
	if response.Status != http.StatusOK {
		s.T.Fatalf("%s: status %d: %.300s", path, response.Status, response.Body)
	}
	return response.Body
}

// requireKept compares CSV, JSON or YAML. A later release may add columns and fields, and nothing else.
func requireKept(t *testing.T, name, was, now string) {
	t.Helper()
	var values [2]any
	for i, text := range []string{was, now} {
		if !strings.Contains(name, "export") && !strings.Contains(name, ".csv") {
			must(t, yaml.Unmarshal([]byte(text), &values[i]))
			continue
		}
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		must(t, err)
		var records []any
		for _, row := range rows[1:] {
			fields := map[string]any{}
			for column, cell := range row {
				fields[rows[0][column]] = cell
			}
			records = append(records, fields)
		}
		values[i] = records
	}
	if where := lost(values[0], values[1]); where != "" {
		t.Errorf("%s: %s", name, where)
	}
}

func lost(was, now any) string {
	switch was := was.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for name, value := range was {
			if where := lost(value, fields[name]); where != "" {
				return name + ": " + where
			}
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(was) {
			return fmt.Sprintf("%d items have become %d", len(was), len(items))
		}
		for i := range was {
			if where := lost(was[i], items[i]); where != "" {
				return fmt.Sprint(i, ": ", where)
			}
		}
	default:
		if fmt.Sprint(was) != fmt.Sprint(now) {
			return fmt.Sprintf("%v has become %v", was, now)
		}
	}
	return ""
}
