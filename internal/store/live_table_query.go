package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/table"
)

// indexedID is a row's id, as only the indexes for menus hold it. Asked for the order of plain ids,
// PostgreSQL may choose to walk the whole table for a value that it takes to be common.
const indexedID = "(id + 0)"

// tableQuery makes the SQL for the rows of a request, and for the indexes that serve it.
// Its parameters are those of arguments.
type tableQuery struct{ *table.Request }

// match is the SQL for Type.Match of a cell, or null if that is empty.
func (q tableQuery) match(column string) string {
	switch column {
	case table.ClaimedBy:
		return "claimed_by"
	case table.ClaimedAt:
		return fmt.Sprintf(`to_char(%s, 'YYYY-MM-DD') COLLATE "C"`, q.claimDay())
	}
	return fmt.Sprintf("nullif(%s, '')", matchOf(column))
}

func (q tableQuery) claimDay() string {
	return fmt.Sprintf("((claimed_at AT TIME ZONE %s)::date)", quoted(q.Now.Location().String()))
}

// token is short, whatever the length of a cell, and the same for cells that match.
func (q tableQuery) token(column string) string {
	if column == table.ClaimedAt {
		return q.claimDay()
	}
	return fmt.Sprintf("hashtextextended(%s, 0)", q.match(column))
}

// head is as much of a text as an index holds.
func head(text string) string { return fmt.Sprintf("left(%s, %d)", text, table.MaxKey) }

// rank is what a column is sorted by.
func (q tableQuery) rank(column string) string {
	switch kind, _ := q.Table.TypeOf(column); {
	case column == table.ClaimedAt:
		return q.claimDay()
	case kind == table.Number:
		// An index of this must not refuse text, since the column's type may be changed.
		return fmt.Sprintf("(CASE WHEN %[1]s ~ '^-?[0-9]+([.][0-9]+)?$' THEN (%[1]s)::numeric END)", q.match(column))
	}
	return head(q.match(column))
}

// searched is the text whose first letters are asked for.
func (q tableQuery) searched() string {
	if q.StartsElse == "" {
		return q.match(q.Starts.Column)
	}
	return fmt.Sprintf("coalesce(%s, %s)", q.match(q.Starts.Column), q.match(q.StartsElse))
}

func lettersOf(r *table.Request) string {
	if r.Starts.Column == "" {
		return ""
	}
	return table.Fold(r.Starts.Cell)
}

// namesKey reports whether a request is about the one row with some key.
func namesKey(r *table.Request) bool {
	return slices.ContainsFunc(r.Where, func(v table.Value) bool { return v.Column == r.Table.Key })
}

// keyIn returns the form in which the key among some values is stored, or "".
func keyIn(d *table.Definition, values []table.Value) string {
	for _, value := range values {
		if value.Column == d.Key {
			return matchIn(d, value)
		}
	}
	return ""
}

func matchIn(d *table.Definition, value table.Value) string {
	kind, _ := d.TypeOf(value.Column)
	return kind.Match(value.Cell)
}

// holds reports whether a row meets a request's Where.
func holds(r *table.Request, row table.Row) bool {
	for _, value := range r.Where {
		kind, _ := r.Table.TypeOf(value.Column)
		if kind.Match(r.Table.Cell(row, value.Column)) != kind.Match(value.Cell) {
			return false
		}
	}
	return true
}

// arguments are the most rows to return, the values of Where, and then any first letters.
func (q tableQuery) arguments(limit int) []any {
	arguments := []any{limit}
	for _, value := range q.Where {
		arguments = append(arguments, matchIn(q.Table, value))
	}
	if letters := lettersOf(q.Request); letters != "" {
		arguments = append(arguments, letters)
	}
	return arguments
}

func (q tableQuery) conditions() string {
	conditions := []string{"true"}
	add := func(format string, parts ...any) { conditions = append(conditions, fmt.Sprintf(format, parts...)) }
	for i, value := range q.Where {
		parameter := fmt.Sprintf("$%d::text", i+2)
		switch value.Column {
		case q.Table.Key:
			add("key = %s", parameter)
		case table.ClaimedBy:
			add("claimed_by = %s", parameter)
		case table.ClaimedAt:
			add("%s = %s::date", q.claimDay(), parameter)
		default:
			add(`%s = hashtextextended(%s COLLATE "C", 0) AND %s = %[2]s`, q.token(value.Column), parameter, q.match(value.Column))
		}
	}
	if lettersOf(q.Request) != "" {
		letters := fmt.Sprintf("$%d::text", len(q.Where)+2)
		add("%s BETWEEN %s AND %[2]s || chr(1114111)", head(q.searched()), head(letters))
		add("starts_with(%s, %s)", q.searched(), letters)
	}
	if q.Free {
		add("claimed_at IS NULL")
	}
	return strings.Join(conditions, " AND ")
}

// order ends with id, which is the SQL for a row's id.
func (q tableQuery) order(id string) []string {
	var order []string
	for _, by := range q.Order {
		if by.Descending {
			order = append(order, q.rank(by.Column)+" DESC NULLS LAST")
		} else {
			order = append(order, q.rank(by.Column))
		}
	}
	return append(order, id)
}

// sql selects rowColumns. Ready names the indexes for menus that the table has.
func (q tableQuery) sql(ready []string) string {
	index, needed := q.index()
	indexed := needed && slices.Contains(ready, index.name())
	id := "id"
	if indexed {
		id = indexedID
	}
	order := strings.Join(q.order(id), ", ")
	from := "{rows} WHERE " + q.conditions()
	switch {
	case q.Distinct != "" && indexed && lettersOf(q.Request) == "":
		// This leaps through the index from each value to the next, so it reads one row for each.
		first := func(test string) string {
			return fmt.Sprintf("(SELECT *, %s AS token FROM %s AND %[1]s %[3]s ORDER BY %[1]s, %[4]s LIMIT 1)", q.token(q.Distinct), from, test, order)
		}
		const leap = "(WITH RECURSIVE firsts AS (%s UNION ALL SELECT later.* FROM firsts, LATERAL %s later) TABLE firsts) found"
		from = fmt.Sprintf(leap, first("IS NOT NULL"), first("> firsts.token"))
	case q.Distinct != "":
		from = fmt.Sprintf("(SELECT DISTINCT ON (%s) * FROM %s AND %[1]s IS NOT NULL ORDER BY %[1]s, %[3]s) found", q.match(q.Distinct), from, order)
	case q.namesFewRows() || lettersOf(q.Request) != "" && !q.searchesInOrder():
		// OFFSET has the rows found first and sorted afterwards.
		from = fmt.Sprintf("(SELECT * FROM %s OFFSET 0) found", from)
	}
	return fmt.Sprintf("SELECT %s FROM %s ORDER BY %s LIMIT $1", rowColumns, from, order)
}

// namesFewRows reports whether the index of keys or of claimers, which every table has, finds the rows.
func (q tableQuery) namesFewRows() bool {
	return namesKey(q.Request) || slices.ContainsFunc(q.Where, func(v table.Value) bool { return v.Column == table.ClaimedBy })
}

// searchesInOrder reports whether the rows with some first letters are together in the list's order.
func (q tableQuery) searchesInOrder() bool {
	return q.Distinct == "" && len(q.Order) > 0 && q.rank(q.Order[0].Column) == head(q.searched())
}
