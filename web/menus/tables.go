package menus

import (
	"encoding/json"
	"net/http"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
)

// tableView is what the builder knows of a table.
type tableView struct {
	Name    string         `json:"name"`
	Key     string         `json:"key"`
	Columns []table.Column `json:"columns"`
	Rows    int64          `json:"rows"`
}

func tablesOf(r *page.Request) ([]tableView, error) {
	tables, err := r.Admin.Tables.List(r.Context(), r.Actor)
	views := make([]tableView, len(tables))
	for i, t := range tables {
		views[i] = tableView{t.Name, t.Key, t.Columns, t.Rows}
	}
	return views, err
}

func showTables(r *page.Request) error {
	tables, err := tablesOf(r)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, tables)
}

func makeTable(r *page.Request) error {
	var t tableView
	if err := json.NewDecoder(r.Body).Decode(&t); err != nil {
		return invalid.New("", "the request cannot be read: %v", err)
	}
	if err := r.Admin.Tables.Create(r.Context(), r.Actor, table.Definition{Name: t.Name, Key: t.Key, Columns: t.Columns}); err != nil {
		return err
	}
	return showTables(r)
}

func addColumn(r *page.Request) error {
	var asked struct {
		Table  string       `json:"table"`
		Column table.Column `json:"column"`
	}
	if err := json.NewDecoder(r.Body).Decode(&asked); err != nil {
		return invalid.New("", "the request cannot be read: %v", err)
	}
	if err := r.Admin.Tables.AddColumn(r.Context(), r.Actor, asked.Table, asked.Column); err != nil {
		return err
	}
	return showTables(r)
}
