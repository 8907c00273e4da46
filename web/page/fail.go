package page

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/ui"
)

// Failure is the body of every error that is answered in JSON.
type Failure struct {
	Error  string         `json:"error"`
	Fields invalid.Fields `json:"fields"`
}

// Refusal is an error with a status of its own, and a sentence for whoever asked.
type Refusal struct {
	Status int
	Reason string
}

func (r Refusal) Error() string { return r.Reason }

func (r *Request) wantsJSON() bool { return r.forAPI() || r.Header.Get("Accept") == "application/json" }

// fail answers with an error. Only errors meant for people are shown; the rest are logged.
func (r *Request) fail(err error) {
	var title, explanation string
	faults, refused := errors.AsType[invalid.Fields](err)
	limit, tooLarge := errors.AsType[*http.MaxBytesError](err)
	refusal, outright := errors.AsType[Refusal](err)
	switch {
	case outright:
		r.status = refusal.Status
		title = "That cannot be done"
		explanation = refusal.Reason
	case r.forAPI() && errors.Is(err, admin.ErrNotFound):
		r.status, explanation = http.StatusNotFound, "There is nothing at this address."
	case r.forAPI() && errors.Is(err, auth.ErrForbidden):
		r.status = http.StatusForbidden
		explanation = fmt.Sprintf("A token with the role %s may not do this.", r.Actor.Role)
	case errors.Is(err, admin.ErrNotFound):
		r.status = http.StatusNotFound
		title = "There is nothing here"
		explanation = "It may have been deleted, or the address is mistyped."
	case errors.Is(err, auth.ErrForbidden):
		r.status = http.StatusForbidden
		title = "Not for your role"
		explanation = "Your role does not allow this. An admin can change your role."
	case refused:
		r.status = http.StatusUnprocessableEntity
		title = "That cannot be done"
		explanation = faults.Error()
	case tooLarge:
		r.status, title = http.StatusRequestEntityTooLarge, "That is too large"
		explanation = fmt.Sprintf("At most %.3g MB can be sent here.", float64(limit.Limit)/(1<<20))
	case r.Context().Err() != nil:
		return
	default:
		r.Log.Error("request failed", "method", r.Method, "route", chi.RouteContext(r.Context()).RoutePattern(), "error", err)
		r.status, title = http.StatusInternalServerError, "Something went wrong"
		explanation = "Starhash could not finish this. Try again; the server's log has the cause."
	}
	if r.wantsJSON() {
		err = r.JSON(r.status, Failure{explanation, append(invalid.Fields{}, faults...)})
	} else {
		err = r.Show(title, ui.Trouble(title, explanation))
	}
	if err != nil {
		http.Error(r.W, explanation, r.status)
	}
}
