package smpp

import (
	"cmp"
	"slices"
	"strconv"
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
	// pushes counts the Released events of each push.
	pushes map[ussd.Key]int
}

func (w *world) Handle(_ ussd.Link, event ussd.Event) {
	if event.Kind == ussd.Begin {
		w.dialogues = append(w.dialogues, event.Dialogue)
	}
	if event.Kind == ussd.Released && event.Dialogue.Pushed {
		w.pushes[event.Dialogue.Key]++
	}
}

func (w *world) rebind(t *rapid.T, slot int) {
	if w.peers[slot] != nil {
		w.peers[slot].Lost()
	}
	w.peers[slot] = w.link.Attach(slot, wire.NewConn(nil, time.Second), bind.NewHealth())
	w.tell(t, slot, PDU{Command: BindTransceiver | Response})
}

func (w *world) tell(t *rapid.T, slot int, pdu PDU) {
	if err := w.peers[slot].Handle(pdu.Append(nil)); err != nil {
		t.Fatal(err)
	}
}

func (w *world) pass(d time.Duration) {
	w.now = w.now.Add(d)
	w.link.Tick(w.now)
}

func (w *world) actions() map[string]func(*rapid.T) {
	few := rapid.Uint32Range(0, 2)
	slot := rapid.IntRange(0, 1)
	return map[string]func(*rapid.T){
		"": func(t *rapid.T) {
			if !slices.IsSortedFunc(w.link.outbox.waiting, func(a, b *submit) int { return cmp.Compare(a.order, b.order) }) {
				t.Fatal("the waiting replies are out of order")
			}
		},
		"deliver": func(t *rapid.T) {
			id := few.Draw(t, "id")
			w.tell(t, slot.Draw(t, "slot"), PDU{
				Command: DeliverSM, Sequence: rapid.Uint32Range(1, 9).Draw(t, "sequence"), Source: Address{Number: strconv.Itoa(int(few.Draw(t, "number")))},
				Has: HasOp | HasSessionID | HasInfo | HasReference, SessionID: id, Info: uint16(id << 8), Reference: uint16(id),
				Op: rapid.SampledFrom([]Op{0, 1, 18, 19, 33, 129, 146}).Draw(t, "op"),
			})
		},
		"respond": func(t *rapid.T) {
			i := slot.Draw(t, "slot")
			w.tell(t, i, PDU{
				Command: SubmitSM | Response, Sequence: w.link.peers[i].sequence - few.Draw(t, "back"),
				Status: rapid.SampledFrom([]uint32{0, 0, StatusThrottled, StatusBusy}).Draw(t, "status"),
				Has:    rapid.SampledFrom([]Optional{HasSessionID, 0}).Draw(t, "has"), SessionID: few.Draw(t, "id"),
			})
		},
		"open": func(t *rapid.T) {
			d, _, err := w.link.Open(strconv.Itoa(int(few.Draw(t, "number"))), "*1#")
			if err != nil {
				t.Fatal(err)
			}
			w.dialogues = append(w.dialogues, d)
		},
		"send": func(t *rapid.T) {
			if len(w.dialogues) == 0 {
				t.Skip("no dialogue")
			}
			d := w.dialogues[max(0, len(w.dialogues)-1-int(few.Draw(t, "back")))]
			err := w.link.Send(d, ussd.Reply{Kind: ussd.ReplyKind(rapid.IntRange(1, 5).Draw(t, "kind")), Text: "Text"})
			if !slices.Contains([]error{nil, ussd.ErrClosed, ussd.ErrOutOfTurn, ussd.ErrUnsupported}, err) {
				t.Fatal(err)
			}
		},
		"tick": func(t *rapid.T) {
			w.pass(rapid.SampledFrom([]time.Duration{wire.TickEvery, time.Second, time.Minute}).Draw(t, "time"))
		},
		"rebind": func(t *rapid.T) { w.rebind(t, slot.Draw(t, "slot")) },
	}
}

func TestWhateverHappensNothingIsLeftBehind(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := rapid.SampledFrom(Dialects).Draw(t, "dialect")
		given := map[string]string{"connections": "2", "window": rapid.SampledFrom([]string{"0", "1"}).Draw(t, "window")}
		w := &world{now: time.Now(), pushes: map[ussd.Key]int{}}
		w.link = NewLink(protocol.Options{Values: setting.Resolve(dialect.Apply(Settings), given), Handler: w, Tap: new(wire.Tap)})
		w.rebind(t, 0)
		w.rebind(t, 1)
		t.Repeat(w.actions())
		for range 3 {
			w.pass(time.Hour)
		}
		l := w.link
		left := [...]int{
			len(l.dialled.M), len(l.outbox.waiting), len(l.pushes.open.M), len(l.pushes.byGatewayKey), len(l.pushes.parked), l.pushes.awaitingID,
			len(l.peers[0].pending.M), len(l.peers[0].inWindow),
		}
		if left != [len(left)]int{} {
			t.Fatalf("left behind: %v", left)
		}
		for key, times := range w.pushes {
			if times > 1 {
				t.Fatalf("push %v was released %d times", key, times)
			}
		}
	})
}
