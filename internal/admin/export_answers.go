package admin

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// AnswerFor returns an answer as an actor may see it: with whatever could be a
// phone number masked, unless they may see numbers.
func AnswerFor(by auth.Actor, answer string) string {
	if by.Can(auth.SeeNumbers) || isDate(answer) {
		return answer
	}
	return maskNumbers(answer)
}

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

// ResponseFor returns a response as an actor may see it.
func ResponseFor(by auth.Actor, response insight.Response) insight.Response {
	if by.Can(auth.SeeNumbers) {
		return response
	}
	answers := make(map[string]string, len(response.Answers))
	for variable, answer := range response.Answers {
		answers[variable] = AnswerFor(by, answer)
	}
	response.MSISDN, response.Answers = msisdn.Mask(response.MSISDN), answers
	return response
}

var responseColumns = []string{"session", "time", "msisdn", "version", "language"}

// ExportAnswers writes a row for each session that answered something, the
// newest first, and a column for each question.
func (a *Admin) ExportAnswers(ctx context.Context, by auth.Actor, q insight.Query, options sheet.Options, w io.Writer) error {
	err := a.doAlongside(ctx, by, auth.ViewMenus, func(c *change) (err error) {
		if options.Zone, err = c.tx.Zone(ctx); err != nil {
			return err
		}
		return c.audit("exported", "answers", q.Menu, nil, q)
	})
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Store, w io.Writer) error { return writeAnswers(ctx, view, by, q, options, w) })
}

func writeAnswers(ctx context.Context, view *store.Store, by auth.Actor, q insight.Query, options sheet.Options, w io.Writer) error {
	questions, err := insight.ReadQuestions(ctx, view, q)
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
	err = view.EachResponse(ctx, q, func(r insight.Response) error {
		r = ResponseFor(by, r)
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
