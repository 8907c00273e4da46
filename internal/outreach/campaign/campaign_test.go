package campaign_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/outreach/campaign"
)

func TestListsAsTheyCome(t *testing.T) {
	for list, want := range map[string]string{
		"0711000001":                                 "254711000001 map[]",
		"Amina\t711000001\nBrian\t0711 000 002":      "254711000001 map[column_a:Amina]; 254711000002 map[column_a:Brian]",
		"0711000001, 0711000002":                     "254711000001 map[]; 254711000002 map[]",
		"0711000001 0711000002":                      "254711000001 map[]; 254711000002 map[]",
		"0711000001, 07110000, 0711000003,":          "254711000001 map[]; rejected; 254711000003 map[]",
		"0711000001,2026-03-14":                      "254711000001 map[column_b:2026-03-14]",
		"Prénom;Téléphone;2024\nA;0711000001;5":      "254711000001 map[2024:5 prénom:A]",
		"phone\n0711000001 / 0711000002\n0711000003": "rejected; 254711000003 map[]",
		"Number,Simu\n1,+254711000001":               "254711000001 map[number:1]",
		"Name,Name,Tel\nA,B,00254711000001":          "254711000001 map[column_b:B name:A]",
		"phone\n2.547E+11\n0711000001":               "rejected; 254711000001 map[]",
		"Customers\n\nJina|Simu\nA|0711-000-001":     "254711000001 map[jina:A]",
	} {
		reader, err := campaign.OpenList(strings.NewReader(list), int64(len(list)), campaign.Reading{Country: "KE"})
		if err != nil {
			t.Errorf("%q: %v", list, err)
			continue
		}
		var got []string
		for row, err := range reader.Rows() {
			if err != nil {
				t.Fatal(err)
			}
			if push, err := reader.Recipient(row); err != nil {
				got = append(got, "rejected")
			} else {
				got = append(got, fmt.Sprint(push.MSISDN, " ", push.Variables))
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%q: got %q, want %q", list, got, want)
		}
	}
}

func TestAListWithNoRowsIsRefused(t *testing.T) {
	list := strings.NewReader("phone,name\n")
	if _, err := campaign.OpenList(list, list.Size(), campaign.Reading{}); err == nil || !strings.Contains(err.Error(), "no rows") {
		t.Errorf("got %v", err)
	}
}

func TestQuietHoursCrossMidnight(t *testing.T) {
	night := campaign.Schedule{QuietFrom: "21:00", QuietUntil: "08:00"}
	for hour, want := range map[int]bool{20: false, 21: true, 0: true, 7: true, 8: false} {
		if got := night.Quiet(time.Date(2026, 1, 1, hour, 0, 0, 0, time.UTC)); got != want {
			t.Errorf("at %d:00 quiet is %v", hour, got)
		}
	}
}

func TestNoOptOutIsMissed(t *testing.T) {
	for list, want := range map[string]string{
		"0711000001,0711000002\n0711000003,0711000004":                 "1 2 3 4",
		"0711000001\n0711000002, 0711 000 003\n0711000004;0711000005":  "1 2 3 4 5",
		"0711000001 0711000002\n0711000003 07110000":                   "1 2 3 rejected",
		"Account,Phone,Phone 2\n711000009,0711000001,0711000002":       "1 2",
		"Name,Phone\nA,0711000001\nDoe, John,0711000002\nB,0711000003": "1 2 rejected 3",
	} {
		reader, err := campaign.OpenList(strings.NewReader(list), int64(len(list)), campaign.Reading{Country: "KE"})
		if err != nil {
			t.Errorf("%q: %v", list, err)
			continue
		}
		var got []string
		for row, err := range reader.Rows() {
			if err != nil {
				t.Fatal(err)
			}
			numbers, rejects := reader.Numbers(row)
			for _, number := range numbers {
				got = append(got, strings.TrimPrefix(number, "25471100000"))
			}
			for range rejects {
				got = append(got, "rejected")
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", list, got, want)
		}
	}
}

func TestAMistypedVariableIsRefused(t *testing.T) {
	for text, refused := range map[string]bool{
		"Hi {name}": true, "Hi {{name}": true, "Hi {name}}": true, "Hi {{ name": true, "Hi name}}": true,
		"Hi {{ name }}, {{due}}": false, "Hi :-}": false,
	} {
		if err := (campaign.Message{Text: text}).CheckBraces(); (err != nil) != refused {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestEveryRateTakesAtMostFiveBatchesASecond(t *testing.T) {
	for rate := 1; rate <= 2000; rate++ {
		batch, pause := campaign.Schedule{Rate: rate}.Pace()
		if sent := float64(batch) / pause.Seconds(); pause < time.Second/5 || int(sent+0.5) != rate {
			t.Fatalf("at %d a second: %d every %v", rate, batch, pause)
		}
	}
}
