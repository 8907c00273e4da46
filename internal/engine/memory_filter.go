package engine

import (
	"context"
	"errors"
	"hash/maphash"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const (
	// A full filter has four subscribers to each 64-bit word, and then gives about 1% of false positives.
	perWord     = 4
	fewestWords = 1 << 14
	filterPause = time.Second
)

var errFilterFull = errors.New("the filter has outgrown its size")

// Listener hears who has notes.
type Listener interface {
	// Begin comes first, with about how many subscribers have notes.
	Begin(count int)
	// Add gives some of them. An error ends the listening.
	Add(numbers []string) error
	// Complete says that all have been given. Add goes on with those who get notes later.
	Complete()
}

// subscriberFilter is a Bloom filter of the subscribers who have notes. Most have none,
// and their first screen need not wait for the database. It is a Listener.
type subscriberFilter struct {
	// pending returns the subscribers whose notes have yet to reach the database.
	pending func() []string

	mu    sync.Mutex
	seed  maphash.Seed
	words []uint64
	count int
	// lengths has a bit for each length of number that was added. Most spellings
	// are ruled out by it, and so add nothing to the filter's mistakes.
	lengths uint64
	// complete is false while some subscribers may be missing.
	complete bool
}

// follow keeps the filter in step with the database until ctx ends.
func (f *subscriberFilter) follow(ctx context.Context, storage Memories) {
	for ctx.Err() == nil {
		// The node reports an outage, and until it ends every subscriber is looked up.
		_ = storage.WatchNotes(ctx, f)
		f.mu.Lock()
		f.complete = false
		f.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-time.After(filterPause):
		}
	}
}

func (f *subscriberFilter) Begin(count int) {
	f.mu.Lock()
	// count leaves out the notes that are not written yet, so a filter that filled up doubles even if count is small.
	size := max(fewestWords, 2*max(count, f.count)/perWord)
	f.seed = maphash.MakeSeed()
	f.words = make([]uint64, size)
	f.count = 0
	f.complete = false
	f.mu.Unlock()
	_ = f.Add(f.pending())
}

func (f *subscriberFilter) Add(numbers []string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.words == nil {
		return nil
	}
	for _, number := range numbers {
		number = withoutZeros(number)
		f.lengths |= lengthBit(number)
		if word, bits := f.place(number); *word&bits != bits {
			*word |= bits
			f.count++
		}
	}
	if f.count > perWord*len(f.words) {
		return errFilterFull
	}
	return nil
}

func (f *subscriberFilter) Complete() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.complete = true
}

// lacks reports that a subscriber certainly has no notes, under any spelling of the number.
func (f *subscriberFilter) lacks(number string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.lengths == 0 {
		return f.complete
	}
	return f.complete && !f.mayHave(number) && !slices.ContainsFunc(msisdn.OtherSpellings(number), f.mayHave)
}

func (f *subscriberFilter) mayHave(number string) bool {
	number = withoutZeros(number)
	if f.lengths&lengthBit(number) == 0 {
		return false
	}
	word, bits := f.place(number)
	return *word&bits == bits
}

// withoutZeros makes one entry of the spellings that differ only in their leading zeros.
func withoutZeros(number string) string { return strings.TrimLeft(number, "0") }

func lengthBit(number string) uint64 { return 1 << (len(number) % 64) }

func (f *subscriberFilter) place(number string) (word *uint64, bits uint64) {
	hash := maphash.String(f.seed, number)
	return &f.words[(hash>>18)%uint64(len(f.words))], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63)
}
