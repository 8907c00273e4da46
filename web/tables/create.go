package tables

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// tableName makes a name of what was typed, or of a file's name: "Région 2030" gives region_2030.
func tableName(text string) string {
	var refused invalid.Fields
	if refused.CheckName("", text); refused == nil {
		return text
	}
	text = strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	const longest = 60
	text = strings.Trim(notInName.ReplaceAllString(text, "_"), "_")
	return text[:min(len(text), longest)]
}

// newName returns the name that was typed, which must be free. Without one it makes a free name of the file's.
func newName(r *page.Request, fileName string) (string, error) {
	all, err := r.Admin.Tables.List(r.Context(), r.Actor)
	if err != nil {
		return "", err
	}
	taken := func(name string) bool {
		return slices.ContainsFunc(all, func(t admin.TableSummary) bool { return t.Name == name })
	}
	if r.Field("name") == "" && fileName != "" {
		stem := cmp.Or(tableName(strings.ToLower(strings.TrimSuffix(fileName, path.Ext(fileName)))), "table")
		name := stem
		for n := 2; taken(name); n++ {
			name = fmt.Sprintf("%s_%d", stem, n)
		}
		return name, nil
	}
	name := tableName(r.Field("name"))
	switch {
	case name == "":
		return "", invalid.New("name", "give the table a name in the letters a to z, such as clinics")
	case taken(name):
		return "", invalid.New("name", "there is a table called %s already: open it to add rows, or choose another name", name)
	}
	return name, nil
}

func showNew(r *page.Request, form ui.Form) error { return render(r, "New table", newView(form)) }

func uploadNew(r *page.Request) error {
	fileName := ""
	if r.MultipartForm != nil && len(r.MultipartForm.File["file"]) > 0 {
		fileName = r.MultipartForm.File["file"][0].Filename
	}
	name, err := newName(r, fileName)
	if err == nil {
		err = beginUpload(r, name)
	}
	return again(r, err, func(form ui.Form) error { return showNew(r, form) }, "name", "file", "pasted")
}

func showEmpty(r *page.Request, form ui.Form) error { return render(r, "New table", emptyView(form)) }

func createEmpty(r *page.Request) error {
	definition, err := emptyTable(r)
	if err == nil {
		err = r.Admin.Tables.Create(r.Context(), r.Actor, definition)
	}
	if err != nil {
		return again(r, err, func(form ui.Form) error { return showEmpty(r, form) }, "name", "columns", "keyed")
	}
	return r.Redirect(pathOf(definition.Name), "Created "+definition.Name+".")
}

func emptyTable(r *page.Request) (definition table.Definition, err error) {
	if definition.Name, err = newName(r, ""); err != nil {
		return definition, err
	}
	for heading := range strings.FieldsFuncSeq(r.Field("columns"), func(c rune) bool { return strings.ContainsRune(",;،\t\n", c) }) {
		if name := upload.ColumnName(heading); name != "" {
			definition.Columns = append(definition.Columns, table.Column{Name: name, Type: upload.TypeByName(name)})
		}
	}
	switch {
	case len(definition.Columns) == 0:
		return definition, invalid.New("columns", "name at least one column")
	case r.Field("keyed") == "":
		return definition, invalid.New("keyed", "choose one")
	case r.Field("keyed") == "true":
		definition.Key = definition.Columns[0].Name
	}
	return definition, nil
}
