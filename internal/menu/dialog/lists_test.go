package dialog_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

const listMenu = `
format: 1
name: lists
start: fetch
steps:
  fetch: {type: call, service: shop, save: reply, next: pick}
  pick:
    type: choice
    text: '{{ now.time }} {{ price("fee") }} {{ note ?? "" }}'
    save: offer
    list: {from: reply.offers, label: "{{ item.name }} {{ money(item.price * reply.rate) }}", next: chosen, empty: none}
  chosen:
    type: choice
    text: "{{ offer.name }}"
    options: [{label: Note, next: note}, {label: Fetch, next: fetch}, {label: Pay, next: pay}]
  note: {type: set, values: {note: noted}, next: pick}
  pay: {type: charge, rule: fee, next: pick}
  none: {type: end, text: None}
`

func offersJSON(count int, name string) []byte {
	offers := make([]string, count)
	for i := range offers {
		offers[i] = fmt.Sprintf(`{"name":"%s %d","price":%[2]d.5}`, name, i+1)
	}
	return []byte(`{"rate":1.16,"offers":[` + strings.Join(offers, ",") + `]}`)
}

func offers(t testing.TB, count int, name string) any {
	reply, err := formula.ParseJSON(offersJSON(count, name))
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

// lister is a dialogue that has asked for its list.
type lister struct {
	env   dialog.Env
	state dialog.State
}

func newLister(t testing.TB) *lister {
	l := &lister{env: dialog.Env{Limits: ussd.DefaultLimits, Catalog: &check.Catalog{Rules: map[string]dialog.Price{"fee": fee}}}}
	l.state, _ = dialog.Start(&l.env, compile(t, listMenu), dialog.Opening{})
	return l
}

func (l *lister) step(input dialog.Input) (screen string, work int) {
	l.env.Meter = formula.Meter{}
	l.env.Events = l.env.Events[:0]
	return dialog.Step(&l.env, &l.state, input).Screen.Text, l.env.Meter.Used
}

func TestAListIsWorkInProportionToItsLengthOnce(t *testing.T) {
	_, short := newLister(t).step(dialog.Input{OK: true, Reply: offers(t, 140, "Pack")})
	l := newLister(t)
	first, long := l.step(dialog.Input{OK: true, Reply: offers(t, 1400, "Pack")})
	if long < 8*short || long > 12*short {
		t.Errorf("140 entries took %d units, and 1,400 took %d", short, long)
	}
	for _, turn := range [][2]string{{"98", "Pack 10 "}, {"x", "Pack 10 "}, {"0", first}, {"2", "Pack 2\n1. Note"}, {"0", first}} {
		if screen, work := l.step(dialog.Typed(turn[0])); !strings.Contains(screen, turn[1]) || work > dialog.TurnBudget/10 {
			t.Errorf("%s took %d units and gave %q, want %q", turn[0], work, screen, turn[1])
		}
	}
}

func TestAListIsMadeAgainWhenWhatItShowsHasChanged(t *testing.T) {
	catalog := &check.Catalog{Rules: map[string]dialog.Price{"fee": fee}}
	phone := &check.Phone{Program: compile(t, listMenu), Env: dialog.Env{Catalog: catalog}}
	phone.Replies = map[string]any{"fetch": offers(t, 40, "Pack")}
	phone.Dial()
	returnsTo := func(key, want string) {
		t.Helper()
		phone.Send("1")
		if got := phone.Send(key).Screen.Text; !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	phone.Env.Now = phone.Env.Now.Add(time.Minute)
	returnsTo("0", "12:01 1.50\n1. Pack 1")
	returnsTo("1", "12:01 1.50 noted\n1. Pack 1")
	phone.Replies["fetch"] = offers(t, 40, "Deal")
	returnsTo("2", "12:01 1.50 noted\n1. Deal 1")
	catalog.Rules["fee"] = dialog.Price{Minor: 2, Currency: "KES"}
	returnsTo("3", "12:01 2 noted\n1. Deal 1")
}

// The engine relies on this to move a turn to its slow lane.
func TestAStoppedTurnCanBeRunAgainOnACopy(t *testing.T) {
	l := newLister(t)
	inputs := []dialog.Input{
		{OK: true, Reply: offers(t, 12, "Pack")}, dialog.Typed("98"), dialog.Typed("2"), dialog.Typed("1"),
		dialog.Typed("3"), dialog.Typed("3"), dialog.Succeeded(), dialog.Typed("1"), dialog.Typed("0"),
	}
	for i, input := range inputs {
		var before, trial dialog.State
		saved, _ := json.Marshal(l.state)
		l.state.CopyTo(&before)
		want, work := l.step(input)
		for limit := 1; limit < work; limit++ {
			before.CopyTo(&trial)
			l.env.Meter = formula.Meter{Limit: limit}
			if result := dialog.Step(&l.env, &trial, input); !result.Stopped || result.Kind != dialog.Last {
				t.Fatalf("input %d, with %d of %d units, gave %+v", i, limit, work, result)
			}
		}
		if after, _ := json.Marshal(before); string(after) != string(saved) {
			t.Fatalf("input %d changed the copy from %s to %s", i, saved, after)
		}
		l.state = before
		if got, _ := l.step(input); got != want {
			t.Fatalf("input %d gave %q, and then %q", i, want, got)
		}
	}
}

func BenchmarkList(b *testing.B) {
	for _, count := range []int{30, 140, 1400} {
		l := newLister(b)
		data := offersJSON(count, "Pack")
		reply := dialog.Input{OK: true, Reply: offers(b, count, "Pack")}
		b.Run(fmt.Sprint(count, "/decode"), func(b *testing.B) {
			for b.Loop() {
				if _, err := formula.ParseJSON(data); err != nil {
					b.Fatal(err)
				}
			}
		})
		var waiting dialog.State
		l.state.CopyTo(&waiting)
		b.Run(fmt.Sprint(count, "/first"), func(b *testing.B) {
			for b.Loop() {
				waiting.CopyTo(&l.state)
				l.step(reply)
			}
			b.ReportMetric(float64(l.env.Meter.Used), "units")
		})
		for _, keys := range [][]string{{"more-and-back", "98", "0"}, {"choose-and-back", "7", "0"}, {"wrong", "x"}} {
			b.Run(fmt.Sprint(count, "/", keys[0]), func(b *testing.B) {
				waiting.CopyTo(&l.state)
				l.step(reply)
				for b.Loop() {
					for _, key := range keys[1:] {
						l.step(dialog.Typed(key))
					}
				}
			})
		}
	}
}
