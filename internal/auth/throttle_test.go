package auth_test

import (
	"errors"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/auth"
)

func TestAThrottleNeverMakesAnyoneWaitLong(t *testing.T) {
	var throttle auth.Throttle
	now, allowance := time.Now(), auth.Allowance{Key: "a", Burst: 3, Every: time.Minute}
	taken := 0
	for range 600 {
		err := throttle.Take(now, allowance)
		if wait, _ := errors.AsType[auth.Throttled](err); wait.Seconds > 62 {
			t.Fatalf("a wait of %d seconds", wait.Seconds)
		}
		if err == nil {
			taken++
		}
		now = now.Add(time.Second)
	}
	if taken != 3+9 {
		t.Errorf("%d guesses in ten minutes", taken)
	}
	for range 100 {
		right := auth.Allowance{Key: "b", Burst: 3, Every: time.Minute}
		if err := throttle.Take(now, right); err != nil {
			t.Fatalf("a right guess counted: %v", err)
		}
		throttle.Refund(right)
	}
}

func TestTOTPAgreesWithRFC6238(t *testing.T) {
	const secret, code, at = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", "081 804", 1111111109
	for late, want := range map[int64]bool{-60: false, -30: true, 0: true, 30: true, 60: false} {
		if step, got := auth.TOTPStep(secret, code, time.Unix(at+late, 0)); got != want || got && step != at/30 {
			t.Errorf("%d seconds late: step %d, %v", late, step, got)
		}
	}
}
