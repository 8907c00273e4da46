package dialog

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/starhash/starhash/internal/menu"
)

type splitStep menu.SplitPlan

func init() {
	register(menu.SplitType, func(p *menu.SplitPlan) behaviour { return (*splitStep)(p) })
}

// enter hashes the menu's name, the step's id and the subscriber's number, so a subscriber
// keeps their arm across versions, and two splits are independent.
func (s *splitStep) enter(w *walk) {
	sum := sha256.Sum256([]byte(w.program().Name + "\x00" + w.node.ID + "\x00" + w.MSISDN()))
	// Scaling, unlike a remainder, moves few subscribers when the weights change.
	draw := int(uint64(binary.BigEndian.Uint32(sum[:])) * uint64(s.Total) >> 32)
	for _, arm := range s.Arms {
		draw -= arm.Weight
		if draw < 0 {
			w.emit(Armed, arm.Name, nil)
			w.save(s.Save, arm.Name, false)
			w.follow(arm.Next)
			return
		}
	}
	w.mistake("the split has no arm with a weight")
}
