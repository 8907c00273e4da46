package api

import (
	"context"
	"io"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
)

// row has every cell as text, so that a number keeps its decimals.
type row struct {
	ID        int64             `json:"id"`
	Cells     map[string]string `json:"cells"`
	ClaimedBy string            `json:"claimed_by,omitempty"`
	ClaimedAt time.Time         `json:"claimed_at,omitzero"`
}

// rowList is rows to write, each with its cells by column.
type rowList struct {
	Rows []map[string]string `json:"rows"`
}

type rowEdit struct {
	Cells map[string]string `json:"cells"`
}

func rowsOf(columns []table.Column, rows []table.Row) []row {
	return convert(rows, func(from table.Row) row {
		cells := make(map[string]string, len(columns))
		for i, column := range columns[:min(len(columns), len(from.Cells))] {
			cells[column.Name] = from.Cells[i]
		}
		return row{from.ID, cells, from.ClaimedBy, from.ClaimedAt.UTC()}
	})
}

func init() {
	const all, one = "/tables/{name}/rows", "/tables/{name}/rows/{id}"
	filters := []parameter{
		{Name: "search", Description: "Part of any cell, or the whole of a phone number."},
		{"where", "Whole cells, as where[province]=Gauteng.", object{"type": "object", "additionalProperties": object{"type": "string"}}},
		{"claimed", "Only the rows that have been claimed, or those that have not.", oneOf("yes", "no")},
		{Name: "order", Description: "A column, with - before it for the largest first."},
	}
	paging := []parameter{limitParameter, {Name: "after", Description: "Where the page before ended. Follow its next."}}
	changes := answers{http.StatusOK: reflect.TypeFor[admin.TableChanges]()}
	register(endpoint{
		ID: "listRows", Method: http.MethodGet, Path: all, Summary: "Search a table's rows.",
		Need: auth.ViewMenus, Query: slices.Concat(filters, paging), Answers: answers{http.StatusOK: reflect.TypeFor[list[row]]()}, Handle: listRows,
	}, endpoint{
		ID: "putRows", Method: http.MethodPost, Path: all, Summary: "Add up to 1,000 rows, or set the given cells of those with their keys.",
		Need: auth.EditMenus, Body: reflect.TypeFor[rowList](), Answers: changes, Handle: writeRows(admin.Tables.PutRows),
	}, endpoint{
		ID: "replaceRows", Method: http.MethodPut, Path: all, Summary: "Replace all rows at once. What subscribers have done is kept.",
		Need: auth.EditMenus, Body: reflect.TypeFor[rowList](), Answers: changes, Handle: writeRows(admin.Tables.ReplaceRows),
	}, endpoint{
		ID: "getRow", Method: http.MethodGet, Path: one, Summary: "Read one row.",
		Need: auth.ViewMenus, Answers: answers{http.StatusOK: reflect.TypeFor[row]()}, Handle: getRow,
	}, endpoint{
		ID: "editRow", Method: http.MethodPatch, Path: one, Summary: "Set the given cells of one row.",
		Need: auth.EditMenus, Body: reflect.TypeFor[rowEdit](), Answers: answers{http.StatusOK: reflect.TypeFor[row]()}, Handle: editRow,
	}, endpoint{
		ID: "deleteRow", Method: http.MethodDelete, Path: one, Summary: "Delete one row.",
		Need: auth.EditMenus, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			return noContent(r, r.Admin.Tables.DeleteRow(r.Context(), r.Actor, r.Param("name"), serialOf(r)))
		},
	}, endpoint{
		ID: "exportRows", Method: http.MethodGet, Path: "/tables/{name}/export", Summary: "Export a table's rows.",
		Need: auth.ViewMenus, Query: slices.Concat(filters, []parameter{formatParameter}),
		Answers: answers{http.StatusOK: reflect.TypeFor[spreadsheet]()}, Handle: exportRows,
	})
}

// serialOf reads an address's {id} that is a number. Nothing has the id 0, which it gives for anything else.
func serialOf(r *page.Request) int64 {
	id, _ := strconv.ParseInt(r.Param("id"), 10, 64)
	return id
}

func rowSearch(r *page.Request) admin.RowSearch {
	return admin.RowSearch{Text: r.Field("search"), Where: members(r, "where"), Claimed: r.Field("claimed"), Order: r.Field("order")}
}

func listRows(r *page.Request) error {
	search := rowSearch(r)
	search.After = r.Field("after")
	var faults invalid.Fields
	if search.Limit = wholeNumber(r, &faults, "limit", defaultLimit, 1, maxLimit); faults != nil {
		return faults
	}
	found, err := r.Admin.Tables.Rows(r.Context(), r.Actor, r.Param("name"), search)
	if err != nil {
		return err
	}
	answer := list[row]{Items: rowsOf(found.Table.Columns, found.Rows)}
	if found.Next != "" {
		r.Form.Set("after", found.Next)
		answer.Next = new(r.URL.Path + "?" + r.Form.Encode())
	}
	return r.JSON(http.StatusOK, answer)
}

func writeRows(write func(admin.Tables, context.Context, auth.Actor, string, []map[string]string) (admin.TableChanges, error)) func(*page.Request) error {
	return func(r *page.Request) error {
		var body rowList
		if err := decode(r, &body); err != nil {
			return err
		}
		changes, err := write(r.Admin.Tables, r.Context(), r.Actor, r.Param("name"), body.Rows)
		if err != nil {
			return err
		}
		return r.JSON(http.StatusOK, changes)
	}
}

func getRow(r *page.Request) error {
	t, err := admin.TableDefinitions.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	found, err := r.Admin.Tables.Row(r.Context(), r.Actor, t.Name, serialOf(r))
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, rowsOf(t.Columns, []table.Row{found})[0])
}

func editRow(r *page.Request) error {
	var body rowEdit
	if err := decode(r, &body); err != nil {
		return err
	}
	if err := r.Admin.Tables.EditRow(r.Context(), r.Actor, r.Param("name"), serialOf(r), nil, body.Cells); err != nil {
		return err
	}
	return getRow(r)
}

func exportRows(r *page.Request) error {
	searchOf := func(r *page.Request) (admin.RowSearch, error) { return rowSearch(r), nil }
	return export(r.Param("name"), searchOf, func(r *page.Request, search admin.RowSearch, options sheet.Options, w io.Writer) error {
		return r.Admin.Tables.Export(r.Context(), r.Actor, r.Param("name"), search, options, w)
	})(r)
}
