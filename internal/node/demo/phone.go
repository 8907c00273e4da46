package demo

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

// screenWait is how long a phone waits for a screen, as a network would.
const screenWait = 30 * time.Second

var punctuation = strings.NewReplacer(" ", "", "+", "", "-", "")

// Phone is one person's handset on the simulated gateways.
type Phone struct {
	demo *Demo

	mu      sync.Mutex
	handset *simulator.Handset
	display Display
	// waiting counts the calls that expect the handset's next screen.
	waiting int
}

// Display is what a phone shows.
type Display struct {
	Account, MSISDN string
	Text            string
	// Open is set while the dialogue waits for an answer, and Notice while a
	// further screen is waiting to be shown.
	Open, Notice bool
	// Trouble says why the dialogue ended without a screen.
	Trouble string
}

// Phone returns a person's phone.
func (d *Demo) Phone(userID int64) *Phone {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.phones[userID] == nil {
		d.phones[userID] = &Phone{demo: d}
	}
	return d.phones[userID]
}

// HangUpAll ends every phone's dialogue.
func (d *Demo) HangUpAll() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, phone := range d.phones {
		phone.HangUp()
	}
}

// Display returns what the phone shows now.
func (p *Phone) Display() Display {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.display
}

// Dial begins a dialogue through the gateway of an account.
func (p *Phone) Dial(ctx context.Context, account, msisdn, dial string) error {
	var faults invalid.Fields
	at := slices.IndexFunc(p.demo.Gateways, func(g Gateway) bool { return g.Name == account })
	if at < 0 {
		faults.Add("account", "choose a simulated gateway")
	}
	msisdn = punctuation.Replace(msisdn)
	if !ussd.IsDigits(msisdn) || len(msisdn) > 15 {
		faults.Add("msisdn", "write up to 15 digits, with the country code")
	}
	if _, err := ussd.ParseDial(dial); err != nil {
		faults.Add("", "%v", err)
	}
	if faults != nil {
		return faults
	}
	p.HangUp()
	handset := p.demo.Gateways[at].Handset(msisdn)
	p.mu.Lock()
	p.handset = handset
	p.display = Display{Account: account, MSISDN: msisdn}
	p.mu.Unlock()
	p.show(ctx, func(ctx context.Context) (simulator.Screen, error) { return handset.Dial(ctx, dial) })
	return nil
}

// Receive shows a push that has reached a number on any gateway, and reports whether there was one.
func (p *Phone) Receive(ctx context.Context, msisdn string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	msisdn = punctuation.Replace(msisdn)
	if p.display.Open || p.waiting > 0 || simulator.CheckNumber(msisdn) != nil {
		return false
	}
	// With a context that has ended, Wait gives only what is there already.
	ended, cancel := context.WithCancel(ctx)
	cancel()
	for _, g := range p.demo.Gateways {
		handset := g.Handset(msisdn)
		screen, err := handset.Wait(ended)
		for !errors.Is(err, ended.Err()) && !screen.Pushed {
			screen, err = handset.Wait(ended)
		}
		if err == nil {
			p.handset = handset
			p.display = Display{Account: g.Name, MSISDN: msisdn}
			p.take(screen, nil)
			return true
		}
	}
	return false
}

// Answer types an answer, or goes on from a notice.
func (p *Phone) Answer(ctx context.Context, text string) {
	p.mu.Lock()
	handset, display := p.handset, p.display
	p.mu.Unlock()
	if display.Notice {
		p.show(ctx, handset.Proceed)
	} else if display.Open {
		p.show(ctx, func(ctx context.Context) (simulator.Screen, error) { return handset.Answer(ctx, text) })
	}
}

// HangUp leaves the dialogue and clears the screen.
func (p *Phone) HangUp() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.handset != nil {
		p.handset.HangUp()
	}
	p.display = Display{Account: p.display.Account, MSISDN: p.display.MSISDN}
}

func (p *Phone) show(ctx context.Context, next func(context.Context) (simulator.Screen, error)) {
	ctx, cancel := context.WithTimeout(ctx, screenWait)
	defer cancel()
	p.mu.Lock()
	p.waiting++
	p.mu.Unlock()
	screen, err := next(ctx)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting--
	p.take(screen, err)
}

func (p *Phone) take(screen simulator.Screen, err error) {
	d := &p.display
	switch {
	case errors.Is(err, simulator.ErrTooLong):
		d.Trouble = err.Error()
	case d.Notice && errors.Is(err, simulator.ErrReleased):
		// This is how a pushed notice ends on USSDC.
		*d = Display{Account: d.Account, MSISDN: d.MSISDN}
	case err != nil:
		d.Text = ""
		d.Open = false
		d.Notice = false
		d.Trouble = err.Error()
	default:
		d.Text = screen.Text
		d.Open = !screen.Last
		d.Notice = screen.Notice && !screen.Last
		d.Trouble = ""
	}
}
