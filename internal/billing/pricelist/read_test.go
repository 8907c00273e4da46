package pricelist

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/sheet"
)

func shop(t *testing.T, items map[string]string) billing.Rule {
	t.Helper()
	rule, err := billing.RuleSpec{Name: "shop", Amount: "0", Currency: "KES", Items: items, DailyCap: "5000"}.Rule()
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

// readAs gives the items of a file, and then its rejected lines.
func readAs(t *testing.T, content string, options Options) string {
	t.Helper()
	file, err := Read([]byte(content), shop(t, nil), options)
	if err != nil {
		return err.Error()
	}
	got := fmt.Sprint(billing.Rule{Items: file.Items}.SortedItems())
	for _, row := range file.Rejected {
		got += fmt.Sprintf(" %d: %s", row.Line, row.Reason)
	}
	return got
}

func TestOrdinaryFilesAreRead(t *testing.T) {
	for _, content := range []string{
		"code,price\n007,10.5\nW1,1500\n",
		"007, 10.50\nW1, 1500",
		"007\t10,50\r\nW1\t1.500\r\n",
		"\ufeffPrices for March\n\nProduct;SKU;Unit price (KES);Stock\nDay;007;10,50;3\nWeek;W1;1 500;4\n",
		"Prix;Article\n10,5;007\n1500;W1\n",
		"Item,Amount\n007,Ksh 10.50\nW1,\"KES 1,500\"\nw 1,1500/=\n",
	} {
		if got := readAs(t, content, Options{}); got != "[{007 1050} {W1 150000}]" {
			t.Errorf("%q: got %s", content, got)
		}
	}
}

func TestDoubtfulRowsAreRefusedByLine(t *testing.T) {
	for rows, want := range map[string]string{
		"B,1.500":       `3: "1.500" can be read in two ways`,
		"B,10,50":       "3: it has more cells than the header",
		"B,":            "3: it has no price",
		",5":            "3: the item has no code",
		"B,-5":          "3: a price cannot be below 0",
		"B,5k":          `3: "5k" is not an amount`,
		"B,0.5555":      `3: "0.5555" has more than 2 decimals`,
		"B,USD 5":       "3: it is in USD",
		"B,€5":          "3: it is in €",
		"B,5001":        "3: KES 5001.00 is above the daily cap",
		"B,99999999999": "3: a gateway can bill at most",
		"6.00123E+12,5": "3: the code 6.00123E+12 has lost digits",
		"Total,1":       "3: it is taken for a total",
		"B 1,5\nb1,6":   "3: line 4 has this item too 4: line 3 has this item at another price",
	} {
		if got := readAs(t, "code,price\nA,1\n"+rows, Options{}); !strings.HasPrefix(got, "[{A 100}] "+want) {
			t.Errorf("%q: got %s", rows, got)
		}
	}
}

func TestWhatCannotBeGuessedIsAskedFor(t *testing.T) {
	for content, want := range map[string]string{
		"code,old price,new price\nA,1,2":                   "choose the column that holds the prices",
		"A,1,2\nB,3,4":                                      "choose the column that holds the items' codes",
		"code,Price (USD)\nA,1":                             "this column is in USD",
		"code,price\n" + strings.Repeat("A,1\n", 10_001):    "at most 10000 rows",
		"code,price\n" + strings.Repeat("A,1\n", 2_000_000): "at most 5 MB",
	} {
		if got := readAs(t, content, Options{}); !strings.Contains(got, want) {
			t.Errorf("%.40q: got %s", content, got)
		}
	}
	if got := readAs(t, "code;old price;new price\nA;1;2.500", Options{Price: 3, Mark: sheet.DecimalComma}); got != "[{A 250000}]" {
		t.Errorf("with a column and a mark, got %s", got)
	}
}

func TestARejectedRowRemovesNothing(t *testing.T) {
	rule := shop(t, map[string]string{"A": "1", "B": "2", "C": "3", "D": "4"})
	file, err := Read([]byte("code,price\nA,1\nB,5\nc,soon\nE,6"), rule, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for replace, want := range map[bool]string{true: "[{E 600}] [[{B 200} {B 500}]] [{D 400}] 2", false: "[{E 600}] [[{B 200} {B 500}]] [] 3"} {
		if c := file.Change(rule, replace); fmt.Sprint(c.Added, c.Changed, c.Removed, c.Kept) != want {
			t.Errorf("replace %v: got %+v", replace, c)
		}
	}
}

func TestADownloadIsReadBackUnchanged(t *testing.T) {
	for _, spec := range []billing.RuleSpec{
		{Name: "shop", Currency: "KES", Items: map[string]string{"007": "1.50", "=A1": "0", "a, \"b\"": "1000", "total": "2"}},
		{Name: "shop", Currency: "TND", Items: map[string]string{"A": "1.500", "B": "20.250"}},
	} {
		rule, err := spec.Rule()
		if err != nil {
			t.Fatal(err)
		}
		for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
			var written bytes.Buffer
			if err := Write(&written, rule, sheet.Options{Format: format, BOM: true}); err != nil {
				t.Fatal(err)
			}
			file, err := Read(written.Bytes(), rule, Options{})
			if err != nil || len(file.Rejected) > 0 || !file.Change(rule, true).IsEmpty() {
				t.Errorf("%s as %s: got %+v, %v", spec.Currency, format, file, err)
			}
		}
	}
}
