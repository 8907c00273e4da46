package menus

import (
	"net/http"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/web/page"
)

// tried is the answer to Try this call. Until the builder sends values, it lists only those that it must ask for.
type tried struct {
	Values  map[string]string `json:"values,omitempty"`
	Status  int               `json:"status"`
	Reply   any               `json:"reply"`
	Failure string            `json:"failure"`
}

func tryCall(r *page.Request) error {
	w, doc, err := readWorking(r)
	if err != nil {
		return err
	}
	stage, err := stageOf(r, doc)
	if err != nil {
		return err
	}
	trial, err := stage.Trial(w.Step)
	if err != nil {
		return invalid.New("", "%v", err)
	}
	if w.Values == nil && len(trial.Values) > 0 {
		return r.JSON(http.StatusOK, tried{Values: trial.Values})
	}
	for path := range trial.Values {
		trial.Values[path] = w.Values[path]
	}
	reply, failure, err := r.Admin.Menus.TryCall(r.Context(), r.Actor, r.Node.Config().Services, trial)
	if err != nil {
		return err
	}
	answer := tried{Status: reply.Status, Reply: reply.Reply}
	if failure != nil {
		answer.Failure = failure.Error()
	}
	return r.JSON(http.StatusOK, answer)
}
