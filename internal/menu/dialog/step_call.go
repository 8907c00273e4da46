package dialog

import (
	"encoding/json"
	"errors"
	"strconv"

	"github.com/starhash/starhash/internal/menu"
)

type callStep menu.CallPlan

func init() {
	register(menu.CallType, func(p *menu.CallPlan) behaviour { return (*callStep)(p) })
}

func (c *callStep) enter(w *walk) {
	secrets, _ := w.env.Catalog.(Secrets)
	call, err := NewCall(c.Service, &c.RequestPlan, w, secrets)
	call.Changes = c.Changes
	call.Last = w.isLastCall(c.Next)
	call.WantsReply = c.Save != ""
	call.WantsError = c.SaveError != ""
	call.Sample = c.Sample
	call.Outline = c.Outline
	call.SampleError = c.SampleError
	w.SentSecret = call.Private
	switch _, unsendable := errors.AsType[Unsendable](err); {
	case unsendable:
		w.emit(Mistake, err.Error(), nil)
		c.resume(w, Failed())
	case !w.check(err):
	case !c.Changes || w.mayChange(func() { c.resume(w, Failed()) }):
		w.finish(Result{Kind: DoCall, Call: call}, waiting)
	}
}

func (c *callStep) resume(w *walk, outcome Input) {
	w.store(c.SaveStatus, json.Number(strconv.Itoa(outcome.Status)), false)
	// A service may repeat what it was sent, so the reply to a secret input is secret too.
	if outcome.OK {
		w.store(c.Save, outcome.Reply, w.SentSecret)
		w.follow(c.Next)
		return
	}
	w.store(c.SaveError, c.refusal(outcome.Reply), w.SentSecret)
	w.fail(c.Failed)
}

// refusal gives an empty record in place of a body whose fields the menu could not read without a mistake.
func (c *callStep) refusal(body any) any {
	_, isRecord := body.(map[string]any)
	if body == nil || c.ErrorIsRecord && !isRecord {
		return map[string]any{}
	}
	return body
}
