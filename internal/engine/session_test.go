package engine_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/simulator"
)

func transcript(record engine.Record) string {
	var lines []string
	for _, entry := range record.Transcript {
		first, _, _ := strings.Cut(entry.Text, "\n")
		lines = append(lines, entry.Kind.String()+": "+first)
	}
	return strings.Join(lines, " | ")
}

func wantOutcomes(t *testing.T, s *shop, want ...engine.Outcome) []engine.Record {
	t.Helper()
	records := s.Sessions(len(want))
	var got []engine.Outcome
	for _, record := range records {
		got = append(got, record.Outcome)
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("outcomes %v, want %v: %+v", got, want, records)
	}
	return records
}

func TestADialogueIsRunAndRecorded(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		s.dial("*123#").Shows("Welcome\n1. Buy").Type("6").Shows("Rain today").Wait().Ends("You are " + amina)
		record := wantOutcomes(t, s, engine.Completed)[0]
		if got, want := transcript(record), "screen: Welcome | input: 6 | screen: Rain today | screen: You are "+amina; got != want {
			t.Errorf("transcript %q, want %q", got, want)
		}
		if got := fmt.Sprint(record.Account, record.MSISDN, record.Code, record.Menu, record.Version, record.Screens); got != "net"+amina+"*123#shop1 3" {
			t.Errorf("record %s", got)
		}
	})
}

func TestSecretsReachNoRecord(t *testing.T) {
	s := newShop(t, smpp)
	s.dial("*123#").Type("3", "7391").Ends("Got 7391")
	s.dial("*123*3*7391#").Ends("Got 7391")
	s.dial("*999*7391#").Ends("not available")
	for _, record := range wantOutcomes(t, s, engine.Completed, engine.Completed, engine.Refused) {
		if kept := record.Dial + record.Detail + transcript(record); strings.Contains(kept, "7391") {
			t.Errorf("the PIN is in %q", kept)
		}
	}
}

func TestTheNetworksFieldsReachRoutesAndMenus(t *testing.T) {
	s := newShop(t, smpp)
	s.Apply(`{format: 1, codes: [{code: "*123#", routes: [{vlr_prefixes: ["256"], menu: other}, {menu: shop}]}]}`)
	s.dial("*123*2#", simulator.IMSI("639020000000001"), simulator.VLR("254722")).Ends("639020000000001")
	s.dial("*123#", simulator.VLR("256700")).Ends("Visit 1")
	s.dial("*123#", simulator.Language("fr")).Shows("Bienvenue")
}

func TestASessionFinishesOnTheVersionItBeganWith(t *testing.T) {
	s := newShop(t, smpp)
	open := s.dial("*123#")
	s.Apply(`{format: 1, menus: [{format: 1, name: shop, start: a, steps: {a: {type: end, text: Closed}}}]}`)
	s.Dial(s.gateway, brian, "*123#").Ends("Closed")
	open.Type("2").Ends("You are")
}

func TestOurTimerClosesASessionWhoseHangUpIsNeverReported(t *testing.T) {
	s := newShop(t, simulator.Config{
		Protocol: "smpp", Settings: map[string]string{"idle_timeout": "1s"}, Faults: simulator.Faults{HideHangUps: true},
	})
	s.dial("*123#").Handset.HangUp()
	wantOutcomes(t, s, engine.TimedOut)
	if open := s.Node.Engine.Stats().OpenSessions; open != 0 {
		t.Errorf("%d sessions are open", open)
	}
}

func TestASubscriberHasOneDialogue(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		s.gateway.SetFaults(simulator.Faults{HideHangUps: true})
		s.dial("*123#").Shows("Welcome")
		s.dial("*123#").Shows("Welcome").Type("2").Ends("You are")
		wantOutcomes(t, s, engine.HungUp, engine.Completed)
	})
}

func TestAHangUpDuringACallGetsNoReply(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		call := s.dial("*123#")
		s.Must(call.Handset.Type("4"))
		<-s.called
		call.Handset.HangUp()
		// The link keeps its order, so the hang-up has arrived once a later dial is answered.
		s.Dial(s.gateway, brian, "*200#").Ends("Visit")
		s.statuses <- http.StatusOK
		if record := wantOutcomes(t, s, engine.HungUp, engine.Completed)[0]; record.Screens != 1 {
			t.Errorf("sent after the hang-up: %s", transcript(record))
		}
	})
}

func TestAPhase1HandsetGetsOneReplyAndNoCharge(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		link, _ := s.Node.Pool.Link("net")
		refusal := link.Profile().Phase1Refusal
		s.dial("*123*2#", simulator.Phase1()).Ends("You are")
		s.dial("*123#", simulator.Phase1()).Ends(refusal)
		s.dial("*123*1*1#", simulator.Phase1()).Ends(refusal)
		wantOutcomes(t, s, engine.Completed, engine.Refused, engine.Refused)
		if charges := s.Charges(); len(charges) != 0 {
			t.Errorf("charged: %+v", charges)
		}
	})
}

func TestABrokenExpressionEndsPolitelyAndIsRecorded(t *testing.T) {
	s := newShop(t, smpp)
	s.dial("*123#").Type("8").Ends("Sorry")
	if record := wantOutcomes(t, s, engine.MenuFault)[0]; !strings.HasPrefix(record.Detail, "shop, step broken: ") {
		t.Errorf("detail %q", record.Detail)
	}
}

func TestSwitch(t *testing.T) {
	t.Run("smpp goes to our own code", func(t *testing.T) {
		s := newShop(t, smpp)
		s.dial("*123#").Type("7").Ends("Visit 1")
		wantOutcomes(t, s, engine.Switched, engine.Completed)
		s.Apply(`{format: 1, codes: [{code: "*200#", routes: [{prefixes: ["1"], menu: other}]}]}`)
		s.dial("*123#").Type("7").Ends("Sorry")
	})
	t.Run("ussdc asks the gateway", func(t *testing.T) {
		s := newShop(t, ussdc)
		s.dial("*123#").Type("7").Ends("Visit 1")
		wantOutcomes(t, s, engine.Switched, engine.Completed)
		if switches := s.gateway.Switches(); len(switches) != 1 {
			t.Errorf("the gateway saw %+v", switches)
		}
	})
}

func TestASubscriberIsRemembered(t *testing.T) {
	s := newShop(t, smpp)
	s.dial("*200#").Ends("Visit 1")
	s.dial("*200#").Ends("Visit 2")
	s.Dial(s.gateway, brian, "*200#").Ends("Visit 1")

	s.dial("*123#").Type("5", "2").Shows("Bienvenue").Type("2").Ends("You are")
	s.dial("*123#").Shows("Bienvenue").Type("1").Shows("Pay 1.50?").Handset.HangUp()
	s.Sessions(5)
	testenv.Eventually(t, "the notes are stored", func() bool {
		notes, err := s.Store.Live.Notes(t.Context(), []string{amina})
		return err == nil && len(notes) == 3
	})
	s.dial("*123#").Type("1").Shows("Pay 1.50?")
}

func TestNotesFromAnotherNodeAreHeardOf(t *testing.T) {
	s := newShop(t, smpp)
	s.dial("*200#").Ends("Visit 1")
	// More than one notification holds.
	var notes []engine.Note
	for i := range 1000 {
		notes = append(notes, engine.Note{MSISDN: strconv.Itoa(254_711_000_000 + i), Menu: "other", Kind: engine.ValueNote, Name: "visits", Value: []byte("41")})
	}
	s.Must(s.Store.Live.SaveNotes(t.Context(), notes))
	// A dial that comes too soon leaves a note of its own, so each try has another subscriber.
	heard := func() bool {
		number := notes[len(notes)-1].MSISDN
		notes = notes[:len(notes)-1]
		return s.Dial(s.gateway, number, "*200#").Ends("Visit").Screen.Text == "Visit 42"
	}
	testenv.Eventually(t, "a running node hears of them", heard)
}

func TestANodeLearnsWhoHasNotesWhenItStarts(t *testing.T) {
	r := rig.Open(t)
	r.Must(r.Store.Live.SaveNotes(t.Context(), []engine.Note{
		{MSISDN: amina, Kind: engine.LanguageNote, Value: []byte("fr")}, {MSISDN: brian, Kind: engine.OptOutNote, Value: []byte("shop")},
	}))
	ctx, cancel := context.WithCancel(t.Context())
	heard := &listener{done: cancel}
	if err := r.Store.Live.WatchNotes(ctx, heard); !errors.Is(err, context.Canceled) || heard.count != 1 || !slices.Equal(heard.numbers, []string{amina}) {
		t.Errorf("heard of %d subscribers, %v, and then %v", heard.count, heard.numbers, err)
	}
}

type listener struct {
	count   int
	numbers []string
	done    func()
}

func (l *listener) Begin(count int) { l.count = count }
func (l *listener) Complete()       { l.done() }
func (l *listener) Add(numbers []string) error {
	l.numbers = append(l.numbers, numbers...)
	return nil
}

func TestPush(t *testing.T) {
	onBoth(t, func(t *testing.T, s *shop) {
		link, _ := s.Node.Pool.Link("net")
		outcomes := make(chan engine.PushOutcome, 1)
		push := func(p engine.Push) error {
			p.Code, p.Done = "*123#", func(outcome engine.PushOutcome) { outcomes <- outcome }
			return s.Node.Engine.Push(link, p)
		}
		handset := s.Handset(s.gateway, amina)
		s.Must(push(engine.Push{MSISDN: amina, Text: "It’s raining"}))
		if handset.Wait(); handset.Screen.Text != "It's raining" || !(<-outcomes).Delivered {
			t.Errorf("the notice: %+v", handset.Screen)
		}
		wantOutcomes(t, s, engine.Completed)

		handset = s.Handset(s.gateway, brian)
		s.Must(push(engine.Push{MSISDN: brian, Menu: "shop"}))
		handset.Wait().Shows("Welcome")
		if err := push(engine.Push{MSISDN: brian, Text: "Hello"}); !errors.Is(err, engine.ErrInSession) {
			t.Errorf("a second push: %v", err)
		}
		if handset.Type("2"); !strings.Contains(handset.Screen.Text, brian) || !(<-outcomes).Delivered {
			t.Errorf("the menu: %+v", handset.Screen)
		}

		s.Handset(s.gateway, "254700000003", simulator.Absent())
		s.Must(push(engine.Push{MSISDN: "254700000003", Text: "Hello"}))
		if outcome := <-outcomes; outcome.Delivered || outcome.Cause.Words == "" {
			t.Errorf("an absent subscriber: %+v", outcome)
		}
		wantOutcomes(t, s, engine.Completed, engine.Completed, engine.Failed)
	})
}
