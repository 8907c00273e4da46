package api

import (
	"errors"
	"net/http"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/web/page"
)

// liveMenu describes the version of a menu that subscribers get.
type liveMenu struct {
	Name        string    `json:"name"`
	Title       string    `json:"title"`
	Version     int       `json:"version"`
	PublishedBy string    `json:"published_by"`
	PublishedAt time.Time `json:"published_at"`
	Codes       []string  `json:"codes"`
}

type publication struct {
	Name    string `json:"name"`
	Version int    `json:"version"`
}

func init() {
	document := reflect.TypeFor[menu.Document]()
	published := reflect.TypeFor[publication]()
	version := object{"type": "integer", "minimum": 1}
	register(endpoint{
		ID: "listMenus", Method: http.MethodGet, Path: "/menus", Summary: "List the published menus.",
		Need: auth.ViewMenus, Query: pagingParameters,
		Answers: answers{http.StatusOK: reflect.TypeFor[list[liveMenu]]()}, Handle: listMenus,
	}, endpoint{
		ID: "getMenu", Method: http.MethodGet, Path: "/menus/{name}", Summary: "Read a published menu.",
		Need: auth.ViewMenus, Query: []parameter{{"version", "A version other than the live one.", version}},
		Answers: answers{http.StatusOK: document}, Handle: getMenu,
	}, endpoint{
		ID: "putMenu", Method: http.MethodPut, Path: "/menus/{name}",
		Summary: "Check a menu and publish it. One that is the same as the live version adds no version.",
		Need:    auth.EditMenus, Body: document,
		Query: []parameter{
			{Name: "note", Description: "What changed, for the menu's history."},
			{"replaces", "Refuse a change unless this version is the live one.", version},
		},
		Answers: answers{http.StatusOK: published, http.StatusCreated: published}, Handle: putMenu,
	}, endpoint{
		ID: "deleteMenu", Method: http.MethodDelete, Path: "/menus/{name}",
		Summary: "Delete a menu with its draft and versions, unless something depends on it.",
		Need:    auth.EditMenus, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			return noContent(r, r.Admin.Menus.Delete(r.Context(), r.Actor, r.Param("name")))
		},
	})
	describe[menu.Duration](object{"type": "string", "examples": []string{"30s"}})
	describe[menu.Steps](object{
		"type": "object", "description": "Each step under its name, as in a menu file. The order of keys matters.",
		"additionalProperties": object{"type": "object"},
	})
}

func listMenus(r *page.Request) error {
	menus, err := r.Admin.Menus.Live(r.Context(), r.Actor)
	if err != nil {
		return err
	}
	return sendPageOf(r, convert(menus, func(m admin.LiveMenu) liveMenu {
		return liveMenu{m.Menu, m.Title, m.Version, m.By, m.At.UTC(), append([]string{}, m.Codes...)}
	}))
}

// versionIn reads a parameter that names a version. It is 0 if absent.
func versionIn(r *page.Request, name string) (int, error) {
	version, err := strconv.ParseInt(r.Field(name), 10, 32)
	if r.Field(name) != "" && (err != nil || version < 1) {
		return 0, invalid.New(name, "write the number of a version")
	}
	return int(version), nil
}

func getMenu(r *page.Request) error {
	number, err := versionIn(r, "version")
	if err != nil {
		return err
	}
	var version admin.MenuVersion
	if number == 0 {
		version, err = r.Admin.Menus.LiveVersion(r.Context(), r.Actor, r.Param("name"))
	} else {
		version, err = r.Admin.Menus.Version(r.Context(), r.Actor, r.Param("name"), number)
	}
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, version.Document)
}

func putMenu(r *page.Request) error {
	replaces, err := versionIn(r, "replaces")
	if err != nil {
		return err
	}
	root, err := readObject(r)
	if err != nil {
		return err
	}
	document, problems := menu.ParseNode(root)
	if err := problems.Err(); err != nil {
		return asFields(err)
	}
	if err := nameFromPath(r, "name", &document.Name); err != nil {
		return err
	}
	_, err = r.Admin.Menus.LiveVersion(r.Context(), r.Actor, document.Name)
	status, err := statusOfPut(err)
	if err != nil {
		return err
	}
	version, err := r.Admin.Menus.Publish(r.Context(), r.Actor, admin.Publication{Document: document, Note: r.Field("note"), Replaces: replaces})
	if err != nil {
		return asFields(err)
	}
	return r.JSON(status, publication{document.Name, version})
}

// asFields gives a menu's problems the shape of every other refusal.
func asFields(err error) error {
	problems, refused := errors.AsType[menu.Problems](err)
	if !refused {
		return err
	}
	var faults invalid.Fields
	for _, problem := range problems.Errors() {
		field := problem.Field
		if problem.Step != "" {
			field = strings.TrimSuffix("steps."+problem.Step+"."+field, ".")
		}
		faults.Add(field, "%s", problem.Message)
	}
	return faults
}
