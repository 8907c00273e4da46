package monitor

import (
	"bytes"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/ussd"
)

func TestHistoryAndLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := New(Sources{Links: func() map[string]gateway.Status { return nil }, Stats: func() engine.Stats { return engine.Stats{} }})
		for i := range 20 {
			m.Replied("north", time.Now(), time.Duration(i/18)*300*time.Millisecond+1500*time.Microsecond)
		}
		m.Ended(&engine.Record{Outcome: engine.Failed})
		time.Sleep(time.Minute)
		var log bytes.Buffer
		m.logMinute(slog.New(slog.NewTextHandler(&log, nil)), time.Now())
		if !strings.Contains(log.String(), "sessions=1 open=0 reply_p95_ms=500") || !strings.Contains(log.String(), "failed=1") {
			t.Errorf("the log has %q", log.String())
		}
		if got := Sum(m.History(time.Now())).Latency(0.5); got != 2*time.Millisecond {
			t.Errorf("half of the replies came within %s", got)
		}
		time.Sleep(Memory - time.Minute)
		if got := Sum(m.History(time.Now())).Sessions(); got != 0 {
			t.Errorf("%d sessions outlast the history", got)
		}
	})
}

func TestATraceFollowsOneNumberForALimitedTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var tapped atomic.Bool
		tracer := &Tracer{setTap: func(tap func(gateway.Frame)) { tapped.Store(tap != nil) }}
		tracer.Start("", "254711000001", time.Minute)
		for _, frame := range [][2]string{{"local", "0711000001"}, {"bare", ""}, {"other", "254722000002"}, {"other's bare", ""}} {
			tracer.frame(gateway.Frame{Command: frame[0], MSISDN: frame[1], Key: ussd.Key{ID: 7}, Text: "a PIN"})
		}
		time.Sleep(time.Minute + time.Second)
		tracer.frame(gateway.Frame{Command: "late", MSISDN: "254711000001"})
		_, running, lines := tracer.Read()
		if running || tapped.Load() || len(lines) != 2 || lines[0].What != "local" || lines[1].What != "bare" || lines[0].Text != "" {
			t.Errorf("running %v, tapped %v, lines %+v", running, tapped.Load(), lines)
		}
		time.Sleep(traceKept)
		if _, _, lines := tracer.Read(); lines != nil {
			t.Errorf("%d lines outlast a day", len(lines))
		}

		tracer.Start("north", "", time.Minute)
		defer tracer.Discard()
		for range TraceLines + 1 {
			tracer.frame(gateway.Frame{Account: "north"})
		}
		if _, _, lines := tracer.Read(); len(lines) != TraceLines {
			t.Errorf("%d lines are kept", len(lines))
		}
	})
}
