package rules_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

func TestFinanceUploadsAPriceList(t *testing.T) {
	s := site.New(t)
	s.Apply(`{format: 1, rules: [{name: shop, currency: KES, items: {D1: "10", W1: "50", OLD: "5"}}]}`)
	p := s.Browser(auth.Finance)
	look := func(text, name string) {
		t.Helper()
		p.WaitText(text)
		p.CheckAccessibility()
		p.Screenshot(name)
	}
	p.Open("/rules/shop")
	p.Fill("Largest quantity", "5")
	p.Fill("Daily cap", "20")
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save")
	look("KES 50.00 is above the daily cap", "rule-with-items")
	p.Fill("Daily cap", "")
	p.Click("Save")
	p.WaitText("Saved shop")
	p.Click("Price list")
	look("KES 50.00", "price-list")

	file := filepath.Join(t.TempDir(), "prices.csv")
	s.Must(os.WriteFile(file, []byte("Our prices\r\n\r\nName;SKU;Price\r\nDay;D1;12\r\nWeek;W1;50\r\nMonth;<b>M1;1.500\r\n"), 0o600))
	p.Upload("File", file)
	p.Click("Review")
	look("can be read in two ways", "price-list-review")
	p.Select("Decimal mark", "Comma: 1.500,25")
	p.ExpectStatus(http.StatusUnprocessableEntity)
	p.Click("Save without the rejected rows")
	p.WaitText("changed after your review")
	p.WaitText("KES 1,500.00")
	p.Click("Save the price list")
	p.WaitText("Saved the price list")

	p.Fill("Or paste the rows", "007\t2.5")
	p.Click("Review")
	p.WaitText("KES 12.00")
	p.Select("Items that the file lacks", "Keep them")
	p.Click("Read again")
	p.WaitNoText("KES 12.00")
	p.Click("Save the price list")
	p.WaitText("Saved the price list")
	const want = "\ufeffitem,price,currency\r\n007,2.50,KES\r\n<b>M1,1500.00,KES\r\nD1,12.00,KES\r\nW1,50.00,KES\r\n"
	if _, got := p.Download("Export CSV"); string(got) != want {
		t.Errorf("the download is %q", got)
	}

	entries := s.Client(auth.Admin).Get("/audit").Body
	if !strings.Contains(entries, "1500.00") {
		t.Errorf("the audit log lacks the new price:\n%s", entries)
	}
}
