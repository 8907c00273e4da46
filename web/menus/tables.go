package menus

import "github.com/starhash/starhash/internal/table"

// tableView is what the builder knows of a table.
type tableView struct {
	Name    string         `json:"name"`
	Key     string         `json:"key"`
	Columns []table.Column `json:"columns"`
	Rows    int64          `json:"rows"`
}
