package sessions_test

import (
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/simulator"
)

func TestASessionIsFoundByDayAndSaysWhatWentWrong(t *testing.T) {
	s := site.New(t)
	record := &engine.Record{
		ID: uuid.Must(uuid.NewV7()), MSISDN: "254711000001", Account: "gone", Outcome: engine.Completed, Detail: "a payment failed",
	}
	s.Must(s.Store.Live.AddSessions(t.Context(), []*engine.Record{record}))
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

func TestAnOperatorSeesWhatBecameOfAnUnansweredCharge(t *testing.T) {
	s := site.NewDemo(t)
	south := s.Gateway("south", simulator.Config{Protocol: "ussdc", Faults: simulator.Faults{ChargeStatus: 1079}})
	for range 2 {
		s.Dial(south, "254711000001", "*123#").Type("1", "1", "1").Ends("could not confirm your payment")
	}
	s.Sessions(2)
	charge := s.Charges()[0]
	page := s.Browser(auth.Operator)
	page.Open("/sessions/" + charge.Session.String())
	page.WaitText("did not say whether a payment was taken")
	page.WaitText("Finance settles it")

	s.Must(s.Admin.Ledger.Correct(t.Context(), auth.CommandLine, charge.ID, billing.WasPaid, "for finance alone"))
	page.Open("/sessions/" + charge.Session.String())
	page.WaitText("Settled as paid")
	page.WaitText("Charge daily-bundle")
	page.Screenshot("session-settled")
	if text := page.Text("main"); strings.Contains(text, "Finance settles it") || strings.Contains(text, "for finance alone") {
		t.Errorf("the page shows another session's charge, or finance's note:\n%s", text)
	}
}
