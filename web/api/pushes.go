package api

import (
	"cmp"
	"net/http"
	"reflect"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/web/page"
)

type pushRequest struct {
	Account        string            `json:"account"`
	MSISDN         string            `json:"msisdn"`
	Text           string            `json:"text,omitempty"`
	Menu           string            `json:"menu,omitempty"`
	Code           string            `json:"code,omitempty"`
	Variables      map[string]string `json:"variables,omitempty"`
	IdempotencyKey string            `json:"idempotency_key,omitempty"`
}

type push struct {
	ID      uuid.UUID       `json:"id"`
	Account string          `json:"account"`
	MSISDN  string          `json:"msisdn"`
	Status  campaign.Status `json:"status"`
	Detail  string          `json:"detail"`
}

func init() {
	register(endpoint{
		ID: "sendPush", Method: http.MethodPost, Path: "/pushes", Summary: "Push a notice or a menu to one subscriber.",
		Need: auth.EditMenus, Body: reflect.TypeFor[pushRequest](),
		Answers: answers{http.StatusAccepted: reflect.TypeFor[push]()}, Handle: sendPush,
	}, endpoint{
		ID: "getPush", Method: http.MethodGet, Path: "/pushes/{id}", Summary: "Read a push's status: queued, sent, delivered or failed.",
		Need: auth.EditMenus, Answers: answers{http.StatusOK: reflect.TypeFor[push]()}, Handle: getPush,
	})
}

func pushOf(p campaign.Push) push {
	return push{p.ID, p.Account, p.MSISDN, p.Status, p.Detail}
}

func sendPush(r *page.Request) error {
	var body pushRequest
	if err := decode(r, &body); err != nil {
		return err
	}
	queued, err := r.Admin.Campaigns.SendPush(r.Context(), r.Actor, campaign.Push{
		Account: body.Account, MSISDN: body.MSISDN, Variables: body.Variables,
		Message: campaign.Message{Text: body.Text, Menu: body.Menu, Code: body.Code},
	}, cmp.Or(body.IdempotencyKey, r.Header.Get("Idempotency-Key")), r.Node.Pool)
	if err != nil {
		return err
	}
	r.W.Header().Set("Location", base+"/pushes/"+queued.ID.String())
	return r.JSON(http.StatusAccepted, pushOf(queued))
}

func getPush(r *page.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	found, err := r.Admin.Campaigns.Push(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, pushOf(found))
}
