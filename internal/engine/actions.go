package engine

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// maxActions is in bytes. Beyond it, actions are dropped from the middle.
const maxActions = 32 << 10

// Action is something that a subscriber did.
type Action struct {
	Kind dialog.EventKind
	// Menu is empty in the menu that the session began with.
	Menu, Step string
	// Name is as in dialog.Event, and Value is the text of a saved value.
	Name, Value string
}

// Actions are what a subscriber did, packed because every open session holds them. Each is
// its kind, and then each of its texts after its length.
type Actions []byte

// With returns the actions with more added.
func (a Actions) With(actions ...Action) Actions {
	for _, action := range actions {
		if a == nil {
			a = make(Actions, 0, 64)
		}
		if len(a) > maxActions {
			a = a.shortened()
		}
		a = append(a, byte(action.Kind))
		for _, text := range [...]string{action.Menu, action.Step, action.Name, action.Value} {
			a = append(binary.AppendUvarint(a, uint64(len(text))), text...)
		}
	}
	return a
}

func (a Actions) shortened() Actions {
	actions := slices.Collect(a.All())
	return Actions(nil).With(slices.Delete(actions, len(actions)/3, len(actions)*2/3+1)...)
}

// All yields the actions in order.
func (a Actions) All() iter.Seq[Action] {
	return func(yield func(Action) bool) {
		whole := string(a)
		for at := 0; at < len(a); {
			action := Action{Kind: dialog.EventKind(a[at])}
			at++
			for _, text := range [...]*string{&action.Menu, &action.Step, &action.Name, &action.Value} {
				length, size := binary.Uvarint(a[at:])
				at += size
				*text = whole[at : at+int(length)]
				at += int(length)
			}
			if !yield(action) {
				return
			}
		}
	}
}
