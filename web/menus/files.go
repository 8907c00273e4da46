package menus

import (
	"io"
	"net/http"
	"strconv"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/menu/translate"
	"github.com/starhash/starhash/web/page"
)

// export gives the version that is asked for, or else what the builder would open.
func export(r *page.Request) error {
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	doc := draft.Document
	if r.Field("version") != "" {
		number, _ := strconv.Atoi(r.Field("version"))
		version, err := r.Admin.Menus.Version(r.Context(), r.Actor, draft.Name, number)
		if err != nil {
			return err
		}
		doc = version.Document
	}
	return r.Download(draft.Name+".yaml", "application/yaml", func(w io.Writer) error {
		data, err := doc.YAML()
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
}

func exportTranslations(r *page.Request) error {
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	format := sheet.XLSX
	if r.Field("format") == string(sheet.CSV) {
		format = sheet.CSV
	}
	return r.Download(draft.Name+"-texts."+string(format), format.ContentType(), func(w io.Writer) error {
		return translate.Write(w, draft.Document, format)
	})
}

// readTranslations changes nothing: the builder applies the answer as an edit that can be undone.
func readTranslations(r *page.Request) error {
	draft, err := r.Admin.Menus.Draft(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	file, err := upload(r)
	if err != nil {
		return err
	}
	result, err := translate.Read(file, draft.Document)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, result)
}
