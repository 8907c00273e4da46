package sessions_test

import (
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/testenv/site"
)

func TestASessionIsFoundByDayAndSaysWhatWentWrong(t *testing.T) {
	s := site.New(t)
	record := &engine.Record{
		ID: uuid.Must(uuid.NewV7()), MSISDN: "254711000001", Account: "gone", Outcome: engine.Completed, Detail: "a payment failed",
	}
	s.Must(s.Store.AddSessions(t.Context(), []*engine.Record{record}))
	today := engine.StartOf(record.ID).UTC().Format(time.DateOnly)
	operator := s.Client(auth.Operator)
	for path, texts := range map[string][]string{
		"/sessions/" + record.ID.String(): {"a payment failed", "badge warn"},
		"/sessions?account=gone&from=" + today + "&to=" + today: {
			"a payment failed", "badge warn", `<input type="date" value="` + today, `<option value="gone" selected>`,
		},
		"/sessions?to=2020-01-01": {"No session matches"},
	} {
		body := operator.Get(path).Body
		for _, text := range texts {
			if !strings.Contains(body, text) {
				t.Errorf("%s lacks %q", path, text)
			}
		}
	}
}
