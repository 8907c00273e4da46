package engine

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/starhash/starhash/internal/menu/dialog"
)

// maxTrail is in bytes. A longer trail loses events from its middle.
const maxTrail = 32 << 10

// Mark is something that a subscriber did.
type Mark struct {
	Kind dialog.EventKind
	// Menu is empty in the menu that the session began with.
	Menu, Step string
	// Name is as in dialog.Event, and Value is the text of a saved value.
	Name, Value string
}

// Trail is a session's marks, packed because every open session holds one: each is
// its kind, and then each of its texts after its length.
type Trail []byte

// With returns the trail with more marks.
func (t Trail) With(marks ...Mark) Trail {
	for _, m := range marks {
		if t == nil {
			t = make(Trail, 0, 64)
		}
		if len(t) > maxTrail {
			t = t.shortened()
		}
		t = append(t, byte(m.Kind))
		for _, text := range [...]string{m.Menu, m.Step, m.Name, m.Value} {
			t = append(binary.AppendUvarint(t, uint64(len(text))), text...)
		}
	}
	return t
}

func (t Trail) shortened() Trail {
	marks := slices.Collect(t.All())
	return Trail(nil).With(slices.Delete(marks, len(marks)/3, len(marks)*2/3+1)...)
}

// All yields the marks in order.
func (t Trail) All() iter.Seq[Mark] {
	return func(yield func(Mark) bool) {
		for whole, at := string(t), 0; at < len(t); {
			m := Mark{Kind: dialog.EventKind(t[at])}
			at++
			for _, text := range [...]*string{&m.Menu, &m.Step, &m.Name, &m.Value} {
				length, size := binary.Uvarint(t[at:])
				*text, at = whole[at+size:at+size+int(length)], at+size+int(length)
			}
			if !yield(m) {
				return
			}
		}
	}
}
