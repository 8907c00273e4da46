package simulator

import (
	"github.com/starhash/starhash/internal/ussd"
)

type traits struct {
	phase                    ussd.Phase
	imsi, hlr, vlr, language string
	busy, absent             bool
}

// Option describes a handset.
type Option func(*traits)

// Phase1 is a handset that sends one string and takes one reply.
func Phase1() Option { return func(t *traits) { t.phase = ussd.Phase1 } }

// Phase2Plus is a handset of USSDC's Phase II+.
func Phase2Plus() Option { return func(t *traits) { t.phase = ussd.Phase2Plus } }

// IMSI gives the subscriber's identity, which SMPP carries.
func IMSI(imsi string) Option { return func(t *traits) { t.imsi = imsi } }

// HLR gives the address of the subscriber's home register, which SMPP carries.
func HLR(address string) Option { return func(t *traits) { t.hlr = address } }

// VLR gives the number of the register that the subscriber is visiting, which SMPP carries.
func VLR(number string) Option { return func(t *traits) { t.vlr = number } }

// Language gives the handset's language as an ISO 639-1 code, which SMPP carries.
func Language(code string) Option { return func(t *traits) { t.language = code } }

// Busy is a handset that refuses pushes as if it were in another dialogue.
func Busy() Option { return func(t *traits) { t.busy = true } }

// Absent is a handset that pushes do not reach.
func Absent() Option { return func(t *traits) { t.absent = true } }

// unreachable picks the status for a push that cannot reach the handset, or 0.
func (h *Handset) unreachable(absent, busy, unsupported uint32) uint32 {
	switch {
	case h.traits.absent:
		return absent
	case h.traits.busy || h.session != nil:
		return busy
	case h.traits.phase == ussd.Phase1:
		return unsupported
	}
	return 0
}
