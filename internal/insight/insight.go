// Package insight owns what is counted of sessions for marketers: the roll-ups,
// their way to the database, and the reports that are made of them.
package insight

import (
	"time"

	"github.com/google/uuid"
)

// Kind is what a count counts. The values are stored.
type Kind string

// The kinds. A session adds at most one to each count of a step.
const (
	// Ended counts sessions by their outcome, which is the Name.
	Ended Kind = "ended"
	// Milliseconds sums the durations of sessions.
	Milliseconds Kind = "milliseconds"
	// Revenue sums thousandths of the currency Name.
	Revenue  Kind = "revenue"
	Reached  Kind = "reached"
	Left     Kind = "left"
	TimedOut Kind = "timed-out"
	Invalid  Kind = "invalid"
	// Chose counts the option Name, such as options.2, list or a language.
	Chose Kind = "chose"
	// Armed counts the arm Name, and Converted those of it that went on to the screen Detail.
	Armed     Kind = "armed"
	Converted Kind = "converted"
	// Answered counts answers in the variable Name. Detail is a fixed option's
	// field or a band of numbers, and is empty for any other answer, so that
	// roll-ups neither grow with what is typed nor keep it.
	Answered Kind = "answered"
)

// Key names a count. The Step of a submenu is written submenu/step.
type Key struct {
	Kind               Kind
	Step, Name, Detail string
}

// Scope is one day of one version of a menu.
type Scope struct {
	Menu    string
	Version int
	Day     time.Time
}

// DayOf returns the date of an instant in a zone, as that date's midnight in UTC.
func DayOf(t time.Time, zone *time.Location) time.Time {
	year, month, day := t.In(zone).Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// Group is the subscribers of an arm of a split. The zero Group is all of a menu's.
type Group struct{ Step, Arm string }

// Tally is what a batch adds to one scope.
type Tally struct {
	Counts      map[Key]int64
	Subscribers map[Group]*Sketch
}

// Response is what one session answered, by variable.
type Response struct {
	Session                uuid.UUID
	Menu, MSISDN, Language string
	Version                int
	Answers                map[string]string
}

// Batch is what is added to the database in one go. Its ID makes that safe to repeat.
type Batch struct {
	ID        uuid.UUID
	Tallies   map[Scope]*Tally
	Responses []Response
}

// NewBatch returns an empty batch.
func NewBatch() *Batch { return &Batch{ID: uuid.New(), Tallies: map[Scope]*Tally{}} }

// Count is a count of one version, summed over days.
type Count struct {
	Key
	Version int
	Count   int64
}

// DayCount is a count of one day, summed over versions.
type DayCount struct {
	Key
	Day   time.Time
	Count int64
}

// DaySketch is the subscribers of one day and version, in an arm or in the whole menu.
type DaySketch struct {
	Day    time.Time
	Arm    string
	Sketch *Sketch
}
