package reconcile

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/sheet"
)

func read(t *testing.T, content string, edit func(*Mapping)) (*File, error) {
	t.Helper()
	reader, err := Mapping{}.Open([]byte(content))
	if err != nil {
		t.Fatal(err)
	}
	m := Guess(reader.Layout)
	m.Currency, m.Zone = "KES", "UTC"
	edit(&m)
	return Read([]byte(content), m, "KE", 2)
}

func TestFilesAsTheyCome(t *testing.T) {
	for _, content := range []string{
		"msisdn,time,amount\n254712000001,2026-11-13T10:00:00Z,1.50\n",
		"Relev\xe9 de novembre\r\n\r\nNum\xe9ro;Date;Heure;Montant\r\n0712 000 001;13/11/2026;10:00;1,50\r\n;;;\r\nTotal;;;1,50\r\n",
		"Amount\tPhone\tTimestamp\nKES 1.5\t+254712000001\t11/13/2026 10:00 AM\n",
	} {
		f, err := read(t, content, func(*Mapping) {})
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if l := f.Lines[0]; len(f.Lines) != 1 || l.MSISDN+" "+l.Time.Format(time.DateTime)+" "+l.Amount.String() != "254712000001 2026-11-13 10:00:00 KES 1.50" {
			t.Errorf("%q gives %+v", content, f.Lines)
		}
	}
}

func TestAnAmbiguousDateIsAskedAbout(t *testing.T) {
	const content = "msisdn,date,amount\n0712000001,03/04/2026,150\n"
	if _, err := read(t, content, func(*Mapping) {}); err == nil || !strings.HasPrefix(err.Error(), "date_order:") {
		t.Errorf("got %v", err)
	}
	f, err := read(t, content, func(m *Mapping) { m.DateOrder, m.MinorUnits = sheet.DayFirst, true })
	if err != nil || f.First.Month() != time.April || f.Lines[0].Amount.Decimal() != "1.50" {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestPairing(t *testing.T) {
	for name, c := range map[string]struct{ theirs, ours, want string }{
		"the confirmed charge keeps its line": {"12:00 1", "12:00 100 unknown, 12:01 100 confirmed", "1 0 0 1; settle 0 1"},
		"both are billed":                     {"12:00 1, 12:01 1", "12:00 100 unknown, 12:01 100 confirmed", "2 0 0 0; settle 1 0"},
		"the nearest line gives way":          {"11:56 1, 12:00 1", "12:00 100 confirmed, 12:03 100 confirmed", "2 0 0 0; settle 0 0"},
		"billed twice":                        {"12:00 1, 12:00 1", "12:00 100 confirmed", "1 0 1 0; settle 0 0"},
		"billed though refused":               {"12:00 1", "12:00 100 refused", "0 0 1 0; settle 0 0"},
		"another amount settles nothing":      {"12:00 2", "12:00 100 confirmed, 12:00 200 unknown", "0 1 0 1; settle 0 0"},
		"another time settles nothing":        {"15:00 1", "12:00 100 unknown", "0 0 1 1; settle 0 0"},
		"an unread row settles nothing":       {"12:00 free", "12:00 100 unknown", "0 0 0 1; settle 0 0"},
		"after the file's last row":           {"12:00 1", "12:00 100 confirmed, 21:00 100 unknown", "1 0 0 1; settle 0 0"},
	} {
		// Another subscriber's two rows make the file cover 08:00 to 20:00.
		content := "msisdn,time,amount\n0712000002,2026-11-13 08:00,1\n0712000002,2026-11-13 20:00,1\n"
		for line := range strings.SplitSeq(c.theirs, ", ") {
			content += "0712000001,2026-11-13 " + strings.Replace(line, " ", ",", 1) + "\n"
		}
		f, err := read(t, content, func(*Mapping) {})
		if err != nil {
			t.Fatal(err)
		}
		comparison := Compare(f, time.Time{}, time.Time{})
		for line := range strings.SplitSeq(c.ours, ", ") {
			charge := billing.Charge{Entry: billing.ChargeEntry, Price: billing.Money{Decimals: 2, Currency: "KES"}}
			var clock string
			if _, err := fmt.Sscan(line, &clock, &charge.Price.Minor, &charge.Status); err != nil {
				t.Fatal(err)
			}
			charge.MSISDN = "254712000001"
			charge.Time, _ = time.Parse(time.DateTime, "2026-11-13 "+clock+":00")
			if err := comparison.Add(charge); err != nil {
				t.Fatal(err)
			}
		}
		comparison.Finish()
		p := comparison.Pairs
		unknown := 0
		for _, pair := range p[OnlyOurs] {
			if pair.Ours.Status == billing.Unknown {
				unknown++
			}
		}
		if len(comparison.NotPaid)+comparison.Doubtful() != unknown {
			t.Errorf("%s: an unknown charge is neither offered as not paid nor given a reason", name)
		}
		got := fmt.Sprintf("%d %d %d %d; settle %d %d",
			len(p[Matched]), len(p[Differs]), len(p[OnlyTheirs])-2, len(p[OnlyOurs]), len(comparison.Paid), len(comparison.NotPaid))
		if got != c.want {
			t.Errorf("%s: matched, differing, theirs and ours are %s; want %s", name, got, c.want)
		}
	}
}

func TestAnUnknownChargeIsNotPaidOnlyIfTheFileSurelyLacksIt(t *testing.T) {
	charge := func(at, account string, status billing.Status) billing.Charge {
		c := billing.Charge{Entry: billing.ChargeEntry, Status: status, Price: billing.Money{Minor: 100, Decimals: 2, Currency: "KES"}}
		c.MSISDN, c.Account = "254712000001", account
		c.Time, _ = time.Parse(time.DateTime, "2026-11-"+at+":00")
		return c
	}
	for name, c := range map[string]struct {
		other billing.Charge
		doubt string
	}{
		"the line is another charge's":      {charge("13 09:00", "south", billing.Confirmed), ""},
		"the file is another operator's":    {charge("13 09:00", "north", billing.Confirmed), "another network"},
		"the other was never sent":          {charge("13 09:00", "south", billing.Recorded), "need not hold"},
		"the other is in the previous file": {charge("12 23:58", "south", billing.Confirmed), "need not hold"},
	} {
		f, err := read(t, "msisdn,date,amount\n0712000001,2026-11-13,1\n", func(*Mapping) {})
		if err != nil {
			t.Fatal(err)
		}
		comparison := Compare(f, time.Time{}, time.Time{})
		for _, ours := range []billing.Charge{c.other, charge("13 12:00", "south", billing.Unknown)} {
			if err := comparison.Add(ours); err != nil {
				t.Fatal(err)
			}
		}
		comparison.Finish()
		doubt := comparison.Pairs[OnlyOurs][0].Ours.Doubt
		if offered := len(comparison.NotPaid) == 1; offered != (c.doubt == "") || offered != (doubt == "") || !strings.Contains(doubt, c.doubt) {
			t.Errorf("%s: offered as not paid is %v, with the doubt %q; want the doubt %q", name, offered, doubt, c.doubt)
		}
	}
}

func TestADayWithoutMidnight(t *testing.T) {
	// In Santiago, 6 September 2026 begins at 01:00.
	for when, want := range map[string]string{
		"2026-09-05":       "2026-09-05T04:00:00Z to 2026-09-06T04:00:00Z",
		"2026-09-05 23:30": "2026-09-05T04:00:00Z to 2026-09-06T04:00:00Z",
		"2026-09-06":       "2026-09-06T04:00:00Z to 2026-09-07T03:00:00Z",
		"2026-09-06 12:00": "2026-09-06T04:00:00Z to 2026-09-07T03:00:00Z",
	} {
		f, err := read(t, "msisdn,date,amount\n0712000001,"+when+",1\n", func(m *Mapping) { m.Zone = "America/Santiago" })
		if err != nil {
			t.Fatal(err)
		}
		c := Compare(f, time.Time{}, time.Time{})
		if got := c.Since.UTC().Format(time.RFC3339) + " to " + c.Until.UTC().Format(time.RFC3339); got != want {
			t.Errorf("a file of %s covers %s; want %s", when, got, want)
		}
		if f.Lines[0].DateOnly && (!f.First.Equal(c.Since) || !f.Last.Add(time.Nanosecond).Equal(c.Until)) {
			t.Errorf("the line of %s means %s to %s", when, f.First, f.Last)
		}
	}
}
