package tables

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
)

// condition is one line of the filter.
type condition struct{ column, is string }

func conditionsOf(values url.Values) (conditions []condition) {
	for i, column := range values["column"] {
		if column != "" && i < len(values["is"]) {
			conditions = append(conditions, condition{column, strings.TrimSpace(values["is"][i])})
		}
	}
	return conditions
}

func searchOf(r *page.Request) admin.RowSearch {
	search := admin.RowSearch{Text: r.Field("q"), Claimed: r.Field("claimed"), Order: r.Field("order"), Where: map[string]string{}}
	for _, c := range conditionsOf(r.Form) {
		search.Where[c.column] = c.is
	}
	return search
}

func narrows(search admin.RowSearch) bool {
	return search.Text != "" || search.Claimed != "" || len(search.Where) > 0
}

// searchQuery keeps the search of an address, without its page.
func searchQuery(values url.Values) url.Values {
	query := url.Values{}
	for _, name := range []string{"q", "claimed", "order"} {
		if value := values.Get(name); value != "" {
			query.Set(name, value)
		}
	}
	for _, c := range conditionsOf(values) {
		query.Add("column", c.column)
		query.Add("is", c.is)
	}
	return query
}

// keeping returns a path with the search of an address, and pairs of further names and values.
func keeping(path string, values url.Values, pairs ...string) string {
	query := searchQuery(values)
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			query.Set(pair[0], pair[1])
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

// describe says in words which rows a search gives.
func describe(search admin.RowSearch) string {
	var parts []string
	switch search.Claimed {
	case "yes":
		parts = append(parts, "claimed")
	case "no":
		parts = append(parts, "free")
	}
	for _, column := range slices.Sorted(maps.Keys(search.Where)) {
		parts = append(parts, column+" is "+cmp.Or(search.Where[column], "empty"))
	}
	if search.Text != "" {
		parts = append(parts, "has “"+search.Text+"”")
	}
	return cmp.Or(strings.Join(parts, ", "), "All rows")
}

// searchable returns the columns that someone can filter and sort by. Masked numbers are not among them.
func searchable(r *page.Request, t table.Definition) []string {
	return slices.DeleteFunc(append(columnNames(t.Columns), table.ClaimedBy, table.ClaimedAt), func(column string) bool {
		holds, _ := t.TypeOf(column)
		return holds == table.Phone && !r.Actor.Can(auth.SeeNumbers)
	})
}
