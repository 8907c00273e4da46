package api

import (
	"net/http"
	"reflect"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway/aggregator"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
)

type callback struct {
	Address string `json:"address"`
	// PreviousUntil is when a replaced secret stops working.
	PreviousUntil time.Time `json:"previous_until,omitzero"`
	LastRequest   time.Time `json:"last_request,omitzero"`
}

type newSecret struct {
	Overlap string `json:"overlap"`
}

type pastedRequest struct {
	Request string `json:"request"`
}

type trial struct {
	Problem  string       `json:"problem,omitempty"`
	Fits     string       `json:"fits,omitempty"`
	Kind     string       `json:"kind,omitempty"`
	Session  string       `json:"session,omitempty"`
	MSISDN   string       `json:"msisdn,omitempty"`
	Dial     string       `json:"dial,omitempty"`
	Input    string       `json:"input,omitempty"`
	Sequence string       `json:"sequence,omitempty"`
	Replies  []trialReply `json:"replies"`
}

type trialReply struct {
	What    string            `json:"what"`
	Headers map[string]string `json:"headers"`
	Body    string            `json:"body"`
}

func init() {
	address := answers{http.StatusOK: reflect.TypeFor[callback]()}
	register(endpoint{
		ID: "revealAccountAddress", Method: http.MethodPost, Path: "/accounts/{name}/address",
		Summary: "Read an HTTP account's address, which holds its secret. The audit log records this.",
		Need:    auth.ManageNetwork, Answers: address, Handle: revealAddress,
	}, endpoint{
		ID: "replaceAccountSecret", Method: http.MethodPost, Path: "/accounts/{name}/secret",
		Summary: "Give an HTTP account a new secret. The old one works for the overlap, such as 24h or 0s.",
		Need:    auth.ManageNetwork, Body: reflect.TypeFor[newSecret](), Answers: address, Handle: replaceSecret,
	}, endpoint{
		ID: "deleteAccountPreviousSecret", Method: http.MethodDelete, Path: "/accounts/{name}/previous-secret",
		Summary: "Stop an HTTP account's replaced secret now.",
		Need:    auth.ManageNetwork, Answers: answers{http.StatusNoContent: nil},
		Handle: func(r *page.Request) error {
			_, err := r.Admin.EndOverlap(r.Context(), r.Actor, r.Param("name"))
			return noContent(r, err)
		},
	}, endpoint{
		ID: "tryAccountRequest", Method: http.MethodPost, Path: "/accounts/{name}/trial",
		Summary: "See how an HTTP account would read a request, and reply to it. No session is run.",
		Need:    auth.ManageNetwork, Body: reflect.TypeFor[pastedRequest](), Answers: answers{http.StatusOK: reflect.TypeFor[trial]()}, Handle: tryRequest,
	})
}

func sendAddress(r *page.Request, account admin.Account) error {
	answer := callback{Address: r.Callback(account.Name, account.Password), LastRequest: r.Node.Links()[account.Name].LastRequest}
	if account.Previous.Until.After(time.Now()) {
		answer.PreviousUntil = account.Previous.Until
	}
	return r.JSON(http.StatusOK, answer)
}

func revealAddress(r *page.Request) error {
	account, err := r.Admin.RevealSecret(r.Context(), r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	return sendAddress(r, account)
}

func replaceSecret(r *page.Request) error {
	var body newSecret
	if err := decode(r, &body); err != nil {
		return err
	}
	overlap, err := time.ParseDuration(body.Overlap)
	if err != nil {
		return invalid.New("overlap", "say how long the old secret still works, such as 24h or 0s")
	}
	account, err := r.Admin.ReplaceSecret(r.Context(), r.Actor, r.Param("name"), overlap)
	if err != nil {
		return err
	}
	return sendAddress(r, account)
}

func tryRequest(r *page.Request) error {
	var body pastedRequest
	if err := decode(r, &body); err != nil {
		return err
	}
	account, err := admin.Accounts.Get(r.Context(), r.Admin, r.Actor, r.Param("name"))
	if err != nil {
		return err
	}
	if !account.Called() {
		return invalid.New("", "only an HTTP account reads requests")
	}
	t := aggregator.Try(account.Values(), body.Request)
	return r.JSON(http.StatusOK, trial{
		Problem: t.Problem, Fits: t.Fits, Kind: t.Kind, Session: t.Session, MSISDN: t.MSISDN, Dial: t.Dial, Input: t.Input, Sequence: t.Sequence,
		Replies: convert(t.Replies, trialReplyOf),
	})
}

func trialReplyOf(reply aggregator.Reply) trialReply {
	headers := map[string]string{}
	for name, values := range reply.Header {
		headers[name] = values[0]
	}
	return trialReply{What: reply.What, Headers: headers, Body: reply.Body}
}
