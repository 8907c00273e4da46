package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// echo sends each frame back.
type echo struct{ *Conn }

func (echo) Length(prefix []byte) (int, error) { return int(binary.BigEndian.Uint32(prefix)), nil }

func (e echo) Handle(frame []byte) error { return e.Write(frame) }

func serve(writeTimeout time.Duration) (net.Conn, *Conn, <-chan error) {
	near, far := net.Pipe()
	conn, ended := NewConn(near, writeTimeout), make(chan error, 1)
	go func() { ended <- conn.Serve(echo{conn}) }()
	return far, conn, ended
}

func TestFramesSplitOrJoinedAnywhere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var stream []byte
		sizes := rapid.SliceOfN(rapid.OneOf(rapid.IntRange(4, 40), rapid.IntRange(MaxFrame-2, MaxFrame)), 1, 8).Draw(t, "sizes")
		for i, size := range sizes {
			stream = append(binary.BigEndian.AppendUint32(stream, uint32(size)), bytes.Repeat([]byte{byte(i)}, size-4)...)
		}
		far, conn, ended := serve(time.Minute)
		for rest := stream; len(rest) > 0; {
			n := rapid.IntRange(1, len(rest)).Draw(t, "segment")
			if _, err := far.Write(rest[:n]); err != nil {
				t.Fatal(err)
			}
			rest = rest[n:]
		}
		echoed := make([]byte, len(stream))
		if _, err := io.ReadFull(far, echoed); err != nil || !bytes.Equal(echoed, stream) || conn.In.Load() != uint64(len(sizes)) {
			t.Fatalf("%d frames came back wrong (%v)", conn.In.Load(), err)
		}
		if err := errors.Join(far.Close(), <-ended); !errors.Is(err, io.EOF) {
			t.Fatal(err)
		}
	})
}

func TestASideThatStopsReadingIsDropped(t *testing.T) {
	for timeout, size := range map[time.Duration]int{time.Millisecond: 1, time.Hour: controlLimit + 1} {
		far, conn, ended := serve(timeout)
		conn.Control(make([]byte, size))
		if err := errors.Join(<-ended, far.Close()); !errors.Is(err, ErrNotReading) {
			t.Errorf("got %v, want %v", err, ErrNotReading)
		}
	}
}

func TestNoSecondExceedsThePace(t *testing.T) {
	for _, perSecond := range []int{1, 10, 100, 5000} {
		limiter, start := NewPace(perSecond).limiter, time.Now()
		var sent [3]int
		for at := time.Duration(0); at < 3*time.Second; at += TickEvery {
			for limiter.AllowN(start.Add(at), 1) {
				sent[at/time.Second]++
			}
		}
		if max(sent[0], sent[1], sent[2]) > perSecond || sent[2] < perSecond*9/10 {
			t.Errorf("a pace of %d let through %v", perSecond, sent)
		}
	}
}

func TestSweepFindsEveryStaleEntry(t *testing.T) {
	table := NewTable[int, bool]()
	for key := range 20_000 {
		table.M[key] = key >= 10
	}
	for range 100 {
		table.Sweep(func(key int, stale bool) bool {
			if stale {
				delete(table.M, key)
			}
			return stale
		})
	}
	if len(table.M) != 10 || table.peak > shrinkAbove {
		t.Errorf("%d entries are left in a map made for %d, want 10 in a small one", len(table.M), table.peak)
	}
}
