package monitor

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/gateway"
)

// metrics has only labels that an operator has named, so no subscriber can add one.
type metrics struct {
	registry          *prometheus.Registry
	sessions, charges *prometheus.CounterVec
	replies, calls    *prometheus.HistogramVec
	tables            *tableMetrics
}

func newMetrics(current state) *metrics {
	var buckets []float64
	for _, step := range latencySteps {
		buckets = append(buckets, float64(step)/1000)
	}
	m := &metrics{
		registry: prometheus.NewRegistry(),
		sessions: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "starhash_sessions_total", Help: "Sessions that have ended.",
		}, []string{"account", "outcome"}),
		charges: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "starhash_charges_total", Help: "Charges, by their first outcome.",
		}, []string{"account", "status"}),
		replies: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "starhash_reply_seconds", Help: "Time from a dial or an answer to the next screen.", Buckets: buckets,
		}, []string{"account"}),
		calls: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "starhash_service_call_seconds", Help: "Time that calls to services took.", Buckets: buckets,
		}, []string{"service", "result"}),
		tables: newTableMetrics(buckets),
	}
	m.registry.MustRegister(m.sessions, m.charges, m.replies, m.calls, m.tables, current,
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Metrics serves Prometheus.
func (m *Monitor) Metrics() http.Handler {
	serve := promhttp.HandlerFor(m.metrics.registry, promhttp.HandlerOpts{DisableCompression: true})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		m.startChargeSeries()
		serve.ServeHTTP(w, r)
	})
}

// startChargeSeries gives each account its series at 0, since increase() misses the value that a series begins with.
func (m *Monitor) startChargeSeries() {
	for account := range m.sources.Links() {
		for _, status := range billing.Statuses {
			if status != billing.Pending {
				m.metrics.charges.WithLabelValues(account, string(status))
			}
		}
	}
}

// state reads the links and the engine at each scrape.
type state struct {
	Sources
	chargingFaults func() map[string]ChargingFault
}

// Describe sends nothing, since the accounts come and go.
func (state) Describe(chan<- *prometheus.Desc) {}

func (s state) Collect(out chan<- prometheus.Metric) {
	const gauge, counter = prometheus.GaugeValue, prometheus.CounterValue
	var labels prometheus.Labels
	send := func(kind prometheus.ValueType, name, help string, value float64) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("starhash_"+name, help, nil, labels), kind, value)
	}
	stats := s.Stats()
	send(gauge, "sessions_open", "Sessions that are open.", float64(stats.OpenSessions))
	send(gauge, "session_records_waiting", "Session records that have yet to reach the database.", float64(stats.RecordsWaiting))
	send(counter, "session_records_lost_total", "Session records that will never reach the database.", float64(stats.RecordsLost))
	send(counter, "dials_turned_away_total", "Dials that got the busy screen in an overload.", float64(stats.TurnedAway))
	send(gauge, "slow_lane_waiting", "Dear turns and large replies that wait for the slow lane.", float64(stats.SlowLane))
	for step, turns := range stats.SlowTurns {
		labels = prometheus.Labels{"menu": step.Menu, "step": step.Step}
		send(counter, "slow_turns_total", "Turns that used up their budget at a step, and went to the slow lane.", float64(turns))
	}
	labels = nil

	cluster := s.Cluster()
	oneIf := map[bool]float64{true: 1}
	send(gauge, "nodes", "Nodes that are alive, as this one last saw.", float64(cluster.Nodes))
	send(gauge, "database_up", "Whether this node reaches PostgreSQL.", oneIf[cluster.DatabaseUp])
	if cluster.UsesRedis {
		send(gauge, "redis_up", "Whether this node reaches Redis.", oneIf[cluster.RedisUp])
	}
	faults := s.chargingFaults()
	for account, link := range s.Links() {
		if link.State == gateway.Disabled || link.State == gateway.Standby {
			continue
		}
		var bound, in, sent, binds, roundTrip float64
		for _, c := range link.Connections {
			in += float64(c.In)
			sent += float64(c.Out)
			binds += float64(c.Binds)
			if c.State == gateway.Bound {
				bound++
				roundTrip = max(roundTrip, c.RoundTrip.Seconds())
			}
		}
		labels = prometheus.Labels{"account": account}
		send(gauge, "link_up", "Whether an account can carry sessions.", oneIf[link.State.Up()])
		send(gauge, "link_connections_bound", "Connections that are bound.", bound)
		send(gauge, "link_round_trip_seconds", "The slowest of the connections' latest keep-alives.", roundTrip)
		send(counter, "link_messages_received_total", "Messages from the gateway.", in)
		send(counter, "link_messages_sent_total", "Messages to the gateway.", sent)
		send(counter, "link_binds_total", "Binds that succeeded.", binds)
		if !link.LastRequest.IsZero() {
			send(gauge, "link_last_request_timestamp_seconds", "When an aggregator last called an HTTP account.", float64(link.LastRequest.Unix()))
		}
		_, failing := faults[account]
		send(gauge, "charging_failing", "Whether most of an account's latest charges fail.", oneIf[failing])
	}
}
