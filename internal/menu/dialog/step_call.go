package dialog

import (
	"encoding/json"
	"net/url"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

type callStep menu.CallPlan

func init() {
	register(menu.CallType, func(p *menu.CallPlan) behaviour { return (*callStep)(p) })
}

func (c *callStep) enter(w *walk) {
	blank := false
	path := w.render(c.Path, func(value string) string {
		blank = blank || value == ""
		return strings.ReplaceAll(url.QueryEscape(value), "+", "%20")
	})
	call := &Call{
		Service: c.Service, Method: c.Method, Path: path.Text, PublicPath: path.Public(),
		Changes: c.Changes, WantsReply: c.Save != "", Sample: c.Sample,
	}
	call.Last = w.isLastCall(c.Next)
	query, querySecret := w.eval(c.Query)
	body, bodySecret := w.eval(c.Body)
	call.Query = formOf(query)
	switch {
	case c.Body == nil:
	case c.Form:
		call.Body = []byte(formOf(body).Encode())
		call.ContentType = "application/x-www-form-urlencoded"
	default:
		var err error
		call.Body, err = json.Marshal(body)
		call.ContentType = "application/json"
		w.check(err)
	}
	w.SentSecret = path.Masked != "" || querySecret || bodySecret
	switch {
	case w.done():
	case blank || !menu.StaysWithin(call.Path):
		// An empty value would turn /users/7 into /users/, which is another resource.
		w.emit(Mistake, "the call was not made: a value in its path is empty, or would lead elsewhere", nil)
		c.resume(w, Failed())
	case !c.Changes || w.mayChange(func() { c.resume(w, Failed()) }):
		w.finish(Result{Kind: DoCall, Call: call}, waiting)
	}
}

// formOf repeats the name for each item of a list.
func formOf(value any) url.Values {
	fields, _ := value.(map[string]any)
	if len(fields) == 0 {
		return nil
	}
	form := make(url.Values, len(fields))
	for name, field := range fields {
		items, isList := field.([]any)
		if !isList {
			items = []any{field}
		}
		for _, item := range items {
			form.Add(name, formula.Text(item))
		}
	}
	return form
}

func (c *callStep) resume(w *walk, outcome Input) {
	w.store(c.SaveStatus, json.Number(strconv.Itoa(outcome.Status)), false)
	if !outcome.OK {
		w.fail(c.Failed)
		return
	}
	// A service may repeat what it was sent, so the reply to a secret is one too.
	w.store(c.Save, outcome.Reply, w.SentSecret)
	w.follow(c.Next)
}
