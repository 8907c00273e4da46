// Package table owns what a table is: its columns, its cells, and what a menu may ask of it.
// It does no I/O. Memory answers requests without a database, and the store answers them in the same way.
package table

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// The limits of a table.
const (
	MaxRows    = 10_000_000
	MaxColumns = 50
	// MaxCell and MaxKey are in characters.
	MaxCell = 1000
	MaxKey  = 200
	// MaxHeld is the number of rows up to which each node keeps a table that no menu writes.
	MaxHeld = 100_000
	// MaxListed is the number of rows that one list can have.
	MaxListed = 1000
)

// Every table has these two columns, which a claim fills.
const (
	ClaimedBy = "claimed_by"
	ClaimedAt = "claimed_at"
)

// Definition is a table without its rows.
type Definition struct {
	Name string
	// Key is the column that tells rows apart. Without one, every record adds a row.
	Key     string
	Columns []Column
	// RetentionDays is how long what a subscriber has written is kept, or 0 for ever.
	RetentionDays int
}

// Column is one column of a table.
type Column struct {
	Name string `json:"name"`
	Type Type   `json:"type"`
}

// Index returns the place of a column in Columns, or -1.
func (d *Definition) Index(column string) int {
	return slices.IndexFunc(d.Columns, func(c Column) bool { return c.Name == column })
}

// TypeOf returns the type of a column, which may be ClaimedBy or ClaimedAt.
func (d *Definition) TypeOf(column string) (t Type, known bool) {
	switch column {
	case ClaimedBy:
		return Phone, true
	case ClaimedAt:
		return Date, true
	}
	if i := d.Index(column); i >= 0 {
		return d.Columns[i].Type, true
	}
	return "", false
}

// A menu writes a column's name after a dot, as in item.price.
var columnName = regexp.MustCompile(`^[\p{L}_][\p{L}\p{Nd}_]{0,39}$`)

// Validate refuses a definition that menus could not use.
func (d *Definition) Validate() error {
	var refused invalid.Fields
	refused.CheckName("name", d.Name)
	if len(d.Columns) == 0 || len(d.Columns) > MaxColumns {
		refused.Add("columns", "a table has 1 to %d columns, and this has %d", MaxColumns, len(d.Columns))
		return refused
	}
	for i, column := range d.Columns {
		field := "columns." + column.Name
		switch {
		case !columnName.MatchString(column.Name):
			refused.Add(field, "a column's name is up to 40 letters, digits and _, and does not start with a digit")
		case column.Name == ClaimedBy || column.Name == ClaimedAt:
			refused.Add(field, "every table has this column already")
		case d.Index(column.Name) != i:
			refused.Add(field, "two columns have this name")
		case !slices.Contains(Types, column.Type):
			refused.Add(field, "%s is not a type; write text, number, date or phone", strconv.Quote(string(column.Type)))
		}
	}
	if d.Key != "" && d.Index(d.Key) < 0 {
		refused.Add("key", "there is no column %s", strconv.Quote(d.Key))
	}
	if d.RetentionDays < 0 {
		refused.Add("retention_days", "give a number of days, or 0 to keep rows for ever")
	}
	return refused.Err()
}
