package monitor

import (
	"bytes"
	"context"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// A story of charges has a letter for each. A full stop is ten seconds without any, and h is an hour.
var chargeLetters = map[rune]billing.Charge{
	'c': {Status: billing.Confirmed},
	'r': {Status: billing.Recorded},
	't': {Status: billing.Recorded, Delivery: billing.Delivered},
	'b': {Status: billing.Refused, GatewayCode: ussdc.StatusLowBalance},
	'g': {Status: billing.Refused, Detail: "not sent: " + ussd.ErrClosed.Error()},
	'U': {Status: billing.Unknown},
	'L': {Status: billing.Refused, Detail: "not sent: the ledger could not be written in time"},
}

func TestWhatTheLogSaysOfCharging(t *testing.T) {
	const fails, works, quiet = "charging is failing", "charging works again", "no charge has failed for an hour"
	times := strings.Repeat
	for name, c := range map[string]struct {
		story string
		want  []string
	}{
		"four failures are too few":                {"UUUU", nil},
		"one in four fails":                        {times("cccU", 50), nil},
		"low balances":                             {times("b", 100), nil},
		"subscribers who left before the charge":   {times("g", 100), nil},
		"a failure after a long good run":          {times("c", 1000) + times("U", 10), []string{fails}},
		"low balances hide nothing":                {times("bbbbU", 5), []string{fails}},
		"ledger-only charges hide no gateway":      {times("rrrrrrU.", 10) + "rrrrr", []string{fails}},
		"charges for time hide no ledger":          {times("ttttttL.", 10) + "ttttt", []string{fails}},
		"lucky runs are no recovery":               {times(times("U", 15)+times("c", 5), 50) + "U", []string{fails}},
		"one failure after a recovery":             {times("U", 30) + "ccccc.U", []string{fails, works}},
		"a second outage":                          {"UUUUU.ccccc.UUUUU", []string{fails, works, fails}},
		"the ledger returns":                       {"LLLLL.rrrrr", []string{fails, works}},
		"the ledger returns, but not the gateway":  {"LLLLL.UUUUU", []string{fails}},
		"no more charges come":                     {"UUUUUh", []string{fails, quiet}},
		"a quiet account whose every charge fails": {"UhUhUhUhU", []string{fails}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				if got := logOfStory(t, c.story+"."); !slices.Equal(got, c.want) {
					t.Errorf("the log says %q; want %q", got, c.want)
				}
			})
		})
	}
}

func logOfStory(t *testing.T, story string) (messages []string) {
	m := New(Sources{})
	var log bytes.Buffer
	ctx, stop := context.WithCancel(t.Context())
	go m.Log(ctx, slog.New(slog.NewTextHandler(&log, nil)))
	for _, letter := range story {
		switch letter {
		case '.':
			time.Sleep(10 * time.Second)
		case 'h':
			time.Sleep(time.Hour)
		default:
			charge := chargeLetters[letter]
			charge.Account = "north"
			m.Charged(charge)
			m.Charged(billing.Charge{Origin: billing.Origin{Account: "south"}, Status: billing.Confirmed})
			time.Sleep(70 * time.Millisecond)
		}
	}
	stop()
	synctest.Wait()
	for line := range strings.Lines(log.String()) {
		if !strings.Contains(line, "account=north") {
			t.Errorf("a line is about another account: %s", line)
		}
		messages = append(messages, strings.Split(line, `"`)[1])
	}
	return messages
}
