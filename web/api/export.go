package api

import (
	"cmp"
	"io"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
)

// spreadsheet stands in Answers for a CSV or XLSX file.
type spreadsheet struct{}

var formatParameter = parameter{"format", "The default is csv.", oneOf(sheet.CSV, sheet.XLSX)}

// export answers with the records that the request's filter picks, in the format that it asks for.
func export[Filter any](
	name string,
	filterOf func(*page.Request) (Filter, error),
	write func(*page.Request, Filter, sheet.Options, io.Writer) error,
) func(*page.Request) error {
	return func(r *page.Request) error {
		filter, err := filterOf(r)
		if err != nil {
			return err
		}
		format := cmp.Or(sheet.Format(r.Field("format")), sheet.CSV)
		if format != sheet.CSV && format != sheet.XLSX {
			return invalid.New("format", "the format is csv or xlsx")
		}
		return r.Download(name+"."+string(format), format.ContentType(), func(w io.Writer) error {
			return write(r, filter, sheet.Options{Format: format}, w)
		})
	}
}
