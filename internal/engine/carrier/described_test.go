package carrier_test

import (
	"crypto/md5"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/simulator/camara"
)

// applyExample gives the account the charge_request of the manual's example.
func (s *shop) applyExample() {
	manual, err := os.ReadFile("../../../docs/charging-apis.md")
	s.Must(err)
	request := regexp.MustCompile("(?s)\n    charge_request:\n.*?\n```").Find(manual)
	s.Apply(fmt.Sprintf("format: 1\naccounts:\n  - name: net\n    protocol: smpp\n    address: %s\n    login: app\n"+
		"    charge_via: billing\n    charge_api: custom%s", s.gateway.Addr(), strings.TrimSuffix(string(request), "```")))
}

func envelope(body string) string {
	return `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>` + body + `</e:Body></e:Envelope>`
}

func fault(code string) string {
	return envelope("<e:Fault><faultcode>" + code + "</faultcode><faultstring>No, 254700000001</faultstring></e:Fault>")
}

type chargeAmount struct {
	Password  string `xml:"Header>RequestSOAPHeader>spPassword"`
	Timestamp string `xml:"Header>RequestSOAPHeader>timeStamp"`
	User      string `xml:"Body>chargeAmount>endUserIdentifier"`
	Amount    string `xml:"Body>chargeAmount>charge>amount"`
	Code      string `xml:"Body>chargeAmount>charge>code"`
	Reference string `xml:"Body>chargeAmount>referenceCode"`
}

func TestTheManualsParlayXCharges(t *testing.T) {
	type answer struct {
		status int
		body   string
	}
	answers, requests := make(chan answer, 1), make(chan chargeAmount, 1)
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var request chargeAmount
		if err := xml.NewDecoder(r.Body).Decode(&request); err != nil || r.Header.Get("SOAPAction") != `""` {
			t.Errorf("the request has the headers %v: %v", r.Header, err)
		}
		requests <- request
		a := <-answers
		w.Header().Set("Content-Type", "text/xml")
		w.WriteHeader(a.status)
		fmt.Fprint(w, a.body)
	}), viaCAMARA)
	s.applyExample()
	paid := envelope(`<p:chargeAmountResponse xmlns:p="urn:parlayx"/>`)
	for i, c := range []struct {
		answer
		want   billing.Status
		detail string
	}{
		{answer{200, paid}, billing.Confirmed, "200"},
		{answer{500, fault("SVC0270")}, billing.Refused, "SVC0270 No, ****"},
		{answer{200, fault("POL0001")}, billing.Refused, "POL0001"},
		{answer{500, fault("SVC0001")}, billing.Unknown, "SVC0001"},
		{answer{504, fault("SVC0270")}, billing.Unknown, "504"},
		{answer{500, paid}, billing.Unknown, "500"},
		{answer{200, envelope("")}, billing.Unknown, "neither paid nor refused"},
		{answer{200, paid[:60]}, billing.Unknown, "cannot be read"},
	} {
		answers <- c.answer
		call := s.buy()
		call.Handset.HangUp()
		charge := s.Charges()[i]
		if charge.Status != c.want || !strings.Contains(charge.Detail, c.detail) || (call.Screen.Text == "Bought") != charge.Status.Paid() {
			t.Errorf("%v: the screen is %q, and the ledger has %+v", c.answer, call.Screen.Text, charge)
		}
		stamp := charge.Time.UTC().Format("20060102150405")
		want := chargeAmount{fmt.Sprintf("%x", md5.Sum([]byte("000201open-sesame"+stamp))), stamp, "tel:" + amina, "1.50", `D<A&"Y`, charge.ID.String()}
		if got := <-requests; got != want {
			t.Errorf("the request has %+v; want %+v", got, want)
		}
	}
	s.requireCounts(8, 1)
	if s.inquiries() != 0 {
		t.Error("an API that cannot be asked has inquiries")
	}
}

func TestValuesAreEscapedAndABroadConditionRefusesNoServerError(t *testing.T) {
	requests := make(chan string, 1)
	s := newShop(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		requests <- strings.TrimPrefix(r.URL.RequestURI(), camara.Path) + " " + string(body)
		w.WriteHeader(http.StatusInternalServerError)
		fmt.Fprint(w, `{"error": "database is away"}`)
	}), viaCAMARA)
	for i, c := range [][2]string{
		{`body: {a: "{{ amount }}", m: "{{ minor }}", s: "{{ source }}", t: "{{ amount_text }}"}`, ` {"a":1.50,"m":150,"s":"D\u003cA\u0026\"Y","t":"1.50"}`},
		{`encoding: form, body: {s: "{{ source }}"}`, ` s=D%3CA%26%22Y`},
		{`encoding: xml, body: {pay: {z: "{{ source }}", a: "{{ amount }}"}}`, ` <?xml version="1.0" encoding="UTF-8"?><pay><z>D&lt;A&amp;&#34;Y</z><a>1.50</a></pay>`},
		{`method: GET, path: "/{{ msisdn }}", query: {s: "{{ source }}"}`, `/254700000001?s=D%3CA%26%22Y `},
	} {
		refused := []string{"status != 200", `reply.result != "OK"`}[i%2]
		s.Apply(s.account(`charge_via: billing, charge_api: custom, charge_request: {paid: status == 200, refused: ` + refused + `, ` + c[0] + `}`))
		s.buy().Shows("Not paid").Handset.HangUp()
		if got := <-requests; got != c[1] {
			t.Errorf("the request is %s; want %s", got, c[1])
		}
		if charge := s.Charges()[i]; charge.Status != billing.Unknown || strings.Contains(charge.Detail, amina) {
			t.Errorf("the ledger has %+v", charge)
		}
	}
}
