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
	// A roster's word serves four subscribers when it is full, and then mistakes one stranger in a hundred for one of them.
	perWord     = 4
	fewestWords = 1 << 14
	rosterPause = time.Second
)

var errRosterFull = errors.New("the roster has outgrown its size")

// Listener hears who has notes.
type Listener interface {
	// Begin comes first, with about how many subscribers have notes.
	Begin(count int)
	// Add gives some of them. An error ends the listening.
	Add(numbers []string) error
	// Complete says that all have been given. Add goes on with those who get notes later.
	Complete()
}

// roster is a Bloom filter of the subscribers who have notes. Most have none,
// and their first screen need not wait for the database. It is a Listener.
type roster struct {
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

// follow keeps the roster in step with the database until ctx ends.
func (r *roster) follow(ctx context.Context, storage Memories) {
	for ctx.Err() == nil {
		// The node reports an outage, and until it ends every subscriber is looked up.
		_ = storage.WatchNotes(ctx, r)
		r.mu.Lock()
		r.complete = false
		r.mu.Unlock()
		select {
		case <-ctx.Done():
		case <-time.After(rosterPause):
		}
	}
}

func (r *roster) Begin(count int) {
	r.mu.Lock()
	// The count leaves out notes that wait, so a roster that filled up doubles whatever it is.
	size := max(fewestWords, 2*max(count, r.count)/perWord)
	r.seed, r.words, r.count, r.complete = maphash.MakeSeed(), make([]uint64, size), 0, false
	r.mu.Unlock()
	_ = r.Add(r.pending())
}

func (r *roster) Add(numbers []string) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.words == nil {
		return nil
	}
	for _, number := range numbers {
		number = withoutZeros(number)
		r.lengths |= lengthBit(number)
		if word, bits := r.place(number); *word&bits != bits {
			*word |= bits
			r.count++
		}
	}
	if r.count > perWord*len(r.words) {
		return errRosterFull
	}
	return nil
}

func (r *roster) Complete() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.complete = true
}

// lacks reports that a subscriber certainly has no notes, under any spelling of the number.
func (r *roster) lacks(number string) bool {
	others := msisdn.OtherSpellings(number)
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.complete && !r.mayHave(number) && !slices.ContainsFunc(others, r.mayHave)
}

func (r *roster) mayHave(number string) bool {
	number = withoutZeros(number)
	if r.lengths&lengthBit(number) == 0 {
		return false
	}
	word, bits := r.place(number)
	return *word&bits == bits
}

// withoutZeros makes one entry of the spellings that differ only in their leading zeros.
func withoutZeros(number string) string { return strings.TrimLeft(number, "0") }

func lengthBit(number string) uint64 { return 1 << (len(number) % 64) }

func (r *roster) place(number string) (word *uint64, bits uint64) {
	hash := maphash.String(r.seed, number)
	return &r.words[(hash>>18)%uint64(len(r.words))], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63)
}
