package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/starhash/starhash/internal/lib/batch"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
)

const (
	// recallTimeout is how long a first screen waits for the database before defaults apply.
	recallTimeout = 500 * time.Millisecond
	maxRecalls    = 50_000
	maxNotes      = 200_000
)

// NoteKind says what a Note holds.
type NoteKind string

// The kinds of note. A language and an opt-out hold for all menus; values and
// the place to resume belong to the menu that was dialled.
const (
	LanguageNote NoteKind = "language"
	ValueNote    NoteKind = "value"
	ResumeNote   NoteKind = "resume"
	OptOutNote   NoteKind = "opt-out"
)

// Note is one thing that is remembered of a subscriber.
type Note struct {
	MSISDN, Menu string
	Kind         NoteKind
	// Name is the variable of a ValueNote.
	Name string
	// Value is nil to forget the note.
	Value []byte
	// Expires is zero for a note that is kept.
	Expires time.Time
}

// Memories stores notes.
type Memories interface {
	// Notes returns the notes of some subscribers, in any order.
	Notes(ctx context.Context, numbers []string) ([]Note, error)
	// SaveNotes stores notes; of two about the same thing, the later wins.
	SaveNotes(context.Context, []Note) error
	// WatchNotes tells a listener who has notes that menus read, until ctx ends or something fails.
	WatchNotes(context.Context, Listener) error
}

// memory reads and writes notes in batches.
type memory struct {
	reads *batch.Group[string, []Note]
	later *batch.Queue[Note]
	// filter knows who has notes.
	filter subscriberFilter
	stop   func()

	mu sync.Mutex
	// unwritten holds the notes that are in the queue, for a subscriber who redials at once.
	unwritten map[string][]Note
}

func newMemory(storage Memories, log *slog.Logger) *memory {
	m := &memory{unwritten: map[string][]Note{}}
	m.reads = &batch.Group[string, []Note]{
		Limit: maxRecalls, Timeout: recallTimeout,
		Run: func(ctx context.Context, numbers []string) ([][]Note, error) {
			notes, err := storage.Notes(ctx, numbers)
			if len(notes) == 0 {
				return nil, err
			}
			byNumber := map[string][]Note{}
			for _, note := range notes {
				byNumber[note.MSISDN] = append(byNumber[note.MSISDN], note)
			}
			results := make([][]Note, len(numbers))
			for i, number := range numbers {
				results[i] = byNumber[number]
			}
			return results, err
		},
	}
	m.later = batch.NewQueue(log.With("records", "subscribers"), maxNotes, func(ctx context.Context, notes []Note) error {
		err := storage.SaveNotes(ctx, notes)
		if err == nil {
			m.written(notes)
		}
		return err
	})
	m.filter.pending = func() []string {
		m.mu.Lock()
		defer m.mu.Unlock()
		return slices.Collect(maps.Keys(m.unwritten))
	}
	ctx, cancel := context.WithCancel(context.Background())
	var following sync.WaitGroup
	following.Go(func() { m.filter.follow(ctx, storage) })
	m.stop = func() {
		cancel()
		following.Wait()
	}
	return m
}

func (m *memory) close(ctx context.Context) error {
	m.stop()
	return m.later.Close(ctx)
}

func (m *memory) keep(note Note) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if note.MSISDN != "" && m.later.Add(note) {
		m.unwritten[note.MSISDN] = append(m.unwritten[note.MSISDN], note)
		// If the filter is full, the notification that follows the write finds that too, and has it rebuilt.
		_ = m.filter.Add([]string{note.MSISDN})
	}
}

// written takes notes out of unwritten. The queue keeps its order, so each is its subscriber's first.
func (m *memory) written(notes []Note) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, note := range notes {
		if rest := m.unwritten[note.MSISDN][1:]; len(rest) > 0 {
			m.unwritten[note.MSISDN] = rest
		} else {
			delete(m.unwritten, note.MSISDN)
		}
	}
}

// worthReading reports whether a subscriber may have notes. The filter learns of another node's
// notes a moment late, so it is not asked for a menu that offers to resume: an offer must never be missed.
func (m *memory) worthReading(msisdn string, program *menu.Program) bool {
	return msisdn != "" && (program.Resume != 0 || !m.filter.lacks(msisdn))
}

// recall gives done, later, what a menu remembers of a subscriber, and whether the database answered.
func (m *memory) recall(msisdn, menu string, done func(memory dialog.Memory, complete bool)) {
	m.mu.Lock()
	unwritten := m.unwritten[msisdn]
	m.mu.Unlock()
	read := func(stored []Note, err error) { done(memoryOf(menu, slices.Concat(stored, unwritten)), err == nil) }
	if err := m.reads.Add(msisdn, read); err != nil {
		go read(nil, err)
	}
}

func memoryOf(menu string, notes []Note) (memory dialog.Memory) {
	for _, note := range notes {
		if !note.Expires.IsZero() && note.Expires.Before(time.Now()) {
			note.Value = nil
		}
		switch {
		case note.Kind == LanguageNote:
			memory.Language = string(note.Value)
		case note.Kind == ResumeNote && note.Menu == menu:
			memory.Resume = note.Value
		case note.Kind == ValueNote && note.Menu == menu:
			var value any
			decoder := json.NewDecoder(bytes.NewReader(note.Value))
			decoder.UseNumber()
			if decoder.Decode(&value) != nil {
				delete(memory.Values, note.Name)
			} else if memory.Values == nil {
				memory.Values = map[string]any{note.Name: value}
			} else {
				memory.Values[note.Name] = value
			}
		}
	}
	return memory
}

// keepEvent keeps what an event of a menu asks to be kept.
func (m *memory) keepEvent(msisdn, menu string, event *dialog.Event) {
	switch event.Kind {
	case dialog.LanguageChosen:
		m.keep(Note{MSISDN: msisdn, Kind: LanguageNote, Value: []byte(event.Name)})
	case dialog.OptedOut:
		m.keep(Note{MSISDN: msisdn, Kind: OptOutNote, Value: []byte(menu)})
	case dialog.Remembered:
		note := Note{MSISDN: msisdn, Kind: ValueNote, Menu: menu, Name: event.Name}
		if event.Value != nil {
			// The interpreter's values are all JSON.
			note.Value, _ = json.Marshal(event.Value)
		}
		m.keep(note)
	}
}

// keepPlace keeps where a session stopped, if its menu offers to resume.
func (m *memory) keepPlace(s *session) {
	if s.program.Resume == 0 {
		return
	}
	if snapshot := s.menuState.Snapshot(); snapshot != nil {
		m.keep(Note{
			MSISDN: s.subscriber.MSISDN, Menu: s.record.Menu, Kind: ResumeNote,
			Value: snapshot, Expires: time.Now().Add(s.program.Resume),
		})
	}
}
