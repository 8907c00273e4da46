package batch

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestGroupRunsWhatWaitedAsOneBatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sizes []int
		release := make(chan struct{})
		group := &Group[int, int]{Limit: 5, Timeout: time.Minute, Run: func(_ context.Context, items []int) (out []int, _ error) {
			<-release
			sizes = append(sizes, len(items))
			for _, item := range items {
				out = append(out, item*10)
			}
			return out, nil
		}}
		var results []int
		for i := range 6 {
			if err := group.Add(i, func(got int, _ error) { results = append(results, got) }); err != nil {
				t.Error(err)
			}
			synctest.Wait()
		}
		if err := group.Add(6, nil); !errors.Is(err, ErrFull) {
			t.Errorf("past the limit: %v", err)
		}
		close(release)
		time.Sleep(2 * idleAfter)
		synctest.Wait()
		if !slices.Equal(results, []int{0, 10, 20, 30, 40, 50}) {
			t.Errorf("got %v", results)
		}
		if !slices.Equal(sizes, []int{1, 5}) {
			t.Errorf("batches of %v", sizes)
		}
	})
}

func TestGroupTimesAnItemFromItsArrival(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		group := &Group[int, int]{Limit: 5, Timeout: time.Second, Run: func(ctx context.Context, _ []int) ([]int, error) {
			<-ctx.Done()
			return nil, ctx.Err()
		}}
		var waits []time.Duration
		for range 2 {
			added := time.Now()
			_ = group.Add(0, func(int, error) { waits = append(waits, time.Since(added)) })
			time.Sleep(time.Millisecond)
		}
		time.Sleep(time.Minute)
		synctest.Wait()
		if !slices.Equal(waits, []time.Duration{time.Second, time.Second}) {
			t.Errorf("they waited %v", waits)
		}
	})
}

func TestQueueIsBehindOnlyWhileWritesSucceedTooSlowly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		results := make(chan error)
		queue := NewQueue(slog.New(slog.DiscardHandler), 10, func(context.Context, []int) error { return <-results })
		queue.Add(0)
		time.Sleep(time.Second)
		for i := range 5 {
			queue.Add(i)
		}
		var behind []bool
		for _, result := range []error{nil, errors.New("down"), nil} {
			results <- result
			if synctest.Wait(); result != nil {
				time.Sleep(behindFor)
			}
			behind = append(behind, queue.Behind())
		}
		if err := queue.Close(t.Context()); err != nil || !slices.Equal(behind, []bool{true, false, false}) {
			t.Errorf("behind: %v, %v", behind, err)
		}
	})
}

func TestQueueKeepsItemsThroughAnOutageAndCountsTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var written []int
		back := time.Now().Add(time.Minute)
		queue := NewQueue(slog.New(slog.DiscardHandler), 3, func(_ context.Context, items []int) error {
			if time.Now().Before(back) {
				return errors.New("down")
			}
			written = append(written, items...)
			return nil
		})
		for i := range 5 {
			queue.Add(i)
			time.Sleep(time.Second)
		}
		if waiting, lost := queue.Counts(); waiting != 3 || lost != 2 {
			t.Errorf("%d waiting, %d lost", waiting, lost)
		}
		if err := queue.Close(t.Context()); err != nil || !slices.Equal(written, []int{0, 1, 2}) {
			t.Errorf("wrote %v, %v", written, err)
		}
	})
}

func TestQueueSaysWhatItCouldNotWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		queue := NewQueue(slog.New(slog.DiscardHandler), 3, func(context.Context, []int) error { return errors.New("down") })
		queue.Add(1)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := queue.Close(ctx); err == nil {
			t.Error("Close hid a lost record")
		}
	})
}
