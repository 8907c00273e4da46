package insight_test

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/store"
)

var storedSessions = flag.Int("sessions", 10_000_000, "how many sessions BenchmarkPages stores")

// stutter writes every batch twice, as a node does when an answer is lost.
type stutter struct{ *store.Store }

func (s stutter) AddInsight(ctx context.Context, batch *insight.Batch) error {
	return errors.Join(s.Live.AddInsight(ctx, batch), s.Live.AddInsight(ctx, batch))
}

// fill stores finished polls, spread over the days up to now. Every other one chooses the first drink.
func fill(s *site.Site, version, sessions, days int) {
	ctx, now := s.T.Context(), time.Now()
	counter := insight.NewCounter(stutter{s.Store}, s.Node.Zone, s.Log)
	var records []*engine.Record
	for i := range sessions {
		id := uuid.Must(uuid.NewV7())
		at := now.Add(-time.Duration(days) * 24 * time.Hour / time.Duration(sessions) * time.Duration(sessions-i))
		copy(id[:6], binary.BigEndian.AppendUint64(nil, uint64(at.UnixMilli()))[2:])
		r := &engine.Record{
			ID: id, Menu: "poll", Version: version, MSISDN: strconv.Itoa(254700000000 + i%2_000_000), Outcome: engine.Completed, Duration: 20 * time.Second,
			Actions: engine.Actions{}.With([]engine.Action{
				{Kind: dialog.Armed, Step: "wording", Name: []string{"only", "unused"}[i/2%2]},
				{Kind: dialog.Reached, Step: "drink"},
				{Kind: dialog.Chose, Step: "drink", Name: "options." + strconv.Itoa(i%2)},
				{Kind: dialog.Saved, Step: "drink", Name: "drink", Value: "a drink"},
				{Kind: dialog.Reached, Step: "cups"},
				{Kind: dialog.Saved, Step: "cups", Name: "cups", Value: strconv.Itoa(i % 5000)},
				{Kind: dialog.Reached, Step: "why"},
				{Kind: dialog.Saved, Step: "why", Name: "why", Value: "reason " + strconv.Itoa(i)},
				{Kind: dialog.Reached, Step: []string{"thanks", "pin"}[i%2]},
			}...),
		}
		counter.Ended(r)
		if records = append(records, r); len(records) == 50_000 || i == sessions-1 {
			s.Must(s.Store.Live.AddSessions(ctx, records))
			s.Must(counter.Flush(ctx))
			records = nil
		}
	}
}

func TestVersionsRetentionAndALongExport(t *testing.T) {
	s := site.New(t)
	s.Apply(poll)
	s.Apply(strings.Replace(poll, "[{label: Tea}, {label: Coffee}]", "[{label: Coffee}, {label: Juice}]", 1))
	fill(s, 1, 6000, 6)
	fill(s, 2, 10, 0)
	marketer := s.Client(auth.Marketer)
	expect := func(path, want string) {
		t.Helper()
		if body := marketer.Get(path).Body; !strings.Contains(body, want) {
			t.Errorf("%s lacks %s:\n%.1000s", path, want, body)
		}
	}
	expect("/insight/poll/counts", `[{"label":"Coffee","count":3005},{"label":"Juice","count":5},{"label":"Tea","count":3000}]`)
	expect("/insight/poll/counts?version=2", `"sessions":10,`)
	expect("/insight/poll/counts?to=2020-01-01", `"sessions":0,`)
	expect("/insight/poll/splits?goal=thanks", "No clear winner")
	exported := func() int { return strings.Count(marketer.Get("/insight/poll/answers.csv").Body, "\n") - 1 }
	if rows := exported(); rows != 6010 {
		t.Errorf("exported %d responses", rows)
	}

	s.Apply("format: 1\nretention_days: 2\n")
	s.Must(s.Store.Upkeep.DropOldResponses(t.Context()))
	if rows := exported(); rows < 2000 || rows > 3010 {
		t.Errorf("%d responses are kept of 1,000 a day, for two days and the rest of a third", rows)
	}
	expect("/insight/poll/counts", `"sessions":6010,`)
}

// BenchmarkPages loads each page over the whole of 90 days of sessions, each of which answered three questions.
func BenchmarkPages(b *testing.B) {
	s := site.New(b)
	s.Apply(poll)
	fill(s, 1, *storedSessions, 90)
	_, err := s.SQL().Exec(b.Context(), "ANALYZE")
	s.Must(err)
	marketer := s.Client(auth.Marketer)
	query := "?goal=thanks&from=" + time.Now().AddDate(0, 0, -91).Format(time.DateOnly)
	for _, page := range [][2]string{
		{"list", ""}, {"overview", "/poll"}, {"screens", "/poll/screens"}, {"splits", "/poll/splits"}, {"answers", "/poll/answers"}, {"builder", "/poll/counts"},
	} {
		b.Run(page[0], func(b *testing.B) {
			for b.Loop() {
				if status := marketer.Get("/insight" + page[1] + query).Status; status != http.StatusOK {
					b.Fatalf("status %d", status)
				}
			}
		})
	}
}
