package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/simulator/load"
)

var (
	//go:embed offers.yaml
	offersFile []byte
	//go:embed dear.yaml
	dearSetup string
)

// shopping is the load of the menu that calls a service. The list's first page is checked whole.
func (b *bench) shopping() load.Plan {
	plan := b.browse("smpp")
	plan.Keys = []string{"*121#", "1", "3", "25"}
	plan.Expect = []string{
		"Hello\n1. Offers\n2. My number",
		"Pick an offer\n1. Bundle 1 1.74\n2. Bundle 2 2.90\n3. Bundle 3 4.06\n4. Bundle 4 5.22\n5. Bundle 5 6.38\n" +
			"6. Bundle 6 7.54\n7. Bundle 7 8.70\n98. More\n0. Back",
		"Amount for Bundle 3?",
		"You pay 29.00 for Bundle 3",
	}
	return plan
}

func (b *bench) applyWithShop(ctx context.Context, setup string) error {
	return b.apply(ctx, fmt.Sprintf("services: [{name: shop, url: '%s'}]\n%s", b.shopURL, setup))
}

func (b *bench) offersPeer(ctx context.Context) (string, error) {
	result, err := runPeer(ctx, b.shopping(), "offers.cjs", b.shopURL)
	if err == nil {
		b.offersPeerRate = result.ScreenRate()
	}
	return speed(result, err)
}

func (b *bench) offers(ctx context.Context) (string, error) {
	if err := os.WriteFile(filepath.Join(b.dir, "offers.yaml"), offersFile, 0o600); err != nil {
		return "", err
	}
	if err := b.applyWithShop(ctx, "menus: [offers.yaml]\ncodes: [{code: '*121#', routes: [{menu: offers}]}]"); err != nil {
		return "", err
	}
	rate, figure, err := b.screens(ctx, b.shopping())
	if b.offersPeerRate > 0 {
		figure += fmt.Sprintf(", %.1f times the peer", rate/b.offersPeerRate)
	}
	return figure, err
}

const (
	// plainRate is the key presses a second of the plain menu beside the dear ones.
	plainRate = 2000
	// dearSessions is the sessions in flight in each dear menu.
	dearSessions = 40
	// givenUp is the screen of a turn that could not be finished before the gateway's deadline.
	givenUp = "Sorry, something went wrong"
)

// setsMenu has as many steps as may come before a screen, and each keeps a large value.
func setsMenu() []byte {
	const steps = dialog.MaxStepsPerTurn - 1
	file := []byte("format: 1\nname: sets\nstart: s0\nsteps:\n")
	for i := range steps {
		file = fmt.Appendf(file, "  s%d: {type: set, values: {squares: '{{ map(1..8000, # * #) }}'}, next: s%d}\n", i, i+1)
	}
	return fmt.Appendf(file, "  s%d: {type: end, text: Done}\n", steps)
}

// isolation times a plain menu while the dearest menus run flat out on the same link.
func (b *bench) isolation(ctx context.Context) (string, error) {
	if err := os.WriteFile(filepath.Join(b.dir, "sets.yaml"), setsMenu(), 0o600); err != nil {
		return "", err
	}
	if err := b.applyWithShop(ctx, dearSetup); err != nil {
		return "", err
	}
	plan := b.browse("smpp")
	plan.Rate = plainRate
	plan.Beside = []load.Crowd{
		{Keys: []string{"*111#", "98", "98", "1400"}, Expect: []string{"1. Pack 1 1.74", "More", "More", "Done"}},
		{Keys: []string{"*112#"}, Expect: []string{"Got 1400"}},
		{Keys: []string{"*113#"}, Expect: []string{"1. Pack 1"}, Otherwise: givenUp},
		{Keys: []string{"*114#"}, Expect: []string{"Done"}, Otherwise: givenUp},
		{Keys: []string{"*115#"}, Expect: []string{givenUp}},
		{Keys: []string{"*116#"}, Expect: []string{"Sum 101790"}},
	}
	for i := range plan.Beside {
		plan.Beside[i].Sessions = dearSessions
	}
	result, err := b.starhash(ctx, plan, time.Minute, nil)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%8v p99 and %v p50 of a plain menu at %d key presses a second, beside %d screens of dear menus",
		result.Latency.Quantile(0.99), result.Latency.Quantile(0.5), plainRate, result.ScreensBeside), nil
}
