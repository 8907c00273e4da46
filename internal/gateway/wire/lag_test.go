package wire

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestWhenAReaderIsBehind(t *testing.T) {
	for name, c := range map[string]struct {
		reads []int
		each  time.Duration
		want  bool
	}{
		"a stall in a large read":     {[]int{30_000}, time.Second, false},
		"two slow large reads":        {[]int{30_000, 30_000}, time.Second, true},
		"a stall in a small read":     {[]int{200}, time.Second, false},
		"large reads that keep up":    {[]int{40_000, 40_000, 40_000}, 100 * time.Millisecond, false},
		"large reads after a full":    {[]int{MaxFrame, 30_000, 30_000}, 100 * time.Millisecond, true},
		"a small read has caught up":  {[]int{MaxFrame, MaxFrame, 200, MaxFrame}, 200 * time.Millisecond, false},
		"a short burst of full reads": {[]int{MaxFrame, MaxFrame}, 100 * time.Millisecond, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			var l lag
			var got bool
			for _, octets := range c.reads {
				l.read(octets)
				time.Sleep(c.each)
				got = l.behind()
				l.handled()
			}
			if got != c.want {
				t.Errorf("%s: behind is %v", name, got)
			}
		})
	}
}
