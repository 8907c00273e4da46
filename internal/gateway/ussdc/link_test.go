package ussdc

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/starhash/starhash/internal/gateway/bind"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// world is a link with no sockets, whose gateway and engine act at random.
type world struct {
	link      *Link
	peers     [2]bind.Peer
	now       time.Time
	dialogues []ussd.Dialogue
	// verdicts holds the answers that each charge got.
	verdicts [][]ussd.ChargeVerdict
}

func (w *world) Handle(_ ussd.Link, event ussd.Event) {
	if event.Kind == ussd.Begin {
		w.dialogues = append(w.dialogues, event.Dialogue)
	}
}

func (w *world) rebind(t *rapid.T, slot int) {
	if w.peers[slot] != nil {
		w.peers[slot].Lost()
	}
	w.peers[slot] = w.link.Attach(slot, wire.NewConn(nil, time.Second), bind.NewHealth())
	w.tell(t, slot, Message{Command: BindResp})
}

func (w *world) tell(t *rapid.T, slot int, m Message) {
	if err := w.peers[slot].Handle(Format{}.Append(nil, &m)); err != nil {
		t.Fatal(err)
	}
}

func (w *world) pass(d time.Duration) {
	w.now = w.now.Add(d)
	w.link.Tick(w.now)
}

func (w *world) recent(t *rapid.T) ussd.Dialogue {
	if len(w.dialogues) == 0 {
		return ussd.Dialogue{}
	}
	return w.dialogues[max(0, len(w.dialogues)-rapid.IntRange(1, 2).Draw(t, "back"))]
}

func (w *world) actions() map[string]func(*rapid.T) {
	slot := rapid.IntRange(0, 1)
	expected := func(t *rapid.T, err error) {
		if !slices.Contains([]error{nil, ussd.ErrClosed, ussd.ErrOutOfTurn, ussd.ErrUnsupported, ussd.ErrChargeOpen}, err) {
			t.Fatal(err)
		}
	}
	return map[string]func(*rapid.T){
		"tell": func(t *rapid.T) {
			w.tell(t, slot.Draw(t, "slot"), Message{
				Command:  rapid.SampledFrom([]Command{Begin, Continue, ChargeIndResp, Abort, End}).Draw(t, "command"),
				Status:   rapid.SampledFrom([]uint32{0, StatusBillingTimeout, StatusLowBalance}).Draw(t, "status"),
				Sender:   rapid.SampledFrom([]uint32{0, 1, NoSession}).Draw(t, "sender"),
				Receiver: rapid.SampledFrom([]uint32{uint32(w.recent(t).Key.ID), NoSession}).Draw(t, "receiver"),
				MSISDN:   "77", Text: []byte("*1#"),
			})
		},
		"open": func(t *rapid.T) {
			d, _, err := w.link.Open("77", "*1#")
			expected(t, err)
			w.dialogues = append(w.dialogues, d)
		},
		"send": func(t *rapid.T) {
			expected(t, w.link.Send(w.recent(t), ussd.Reply{Kind: ussd.ReplyKind(rapid.IntRange(1, 5).Draw(t, "kind"))}))
		},
		"charge": func(t *rapid.T) {
			i := len(w.verdicts)
			err := w.link.Charge(w.recent(t), ussd.Charge{Type: ussd.Free, Location: ussd.AtBoth}, func(answer ussd.ChargeAnswer) {
				w.verdicts[i] = append(w.verdicts[i], answer.Verdict)
			})
			if expected(t, err); err == nil {
				w.verdicts = append(w.verdicts, nil)
			}
		},
		"tick": func(t *rapid.T) {
			w.pass(rapid.SampledFrom([]time.Duration{wire.TickEvery, time.Minute}).Draw(t, "time"))
		},
		"rebind": func(t *rapid.T) { w.rebind(t, slot.Draw(t, "slot")) },
	}
}

func TestWhateverHappensEachChargeHasOneOutcome(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		given := map[string]string{"connections": "2", "rate": rapid.SampledFrom([]string{"0", "1"}).Draw(t, "rate")}
		w := &world{now: time.Now()}
		w.link = NewLink(protocol.Options{Values: setting.Resolve(Settings, given), Handler: w, Tap: new(wire.Tap)})
		w.rebind(t, 0)
		w.rebind(t, 1)
		t.Repeat(w.actions())
		w.pass(2 * time.Hour)
		w.pass(2 * time.Hour)
		for _, got := range w.verdicts {
			if late := len(got) == 2 && got[0] == ussd.ChargeUnknown && got[1] != ussd.ChargeUnknown; len(got) != 1 && !late {
				t.Fatalf("a charge got the verdicts %v", got)
			}
		}
		l := w.link
		left := [...]int{
			len(l.sessions.M), len(l.waiting), len(l.peers[0].ours.M), len(l.peers[1].ours.M),
			len(l.charges.open), len(l.charges.due), len(l.charges.late),
		}
		if left != [len(left)]int{} {
			t.Fatalf("left behind: %v", left)
		}
	})
}
