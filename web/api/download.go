package api

import (
	"cmp"
	"io"

	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/sheet"
	"github.com/starhash/starhash/web/page"
)

// spreadsheet stands in Answers for a CSV or XLSX file.
type spreadsheet struct{}

var formatParameter = parameter{"format", "The default is csv.", oneOf(sheet.CSV, sheet.XLSX)}

// download answers with a spreadsheet in the format that the request asks for.
func download(r *page.Request, name string, write func(sheet.Options, io.Writer) error) error {
	format := cmp.Or(sheet.Format(r.Field("format")), sheet.CSV)
	if format != sheet.CSV && format != sheet.XLSX {
		return invalid.New("format", "the format is csv or xlsx")
	}
	return r.Download(name+"."+string(format), format.ContentType(), func(w io.Writer) error {
		return write(sheet.Options{Format: format}, w)
	})
}
