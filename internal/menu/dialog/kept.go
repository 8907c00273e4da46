package dialog

import (
	"encoding/json"
	"reflect"
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// A dialogue keeps the layouts that were much work, so that More, Back and a wrong answer do not make
// them again. They are not saved: a dialogue that has been loaded makes each once more.
const (
	worthKeeping = 200
	maxKept      = 4
)

// keptLayout is a layout, and all that it was made from. It does not change.
type keptLayout struct {
	node   *menu.Node
	layout *layout
	inputs []layoutInput
	relay  relayedScreen
	shown  *listing
}

// layoutInput is a variable or a rule that was read.
type layoutInput struct {
	name   string
	isRule bool
	value  any
	secret bool
}

// relayedScreen is what a forward step's layout is made from.
type relayedScreen struct {
	text            string
	ended, answered bool
}

func (s *State) relayed() relayedScreen {
	if s.extras == nil || s.extras.Relay == nil {
		return relayedScreen{}
	}
	r := s.extras.Relay
	return relayedScreen{r.Screen, r.Ended, len(r.Answers) > 0}
}

// noteRead notes what the screen that is being composed has read.
func (w *walk) noteRead(name string, isRule bool) {
	if !w.composing {
		return
	}
	w.Meter().Spend(len(w.inputs) / 8)
	if !slices.ContainsFunc(w.inputs, func(in layoutInput) bool { return in.name == name && in.isRule == isRule }) {
		w.inputs = append(w.inputs, layoutInput{name: name, isRule: isRule})
	}
}

func (w *walk) read(in layoutInput) layoutInput {
	switch {
	case in.isRule:
		in.value, _ = w.Price(in.name)
	case in.name == "now":
		in.value = w.clock
	default:
		in.value, in.secret = w.Lookup(in.name)
	}
	return in
}

// withInputs returns the layout that has just been made, with what it was made from.
func (w *walk) withInputs(s *layout) keptLayout {
	for i, in := range w.inputs {
		w.inputs[i] = w.read(in)
	}
	return keptLayout{w.node, s, w.inputs, w.relayed(), w.shown()}
}

// keep keeps the present screen's layout, with those of the screens that Back can reach.
func (w *walk) keep(s *layout) {
	kept := []keptLayout{w.withInputs(s)}
	for _, older := range w.ensureExtras().kept {
		reachable := slices.ContainsFunc(w.history, func(p place) bool { return p.node == older.node })
		if reachable && older.node != w.node && len(kept) < maxKept {
			kept = append(kept, older)
		}
	}
	w.extras.kept = kept
}

// keptLayout returns the present screen's layout, if it has been kept and would be the same if made again.
func (w *walk) keptLayout() *layout {
	if w.extras == nil || w.previewing {
		return nil
	}
	if s := w.layoutAmong(w.sharedLayouts()); s != nil {
		return s
	}
	return w.layoutAmong(w.extras.kept)
}

func (w *walk) layoutAmong(layouts []keptLayout) *layout {
	changed := func(then layoutInput) bool {
		now := w.read(then)
		return now.secret != then.secret || !identical(now.value, then.value)
	}
	for _, kept := range layouts {
		sameScreen := kept.node == w.node && kept.layout.format == w.format() && kept.relay == w.relayed() && kept.shown == w.shown()
		if sameScreen && !slices.ContainsFunc(kept.inputs, changed) {
			return kept.layout
		}
	}
	return nil
}

// identical compares lists and records by their address, since a value is never changed in place.
func identical(a, b any) bool {
	switch a := a.(type) {
	case []any:
		b, ok := b.([]any)
		return ok && len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
	case map[string]any:
		b, ok := b.(map[string]any)
		return ok && reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer()
	case nil, bool, string, json.Number, int64, Price:
		return a == b
	}
	return false
}
