package monitor

import (
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/starhash/starhash/internal/table"
)

var heldRows = prometheus.NewDesc("starhash_table_held_rows", "Rows of a table that this node holds in memory.", []string{"table"}, nil)

// tableMetrics is a collector.
type tableMetrics struct {
	*prometheus.HistogramVec
	held atomic.Pointer[map[string]int]
}

func newTableMetrics(buckets []float64) *tableMetrics {
	return &tableMetrics{HistogramVec: prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "starhash_table_request_seconds", Help: "Time that requests to tables in the database took.", Buckets: buckets,
	}, []string{"table", "action", "result"})}
}

func (t *tableMetrics) Describe(out chan<- *prometheus.Desc) {
	t.HistogramVec.Describe(out)
	out <- heldRows
}

func (t *tableMetrics) Collect(out chan<- prometheus.Metric) {
	t.HistogramVec.Collect(out)
	if held := t.held.Load(); held != nil {
		for name, rows := range *held {
			out <- prometheus.MustNewConstMetric(heldRows, prometheus.GaugeValue, float64(rows), name)
		}
	}
}

// AskedTable makes a monitor an engine.TableObserver.
func (m *Monitor) AskedTable(name string, action table.Action, took time.Duration, err error) {
	result := "succeeded"
	if err != nil {
		result = "failed"
	}
	m.metrics.tables.WithLabelValues(name, action.String(), result).Observe(took.Seconds())
}

// HoldsTables notes how many rows the node holds of each table that it holds.
func (m *Monitor) HoldsTables(rows map[string]int) { m.metrics.tables.held.Store(&rows) }
