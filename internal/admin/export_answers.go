package admin

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

var responseColumns = []string{"session", "time", "msisdn", "version", "language"}

// ExportAnswers writes a row for each session that answered something, the
// newest first, and a column for each question.
func (a Insight) ExportAnswers(ctx context.Context, by auth.Actor, q insight.Query, options sheet.Options, w io.Writer) error {
	err := a.doAlongside(ctx, by, auth.ViewMenus, func(c *change) (err error) {
		if options.Zone, err = c.tx.Config.Zone(ctx); err != nil {
			return err
		}
		return c.audit("exported", "answers", q.Menu, nil, q)
	})
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error { return writeAnswers(ctx, view, by, q, options, w) })
}

func writeAnswers(ctx context.Context, view *store.Tx, by auth.Actor, q insight.Query, options sheet.Options, w io.Writer) error {
	questions, err := insight.ReadQuestions(ctx, view.Insight, q)
	if err != nil {
		return err
	}
	columns := slices.Clone(responseColumns)
	for _, question := range questions {
		if slices.Contains(responseColumns, question.Variable) {
			// No variable has a dot in its name.
			columns = append(columns, "answer."+question.Variable)
		} else {
			columns = append(columns, question.Variable)
		}
	}
	out, err := sheet.NewWriter(w, options, columns...)
	if err != nil {
		return err
	}
	defer out.Abandon()
	err = view.Insight.EachResponse(ctx, q, func(r insight.Response) error {
		r = responseFor(by, r)
		row := []sheet.Cell{
			sheet.Text(r.Session.String()), sheet.Time(engine.StartOf(r.Session)), sheet.Text(r.MSISDN),
			sheet.Number(strconv.Itoa(r.Version)), sheet.Text(r.Language),
		}
		for _, question := range questions {
			if answer := r.Answers[question.Variable]; plainNumber.MatchString(answer) {
				row = append(row, sheet.Number(answer))
			} else {
				row = append(row, sheet.Text(answer))
			}
		}
		return out.Row(row...)
	})
	if err != nil {
		return err
	}
	return out.Close()
}

// plainNumber matches what a spreadsheet can hold as a number without changing it.
var plainNumber = regexp.MustCompile(`^(0|[1-9]\d{0,5})(\.\d{1,3})?$`)
