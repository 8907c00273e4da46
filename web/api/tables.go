package api

import (
	"net/http"
	"reflect"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/web/page"
)

func init() {
	register(endpointsOf(admin.TableDefinitions, "Its rows are kept, and so are columns that the body leaves out.")...)
	register(endpoint{
		ID: "deleteColumn", Method: http.MethodDelete, Path: "/tables/{name}/columns/{column}", Summary: "Delete a column, unless a live menu uses it.",
		Need: auth.EditMenus, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			return noContent(r, r.Admin.Tables.DeleteColumn(r.Context(), r.Actor, r.Param("name"), r.Param("column")))
		},
	}, endpoint{
		ID: "listDraws", Method: http.MethodGet, Path: "/tables/{name}/draws", Summary: "List a table's draws, the newest first.",
		Need: auth.ViewMenus, Query: pagingParameters, Answers: answers{http.StatusOK: reflect.TypeFor[list[draw]]()}, Handle: listDraws,
	}, endpoint{
		ID: "draw", Method: http.MethodPost, Path: "/tables/{name}/draws", Summary: "Pick winners at random. Each name can be drawn once.",
		Need: auth.EditMenus, Body: reflect.TypeFor[admin.DrawTerms](), Answers: answers{http.StatusCreated: reflect.TypeFor[draw]()}, Handle: makeDraw,
	})
	describe[setup.Columns](object{"type": "object", "additionalProperties": oneOf(table.Types...)})
}

type draw struct {
	admin.DrawTerms
	DrawnAt time.Time `json:"drawn_at"`
	DrawnBy string    `json:"drawn_by"`
	Entries int64     `json:"entries"`
	Rows    []row     `json:"rows"`
}

func drawOf(d admin.Draw) draw {
	return draw{d.Terms, d.DrawnAt.UTC(), d.DrawnBy, d.Entries, rowsOf(d.Columns, d.Winners)}
}

func listDraws(r *page.Request) error {
	draws, err := r.Admin.Tables.Draws(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	return sendPageOf(r, convert(draws, drawOf))
}

func makeDraw(r *page.Request) error {
	var terms admin.DrawTerms
	if err := decode(r, &terms); err != nil {
		return err
	}
	made, err := r.Admin.Tables.Draw(r.Context(), r.Actor, r.Param("name"), terms)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusCreated, drawOf(made))
}
