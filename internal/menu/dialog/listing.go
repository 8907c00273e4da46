package dialog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// maxListing is the size in bytes of the most rows that a dialogue holds. A larger list asks for its first letters.
const maxListing = 256 << 10

// maxSharedLayouts bounds the forms in which one listing is kept laid out.
const maxSharedLayouts = 16

// listing is the rows of a list as they were shown. The dialogue keeps it until the answer comes, so that a key
// means what the subscriber saw, whatever has become of the table. Dialogues share those of held tables.
type listing struct {
	// Step is the step that shows it.
	Step StepName `json:"step"`
	// Rows holds each row as a record.
	Rows []map[string]any `json:"rows,omitempty"`
	// Names holds the columns that name an entry, the best first, and Phones those that a label masks.
	Names  []string `json:"names,omitempty"`
	Phones []string `json:"phones,omitempty"`
	// Asks is set in place of Rows if they are too many, and Complaint says why it asks again.
	Asks      bool      `json:"asks,omitempty"`
	Complaint menu.Word `json:"complaint,omitempty"`
	// Whole says that all the rows, with no letters, could be listed.
	Whole  bool `json:"whole,omitempty"`
	Secret bool `json:"secret,omitempty"`
	// Size is about the length of its JSON.
	Size int `json:"size,omitempty"`

	// layouts is nil unless the listing is shared.
	layouts *atomic.Pointer[[]keptLayout]
}

// listingKey tells apart the listings of one held table.
type listingKey struct {
	node     *menu.Node
	language int
	values   string
}

func keyOfListing(w *walk, request *table.Request) listingKey {
	values := w.letters
	for _, value := range request.Where {
		values += "\x00" + value.Cell
	}
	return listingKey{w.node, w.lang(), values}
}

// newListing takes the outcome of the present step's request.
func newListing(w *walk, plan *menu.TableListPlan, definition *table.Definition, outcome table.Outcome) *listing {
	l := &listing{Step: StepName{w.program().Name, w.node.ID}, Secret: w.SentSecret}
	column, otherwise := plan.NameColumns(definition, w.lang())
	l.Names = []string{column, cmp.Or(otherwise, column)}
	if !plan.ShowNumbers {
		l.Phones = []string{table.ClaimedBy}
		for _, column := range definition.Columns {
			if column.Type == table.Phone {
				l.Phones = append(l.Phones, column.Name)
			}
		}
	}
	rows := outcome.Rows
	letters, ofWhole := strings.CutPrefix(w.letters, wholeList)
	l.Whole = letters == "" || ofWhole
	l.Whole = l.Whole && !outcome.More && fitsListing(w, definition, rows)
	switch {
	case ofWhole && !l.Whole:
		// The table has grown since the question.
		l.Asks = true
	case ofWhole:
		rows = l.withWord(w, definition, rows, letters)
	case letters == "" && len(rows) > plan.LettersOver && !w.previewing:
		l.Asks = true
	default:
		// The author's own limit is the only cut that is made.
		l.Asks = outcome.More && plan.Limit == 0
	}
	counters := w.node.Counters()
	for i := 0; i < len(rows) && !l.Asks; i++ {
		w.Meter().Spend(len(definition.Columns))
		l.Rows = append(l.Rows, definition.Record(rows[i], counters...))
		l.Size += w.Meter().Size(l.Rows[i])
		if l.Size > maxListing {
			l.Asks = true
			l.Whole = false
		}
	}
	if l.Asks {
		l.Rows, l.Size = nil, 0
	}
	return l
}

// name returns what a row is called.
func (l *listing) name(row map[string]any) string {
	for _, column := range l.Names {
		if row[column] != nil {
			return formula.Text(row[column])
		}
	}
	return ""
}

// masked returns a row as other subscribers may see it.
func (l *listing) masked(row map[string]any) map[string]any {
	copied := false
	for _, column := range l.Phones {
		number, filled := row[column].(string)
		if !filled {
			continue
		}
		if !copied {
			row = maps.Clone(row)
			copied = true
		}
		row[column] = msisdn.Mask(number)
	}
	return row
}

// Narrowed reports whether the screen is a list whose first letters have been typed.
func (s *State) Narrowed() bool { return s.letters != "" }

// shown returns the listing of the present step, or nil.
func (s *State) shown() *listing {
	if s.extras == nil || s.extras.Shown == nil || s.node == nil || s.extras.Shown.Step != (StepName{s.node.Program.Name, s.node.ID}) {
		return nil
	}
	return s.extras.Shown
}

func (w *walk) sharedLayouts() []keptLayout {
	if l := w.shown(); l != nil && l.layouts != nil {
		if layouts := l.layouts.Load(); layouts != nil {
			return *layouts
		}
	}
	return nil
}

// share offers the present screen's layout to the other dialogues that show its listing, and reports whether it did.
func (w *walk) share(s *layout) bool {
	l := w.shown()
	if l == nil || l.layouts == nil || w.node.Draws > 0 {
		return false
	}
	older := w.sharedLayouts()
	kept := w.withInputs(s)
	if len(older) >= maxSharedLayouts || slices.ContainsFunc(kept.inputs, isPersonal) {
		return false
	}
	// If two dialogues store at once, one layout is lost, and is simply made again later.
	layouts := append(slices.Clip(older), kept)
	l.layouts.Store(&layouts)
	return true
}

// isPersonal reports whether a screen that reads something is of no use to other dialogues.
// Each must read a price for itself, since it then pays that price.
func isPersonal(in layoutInput) bool {
	return in.secret || in.isRule || slices.Contains([]string{"msisdn", "imsi", "session_id", "now"}, in.name)
}
