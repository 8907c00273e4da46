package accounts_test

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestAnOperatorChoosesHowAnAccountCharges(t *testing.T) {
	s := site.NewDemo(t)
	p := s.Browser(auth.Operator)
	look := func(name string) {
		t.Helper()
		p.CheckAccessibility()
		p.Screenshot(name)
	}
	p.Open("/accounts/demo-smpp")
	p.WaitNoText("Charging API")
	look("account-not-charging")
	p.Select("Charge through", "demo-charging")
	p.WaitText("Charging API")
	p.WaitNoText("Paid when")
	p.Click("Save")
	p.WaitText("Saved demo-smpp")
	s.Reload()
	s.Dial(s.App.Demo.Gateways[0].Gateway, "254700009991", "*123#").Type("1", "1", "1")
	testenv.Eventually(t, "the stand-in has denied the charge", func() bool {
		charges := s.Charges()
		return len(charges) == 1 && charges[0].Status == billing.Refused && strings.Contains(charges[0].Detail, "PAYMENT_DENIED")
	})

	p.Select("Charging API", "Another API, described below")
	p.Select("Encoding", "XML or SOAP")
	p.Fill("Body", "<pay>\n  <sum>{{ amont }}</sum>\n</pay>")
	p.Fill("Headers", `X-Reference: "{{ id }}"`)
	p.Fill("Paid when", `reply.result == "OK"`)
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	p.WaitText("no value amont")
	p.WaitText("a condition on status and reply, such as")
	look("account-charging-refused")
	const body = "<pay>\n  <sum>{{ amount }}</sum>\n</pay>"
	p.Fill("Body", body)
	p.Fill("Refused when", `reply.result == "NO_FUNDS"`)
	p.Click("Save")
	p.WaitText("Saved demo-smpp")
	p.WaitNoText("no value amont")
	p.Open("/accounts/demo-smpp")
	if p.Value("Body") != body || !strings.Contains(p.Value("Headers"), `X-Reference: "{{ id }}"`) {
		t.Errorf("the form has %q and %q", p.Value("Body"), p.Value("Headers"))
	}

	p.Open("/services/demo-charging")
	p.WaitText("these accounts charge through it: demo-camara, demo-smpp")
}

func TestTheAPITakesADescribedRequest(t *testing.T) {
	s := site.New(t)
	s.Apply(`{format: 1, services: [{name: billing, url: "http://127.0.0.1:1"}]}`)
	token, err := s.Admin.People.CreateToken(t.Context(), auth.CommandLine, "setup", auth.Operator)
	s.Must(err)
	const request = `"charge_request":{"encoding":"xml","body":{"pay":{"sum":"{{ amount }}","a":"{{ msisdn }}"}},"paid":"status == 200","refused":"status == 402"}`
	put := func(via string) site.Response {
		body := `{"protocol":"smpp","address":"127.0.0.1:1","login":"app","password":"hush","disabled":true,"charge_via":"` + via + `","charge_api":"custom",` + request + `}`
		return s.Client("").Do(http.MethodPut, "/api/v1/accounts/north", body, "Authorization", "Bearer "+token, "Content-Type", "application/json")
	}
	if got := put("bank"); got.Status != http.StatusUnprocessableEntity || !strings.Contains(got.Body, `"charge_via"`) {
		t.Errorf("%d %s", got.Status, got.Body)
	}
	got := put("billing")
	var compact bytes.Buffer
	s.Must(json.Compact(&compact, []byte(got.Body)))
	if got.Status != http.StatusCreated || !strings.Contains(compact.String(), request) {
		t.Errorf("%d %s", got.Status, got.Body)
	}
}
