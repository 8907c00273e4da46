package demo

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/menus"
)

// MaxTraffic is the most sessions of one run.
const MaxTraffic = 5000

const (
	trafficHandsets = 8
	// trafficNumbers is how many subscribers each handset plays, so that some come back.
	trafficNumbers = 500
	trafficTurns   = 20
)

// Progress is how far a run of traffic has come.
type Progress struct {
	Total, Done int
	// Failed counts the dials, among Done, that got no screen.
	Failed int
}

// Running reports whether sessions are still to come.
func (p Progress) Running() bool { return p.Done < p.Total }

// Traffic has made-up subscribers use the sample menus, one run at a time.
type Traffic struct {
	mu       sync.Mutex
	progress Progress
}

// Progress returns that of the latest run.
func (t *Traffic) Progress() Progress {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.progress
}

// Start begins a run through a demo's gateways. It dials only the samples,
// because other menus may call real services.
func (t *Traffic) Start(ctx context.Context, d *Demo, live []store.LiveMenu, sessions int) error {
	var codes []string
	for _, m := range live {
		if len(m.Codes) > 0 && slices.ContainsFunc(menus.Samples(), func(s menus.Sample) bool { return s.Name == m.Menu }) {
			codes = append(codes, m.Codes[0])
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case sessions < 1 || sessions > MaxTraffic:
		return invalid.New("sessions", "write a number from 1 to %d", MaxTraffic)
	case len(codes) == 0 || len(d.Gateways) == 0:
		return invalid.New("", "there is no sample menu with a service code, or no simulated gateway to dial it through")
	case t.progress.Running():
		return invalid.New("", "traffic is running already")
	}
	t.progress = Progress{Total: sessions}
	for handset := range trafficHandsets {
		go func() {
			for i := handset; i < sessions; i += trafficHandsets {
				// No two handsets share a number: a second dial would end the first.
				number := 254_799_000_000 + int64(rand.IntN(trafficNumbers)*trafficHandsets+handset)
				gateway := d.Gateways[rand.IntN(len(d.Gateways))]
				t.count(wander(context.WithoutCancel(ctx), gateway.Handset(strconv.FormatInt(number, 10)), codes[rand.IntN(len(codes))]))
			}
		}()
	}
	return nil
}

func (t *Traffic) count(served bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.Done++
	if !served {
		t.progress.Failed++
	}
}

// wander goes through a menu as a person might, and reports whether it showed a screen.
func wander(ctx context.Context, handset *simulator.Handset, code string) bool {
	ctx, cancel := context.WithTimeout(ctx, screenWait)
	defer cancel()
	defer handset.HangUp()
	screen, err := handset.Dial(ctx, code)
	served := err == nil
	for turn := 0; err == nil && !screen.Last && turn < trafficTurns && rand.IntN(100) >= 6; turn++ {
		if screen.Notice {
			screen, err = handset.Wait(ctx)
		} else {
			screen, err = handset.Answer(ctx, guess(screen.Text))
		}
	}
	return served
}

var optionLine = regexp.MustCompile(`(?m)^([1-9])\. `)

// guess makes up an answer, which favours the first options and is sometimes wrong.
func guess(screen string) string {
	options := optionLine.FindAllStringSubmatch(screen, -1)
	switch {
	case rand.IntN(100) < 5:
		return "77777777"
	case len(options) > 0:
		return options[min(rand.IntN(len(options)), rand.IntN(len(options)))][1]
	case strings.Contains(screen, "PIN"):
		return "1234"
	case strings.Contains(strings.ToLower(screen), "phone"):
		return "079900000" + strconv.Itoa(rand.IntN(10))
	}
	return strconv.Itoa(16 + rand.IntN(25) + rand.IntN(30))
}
