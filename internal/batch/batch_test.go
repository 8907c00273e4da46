package batch

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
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
		var wg sync.WaitGroup
		for i := range 6 {
			wg.Go(func() {
				if got, err := group.Do(t.Context(), i); got != i*10 || err != nil {
					t.Errorf("Do(%d) = %d, %v", i, got, err)
				}
			})
			synctest.Wait()
		}
		if _, err := group.Do(t.Context(), 6); !errors.Is(err, ErrFull) {
			t.Errorf("past the limit: %v", err)
		}
		close(release)
		wg.Wait()
		if !slices.Equal(sizes, []int{1, 5}) {
			t.Errorf("batches of %v", sizes)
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
