package charges_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

// march fills the ledger, and returns the operator's file for it.
func march(s *site.Site) string {
	var charges []billing.Charge
	file := "Relev\xe9 de mars\r\n\r\nNum\xe9ro;Date;Montant\r\n"
	for day := 1; day <= 12; day++ {
		c := billing.Charge{
			ID: uuid.New(), Time: time.Date(2025, 3, day, 9, 0, 0, 0, time.UTC), Rule: "bundle",
			Origin: billing.Origin{MSISDN: fmt.Sprintf("2547120000%02d", day), Account: "south", Code: "*123#", Menu: "shop"},
			Price:  billing.Money{Minor: 150, Decimals: 2, Currency: "KES"}, Status: billing.Confirmed, Delivery: billing.Delivered,
		}
		amount := "1,50"
		switch day {
		case 3, 4:
			c.Status, c.Delivery, c.Detail = billing.Unknown, billing.NotDelivered, "the gateway did not answer the charge in time"
		case 5:
			amount = "2,00"
		case 6:
			c.Price, c.Status = billing.Money{Minor: 500, Currency: "UGX"}, billing.Recorded
		}
		if charges = append(charges, c); day != 4 {
			file += fmt.Sprintf("07120000%02d;%02d/03/2025 12:00:20;%s\r\n", day, day, amount)
		}
	}
	s.Must(s.Store.Live.SaveCharges(s.T.Context(), charges))
	path := filepath.Join(s.T.TempDir(), "march.csv")
	s.Must(os.WriteFile(path, []byte(file+"Total;;17,00\r\n"), 0o600))
	return path
}

func TestAMonthThatIsNotOverIsNotOfferedForClosing(t *testing.T) {
	s := site.New(t)
	// Next month cannot end while the test runs.
	year, month, _ := time.Now().UTC().Date()
	s.Must(s.Store.Live.SaveCharges(t.Context(), []billing.Charge{{
		ID: uuid.New(), Time: time.Date(year, month+1, 15, 0, 0, 0, 0, time.UTC), Rule: "bundle",
		Origin: billing.Origin{MSISDN: "254712000001", Account: "south"},
		Price:  billing.Money{Minor: 150, Decimals: 2, Currency: "KES"}, Status: billing.Confirmed, Delivery: billing.Delivered,
	}}))
	body := s.Client(auth.Finance).Get("/periods").Body
	if last := time.Date(year, month+2, 0, 0, 0, 0, 0, time.UTC).Format(time.DateOnly); !strings.Contains(body, "Last day to close") || strings.Contains(body, last) {
		t.Errorf("want the form without %s, got:\n%s", last, body)
	}
}

func TestAMonthEnd(t *testing.T) {
	s := site.New(t)
	s.Apply(`{format: 1, timezone: Africa/Nairobi, country: KE}`)
	p := s.Browser(auth.Finance)
	look := func(text, name string) {
		t.Helper()
		p.WaitText(text)
		p.CheckAccessibility()
		p.Screenshot(name)
	}
	for path, text := range map[string]string{
		"charges": "No charges", "queue": "Nothing is waiting", "periods": "Nothing to close", "reconciliation": "No billing files", "rules": "No rules",
	} {
		p.Open("/" + path)
		p.WaitText(text)
		p.Screenshot("empty-" + path)
	}

	p.Open("/rules/_new")
	for label, text := range map[string]string{"Name": "bundle", "Amount": "1.50", "Currency": "kes", "Exempt numbers": "0712 000 099", "Price 2": "2", "Daily cap": "15"} {
		p.Fill(label, text)
	}
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	look("an account, a first day, or both", "rule")
	p.Fill("First day 1", "2999-01-01")
	p.Click("Save")
	p.WaitText("Saved bundle")
	if got := p.Value("Exempt numbers") + " " + p.Value("Price 1"); got != "254712000099 2.00" {
		t.Errorf("the saved rule has %s", got)
	}
	p.Open("/rules")
	look("KES 1.50", "rules")
	p.WaitText("KES 15.00 a day")

	file := march(s)
	p.Open("/charges?from=2025-03-01&to=2025-03-31")
	look("KES 13.50", "charges")
	p.Click("By day")
	look("UGX by day", "by-day")

	p.Click("Reconciliation")
	p.Upload("Billing file", file)
	p.Click("Upload")
	p.WaitText("does not say how its text is encoded")
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Compare")
	look("did not go through", "columns")
	p.Select("Order of dates", "Day first: 31/12/26")
	p.Click("Compare")
	look("Matched (9)", "findings")
	p.WaitText("Amounts differ (1)")
	p.WaitText("Theirs KES ")
	if _, workbook := p.Download("Export XLSX"); !strings.HasPrefix(string(workbook), "PK") {
		t.Error("the findings are not a workbook")
	}
	p.Click("Settle 1 as paid")
	p.WaitNoText("Settle 1 as paid")
	p.Click("Settle 1 as not paid")
	p.WaitText("Only we have (0)")

	p.Click("Periods")
	p.Click("Review")
	look("still in the queue", "review")
	p.Click("Close this period")
	look("The period 2025-03 is closed", "periods")

	p.Click("2025-03")
	p.Click("By rule")
	look("closed period 2025-03", "period")
	p.WaitText("KES 13.50")
	_, shown := p.Download("Export CSV")

	p.Click("Queue")
	look("Paid, not delivered (1)", "queue")
	p.Click("3 Mar 2025, 12:00:00 EAT")
	p.Fill("Note", "=Remboursé")
	look("in the billing file march.csv", "charge")
	p.WaitText("Settled as paid")
	p.WaitText("no longer kept")
	p.WaitNoText("See the session")
	p.Click("Credit the subscriber")
	p.WaitText("KES -1.50")

	finance := s.Client(auth.Finance)
	closed := finance.Get("/charges/export.csv?period=2025-03").Body
	if sum := fmt.Sprintf("%x", sha256.Sum256([]byte(closed))); !strings.Contains(finance.Get("/periods").Body, sum) {
		t.Errorf("the page does not show the checksum %s", sum)
	}
	if string(shown) != closed {
		t.Errorf("the closed period's page exports:\n%s", shown)
	}
	if open := finance.Get("/charges/export.csv?from=2025-04-01").Body; !strings.Contains(open, "'=Remboursé") || !strings.Contains(open, ",-1.50,KES,confirmed") {
		t.Errorf("the open period has:\n%s", open)
	}

	p.Click("Reconciliation")
	p.Upload("Billing file", file)
	p.Click("Upload")
	p.WaitText("Matched (9)")

	for path, want := range map[string]string{
		"/charges?number=0712+000+005": "254712000005", "/charges?from=&by=number": "254712000012", "/charges?from=&by=status": "recorded",
		"/charges?from=&code=*123": "254712000005", "/charges?period=2025-09": "nothing here", "/charges?from=soon": "is not a date", "/charges?by=colour": "did not go through", "/charges/export.csv?period=2025-09": "no closed period",
	} {
		if answer := finance.Get(path); !strings.Contains(answer.Body, want) {
			t.Errorf("%s: status %d, without %q", path, answer.Status, want)
		}
	}
	if answer := finance.Post("/rules/_new", url.Values{"name": {"bundle"}, "amount": {"9"}, "currency": {"KES"}}); !strings.Contains(answer.Body, "already a rule") {
		t.Errorf("adding a rule twice: status %d", answer.Status)
	}
}
