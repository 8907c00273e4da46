package engine_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/simulator"
)

const (
	amina = "254700000001"
	brian = "254700000002"
)

const shopSetup = `
format: 1
services:
  - {name: shop, url: %q, timeout: 30s}
rules:
  - {name: day, amount: "1.50", currency: KES, source: DAY}
menus:
  - format: 1
    name: shop
    languages: [en, fr]
    resume: 5m
    start: home
    steps:
      home:
        type: choice
        text: {en: Welcome, fr: Bienvenue}
        options:
          - {label: Buy, next: confirm}
          - {label: Who am I, next: me}
          - {label: PIN, next: pin}
          - {label: Offers, next: offers}
          - {label: Language, next: language}
          - {label: News, next: news}
          - {label: Elsewhere, next: elsewhere}
          - {label: Broken, next: broken}
      confirm: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]}
      pay: {type: charge, rule: day, next: activate, failed: unpaid}
      activate: {type: call, service: shop, method: POST, path: /activate, next: bought, failed: sorry}
      bought: {type: end, text: Bought}
      unpaid: {type: end, text: Not paid}
      sorry: {type: end, text: Sorry}
      me: {type: end, text: "You are {{ msisdn }} {{ imsi }}"}
      pin: {type: input, text: PIN, save: pin, secret: true, next: echo}
      echo: {type: end, text: "Got {{ pin }}"}
      offers: {type: call, service: shop, path: /offers, next: bought, failed: sorry}
      language: {type: language, text: Language, next: home}
      news: {type: notice, text: Rain today, next: me}
      elsewhere: {type: switch, code: "*200#", failed: sorry}
      broken: {type: end, text: "{{ int(language) }}"}
  - format: 1
    name: other
    start: count
    steps:
      count: {type: set, remember: true, values: {visits: "{{ (visits ?? 0) + 1 }}"}, next: hello}
      hello: {type: end, text: "Visit {{ visits }}"}
codes:
  - {code: "*123#", routes: [{menu: shop}]}
  - {code: "*200#", routes: [{menu: other}]}
`

// shop is an installation with one gateway, and a service that reports each
// call on called and then answers with the status that it takes from statuses.
type shop struct {
	*rig.Rig
	gateway  *simulator.Gateway
	called   chan string
	statuses chan int
}

func newShop(t *testing.T, config simulator.Config) *shop {
	t.Parallel()
	s := &shop{Rig: rig.New(t), called: make(chan string, 10), statuses: make(chan int, 10)}
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.called <- r.URL.Path
		select {
		case status := <-s.statuses:
			w.WriteHeader(status)
		case <-t.Context().Done():
		}
	}))
	t.Cleanup(service.Close)
	s.Apply(fmt.Sprintf(shopSetup, service.URL))
	s.gateway = s.Gateway("net", config)
	return s
}

func (s *shop) dial(dial string, options ...simulator.Option) *rig.Call {
	s.T.Helper()
	return s.Dial(s.gateway, amina, dial, options...)
}

var (
	smpp  = simulator.Config{Protocol: "smpp"}
	ussdc = simulator.Config{Protocol: "ussdc"}
)

func onBoth(t *testing.T, test func(*testing.T, *shop)) {
	t.Parallel()
	for _, config := range []simulator.Config{smpp, ussdc} {
		t.Run(config.Protocol, func(t *testing.T) { test(t, newShop(t, config)) })
	}
}
