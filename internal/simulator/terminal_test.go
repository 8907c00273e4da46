package simulator_test

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/simulator"
	"github.com/starhash/starhash/internal/ussd"
)

// shop asks once, charges, and says how that went.
type shop struct{}

func (shop) Handle(link ussd.Link, event ussd.Event) {
	d := event.Dialogue
	switch event.Kind {
	case ussd.Begin:
		_ = link.Send(d, ussd.Reply{Kind: ussd.Ask, Text: "Hello " + d.MSISDN + "\n1. Buy"})
	case ussd.Input:
		d.MSISDN = "77"
		_ = link.Charge(d, ussd.Charge{Amount: 150, Type: ussd.PerMessage, Location: ussd.AtBoth, Source: "DAY"}, func(ussd.ChargeAnswer) {
			_ = link.Send(d, ussd.Reply{Kind: ussd.End, Text: "Sorry"})
		})
	}
}

func TestDiallingFromTheTerminal(t *testing.T) {
	reports := make(chan string, 100)
	g, err := simulator.Listen(simulator.Config{
		Protocol: "ussdc", Login: "app", Faults: simulator.Faults{RefuseCharges: true},
		Report: func(line string) { reports <- line },
	})
	must(t, err)
	pool := gateway.NewPool(shop{}, slog.New(slog.DiscardHandler))
	t.Cleanup(func() { must(t, errors.Join(pool.Close(context.Background()), g.Close())) })
	pool.Sync([]gateway.Account{g.Account("south")})

	var out strings.Builder
	input := "\uFEFF*12a#\r\n*123#\r\n/hangup\r\n/number x\r\n/number 77\r\n*123#\r\n" + strings.Repeat("1", 200) + "\r\n1\r\n/quit\r\n"
	(&simulator.Terminal{Gateway: g, MSISDN: number, In: strings.NewReader(input), Out: &out, Reports: reports}).Run(t.Context())
	_, got, _ := strings.Cut(out.String(), "-- an application bound\n")
	want := `-- a dial string is one to three of * and #, then digits, such as *123#
| Hello 254700000001
| 1. Buy
-- hung up
-- a subscriber's number is 1 to 20 digits
-- the handset is now 77
| Hello 77
| 1. Buy
-- that is more than a handset can send
-- charge of 150 to 77 for "DAY": the subscriber's balance is too low (status 2020)
| Sorry
-- end of the dialogue
`
	if got != want {
		t.Errorf("the terminal showed\n%s\nwant\n%s", out.String(), want)
	}
}

// lines hands on each line that a terminal prints.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

func TestTheTerminalSaysWhyNothingBinds(t *testing.T) {
	reports, out := make(chan string, 1000), make(lines, 1000)
	g, err := simulator.Listen(simulator.Config{Protocol: "smpp", Login: "app", Password: "right", Report: func(line string) { reports <- line }})
	must(t, err)
	pool := gateway.NewPool(shop{}, slog.New(slog.DiscardHandler))
	t.Cleanup(func() { must(t, errors.Join(pool.Close(context.Background()), g.Close())) })
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	go func() {
		defer close(out)
		(&simulator.Terminal{Gateway: g, MSISDN: number, In: strings.NewReader("*123#\n"), Out: out, Reports: reports}).Run(ctx)
	}()
	for line := range out {
		if strings.Contains(line, "waiting for an application") {
			account := g.Account("north")
			account.Password = "wrong"
			pool.Sync([]gateway.Account{account})
		} else if strings.Contains(line, "password") && ctx.Err() == nil {
			return
		}
	}
	t.Error("the refused bind was not shown while the dial waited")
}

func TestAHandsetSaysWhatIsWrong(t *testing.T) {
	g, err := simulator.Listen(simulator.Config{Protocol: "smpp", Login: "app"})
	must(t, err)
	defer g.Close()
	for _, c := range []struct {
		msisdn, dial string
		want         error
	}{
		{number, "*123#", simulator.ErrNotBound},
		{"07 11", "*123#", ussd.ErrNumber},
		{number, "123", ussd.ErrDial},
		{number, "", ussd.ErrDial},
		{number, "*1*" + strings.Repeat("1", 200) + "#", simulator.ErrTooLong},
	} {
		if _, err := g.Handset(c.msisdn).Dial(t.Context(), c.dial); !errors.Is(err, c.want) {
			t.Errorf("dialling %q from %q: got %v, want %v", c.dial, c.msisdn, err, c.want)
		}
	}
	if _, err := g.Handset(number).Answer(t.Context(), "1"); !errors.Is(err, simulator.ErrNoDialogue) {
		t.Errorf("got %v, want %v", err, simulator.ErrNoDialogue)
	}
}
