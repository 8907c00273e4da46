package campaign_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/campaign"
)

func TestListsAsTheyCome(t *testing.T) {
	for list, want := range map[string]string{
		"0711000001":                             "254711000001 map[]",
		"Amina\t711000001\nBrian\t0711 000 002":  "254711000001 map[column_a:Amina]; 254711000002 map[column_a:Brian]",
		"0711000001, 0711000002":                 "254711000001 map[]; 254711000002 map[]",
		"Number,Simu\n1,+254711000001":           "254711000001 map[number:1]",
		"Name,Name,Tel\nA,B,00254711000001":      "254711000001 map[column_b:B name:A]",
		"phone\n2.547E+11\n0711000001":           "rejected; 254711000001 map[]",
		"Customers\n\nJina|Simu\nA|0711-000-001": "254711000001 map[jina:A]",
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
