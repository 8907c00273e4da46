package simulator

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

const terminalHelp = "Dial a code such as *123#, then type each answer. Also: /hangup, /timeout, /number DIGITS, /drop, /quit."

// Terminal lets a person use a gateway's handset by typing lines.
type Terminal struct {
	Gateway *Gateway
	MSISDN  string
	Options []Option
	In      io.Reader
	Out     io.Writer
	// Reports is shown between screens.
	Reports <-chan string

	handset *Handset
	// asking says that the next line answers a screen.
	asking bool
}

// Run serves until /quit or the end of ctx. The gateway outlives the end of the
// input, so that it can run in the background.
func (t *Terminal) Run(ctx context.Context) {
	lines := make(chan string)
	go func() {
		for scanner := bufio.NewScanner(t.In); scanner.Scan(); {
			select {
			case lines <- strings.TrimPrefix(scanner.Text(), "\uFEFF"):
			case <-ctx.Done():
				return
			}
		}
	}()
	t.handset = t.Gateway.Handset(t.MSISDN, t.Options...)
	t.print(terminalHelp)
	for {
		for next, ok := t.handset.next(false); ok; next, ok = t.handset.next(false) {
			t.show(next.screen, next.err)
		}
		select {
		case <-ctx.Done():
			return
		case report := <-t.Reports:
			t.print("-- " + report)
		case <-t.handset.arrived:
		case line := <-lines:
			if strings.TrimSpace(line) == "/quit" {
				return
			}
			t.take(ctx, line)
		}
	}
}

func (t *Terminal) take(ctx context.Context, line string) {
	switch command, argument, _ := strings.Cut(strings.TrimSpace(line), " "); {
	case command == "/hangup":
		t.handset.HangUp()
		t.asking = false
		t.print("-- hung up")
	case command == "/timeout":
		t.handset.TimeOut()
	case command == "/number":
		t.changeNumber(strings.TrimSpace(argument))
	case command == "/drop":
		t.Gateway.DropLinks()
	case t.asking:
		t.await(func() (Screen, error) { return t.handset.Answer(ctx, line) })
	case strings.HasPrefix(command, "*"), strings.HasPrefix(command, "#"):
		if !t.Gateway.Bound() {
			t.print("-- waiting for an application to bind")
		}
		t.await(func() (Screen, error) {
			if err := t.Gateway.WaitBound(ctx); err != nil {
				return Screen{}, err
			}
			return t.handset.Dial(ctx, line)
		})
	case command != "":
		t.print(terminalHelp)
	}
}

func (t *Terminal) changeNumber(msisdn string) {
	if err := CheckNumber(msisdn); err != nil {
		t.print("-- " + err.Error())
		return
	}
	t.handset.HangUp()
	t.handset = t.Gateway.Handset(msisdn, t.Options...)
	t.asking = false
	t.print("-- the handset is now " + msisdn)
}

// await shows the next screen, and meanwhile the reports, which may say why none comes.
func (t *Terminal) await(next func() (Screen, error)) {
	arrived := make(chan arrival)
	go func() {
		screen, err := next()
		arrived <- arrival{screen, err}
	}()
	for {
		select {
		case report := <-t.Reports:
			t.print("-- " + report)
		case a := <-arrived:
			t.show(a.screen, a.err)
			return
		}
	}
}

func (t *Terminal) show(screen Screen, err error) {
	for len(t.Reports) > 0 {
		t.print("-- " + <-t.Reports)
	}
	switch {
	case errors.Is(err, context.Canceled):
	case err != nil:
		t.print("-- " + err.Error())
		t.asking = t.asking && errors.Is(err, ErrTooLong)
	default:
		t.print("| " + strings.ReplaceAll(screen.Text, "\n", "\n| "))
		t.asking = !screen.Last && !screen.Notice
		if screen.Last {
			t.print("-- end of the dialogue")
		}
	}
}

// print keeps an application's control characters from driving the terminal.
func (t *Terminal) print(text string) {
	_, _ = fmt.Fprintln(t.Out, strings.Map(func(r rune) rune {
		if r != '\n' && (r < ' ' || r >= 0x7F && r < 0xA0) {
			return '\uFFFD'
		}
		return r
	}, text))
}
