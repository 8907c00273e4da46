package monitor

import (
	"math/bits"
	"time"
)

const (
	// A stage is failing once half of its last chargesJudged charges have failed, and at least leastFailures.
	chargesJudged = 20
	leastFailures = 5
	// It recovers after chargesToRecover have worked in a row.
	chargesToRecover = 5
	// recoveryDelay keeps a lucky run on a busy account from counting as a recovery.
	recoveryDelay = 5 * time.Second
	// faultMemory ends the fault of an account that no longer gets charges.
	faultMemory = time.Hour
)

// stage judges one part of charging by its latest charges.
type stage struct {
	// failures has a bit for each of the last count charges, the newest lowest. A set bit is a failure.
	failures uint32
	count    int
	// workedInARow counts the charges since the last failure.
	workedInARow int

	failing bool
	fault   ChargingFault
	// overLimitAt is when a failure last left too many among the latest charges.
	overLimitAt time.Time
}

func (s *stage) shift() {
	s.failures = s.failures << 1 & (1<<chargesJudged - 1)
	s.count = min(s.count+1, chargesJudged)
}

func (s *stage) worked() {
	s.shift()
	s.workedInARow++
}

func (s *stage) failed(now time.Time, reason string) {
	s.shift()
	s.failures |= 1
	s.workedInARow = 0
	s.fault.Latest = now
	s.fault.Reason = reason
	failures := bits.OnesCount32(s.failures)
	if failures < leastFailures || 2*failures < s.count {
		return
	}
	s.overLimitAt = now
	if !s.failing {
		s.failing = true
		s.fault.Since = now
	}
}

// review ends a fault that is over, and reports whether that is because charges work again.
func (s *stage) review(now time.Time) (recovered bool) {
	if !s.failing {
		return false
	}
	if s.workedInARow >= chargesToRecover && now.Sub(s.overLimitAt) >= recoveryDelay {
		// The old failures are forgotten, or one more would bring the fault back.
		*s = stage{count: min(s.workedInARow, chargesJudged)}
		return true
	}
	s.failing = now.Sub(s.fault.Latest) < faultMemory
	return false
}
