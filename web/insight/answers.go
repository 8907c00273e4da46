package insight

import (
	"io"
	"slices"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func answers(r *page.Request, rep report) (templ.Component, error) {
	questions, err := r.Admin.Insight.Questions(r.Context(), r.Actor, rep.query)
	if err != nil {
		return nil, err
	}
	live, err := r.Admin.Menus.Document(r.Context(), r.Actor, rep.menu.Name, rep.query.Version)
	if err != nil {
		return nil, err
	}
	columns := []string{"Time", "Subscriber"}
	for _, question := range questions {
		// The space keeps a leading _ from being read as a mark of ui.Table.
		columns = append(columns, " "+question.Title)
	}
	paging := ui.PagingOf(r.URL)
	responses, err := r.Admin.Insight.Responses(r.Context(), r.Actor, rep.query, paging.Skip(), paging.Most())
	return answersView(rep, live != nil && slices.ContainsFunc(live.Steps, savesAnswer), questions, columns, ui.Shown(paging, responses), paging), err
}

// partial tells whether a question's chart leaves out some of its answers.
func partial(question *insight.Question) bool {
	var shown int64
	for _, share := range question.Shares {
		shown += share.Count
	}
	return question.Sampled && shown < question.Answers
}

func savesAnswer(step menu.Step) bool {
	question, ok := step.Body.(menu.Question)
	return ok && question.SavesAnswer()
}

func export(format sheet.Format) func(*page.Request) error {
	return func(r *page.Request) error {
		rep, err := reportOf(r)
		if err != nil {
			return err
		}
		return r.Download(rep.menu.Name+"-answers."+string(format), format.ContentType(), func(w io.Writer) error {
			return r.Admin.Insight.ExportAnswers(r.Context(), r.Actor, rep.query, sheet.Options{Format: format, BOM: format == sheet.CSV}, w)
		})
	}
}
