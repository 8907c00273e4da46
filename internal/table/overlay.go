package table

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"
)

// Overlay answers every kind of request and writes nothing: what would have been written is seen only by
// its own later requests. Its zero value is ready, for one goroutine at a time.
type Overlay struct {
	// written holds the rows that have been added or changed, by table and id.
	written map[string]map[int64]Row
	guesses map[guesser]int
}

type guesser struct{ table, subscriber, day string }

// firstAddedID puts the rows that an overlay adds after all real ones.
const firstAddedID = math.MaxInt64 / 2

// Answer answers a request. Read gives the real rows.
func (o *Overlay) Answer(r Request, read Reader) (Outcome, error) {
	who := guesser{r.Table.Name, r.Subscriber, r.Now.Format(time.DateOnly)}
	if r.Tries > 0 && o.guesses[who] >= r.Tries {
		return Outcome{Status: Blocked}, nil
	}
	var outcome Outcome
	var err error
	switch r.Action {
	case Record:
		return o.record(r, read)
	case Claim:
		outcome, err = o.claim(r, read)
	case Find:
		outcome, err = o.find(r, r.Where, r.Free, read)
	default:
		return o.list(r, read)
	}
	if err != nil || len(r.Where) == 0 {
		return outcome, err
	}
	byKey := slices.ContainsFunc(r.Where, func(v Value) bool { return v.Column == r.Table.Key })
	if outcome.Status == Taken && (byKey || r.Tries > 0) {
		var own Outcome
		own, err = o.find(r, append(slices.Clip(r.Where), Value{ClaimedBy, r.Subscriber}), false, read)
		outcome.Own = own.Status == Done
	}
	wrong := outcome.Status == Missing || outcome.Status == Taken && !outcome.Own
	if wrong && r.Tries > 0 {
		if o.guesses == nil {
			o.guesses = map[guesser]int{}
		}
		o.guesses[who]++
	}
	return outcome, err
}

// list asks for enough real rows to make up for those that have been written, and lists the two kinds together.
func (o *Overlay) list(r Request, read Reader) (Outcome, error) {
	written := o.written[r.Table.Name]
	if len(written) == 0 {
		return read(r)
	}
	wider := r
	wider.Limit = min(r.Limit+len(written), MaxListed)
	stored, err := read(wider)
	if err != nil {
		return Outcome{}, err
	}
	rows := map[int64]Row{}
	for _, row := range stored.Rows {
		rows[row.ID] = row
		if _, changed := written[row.ID]; !changed || r.Distinct == "" {
			continue
		}
		// Another row may now be the first with this value.
		alike := r
		alike.Where = append(slices.Clip(r.Where), Value{r.Distinct, r.Table.Cell(row, r.Distinct)})
		alike.Distinct = ""
		alike.Limit = min(1+len(written), MaxListed)
		others, err := read(alike)
		if err != nil {
			return Outcome{}, err
		}
		for _, other := range others.Rows {
			rows[other.ID] = other
		}
	}
	maps.Copy(rows, written)
	byID := slices.SortedFunc(maps.Values(rows), func(a, b Row) int { return cmp.Compare(a.ID, b.ID) })
	outcome := NewMemory(r.Table, byID).Answer(r, unmetered{})
	outcome.More = outcome.More || stored.More
	return outcome, nil
}

// plainList is a list of the table and for the subscriber of another request.
func plainList(r Request, where []Value, limit int) Request {
	return Request{Action: List, Table: r.Table, Subscriber: r.Subscriber, Now: r.Now, Where: where, Limit: limit}
}

func (o *Overlay) find(r Request, where []Value, free bool, read Reader) (Outcome, error) {
	first := plainList(r, where, 1)
	first.Free = free
	found, err := o.list(first, read)
	if len(found.Rows) == 0 {
		return Outcome{Status: Missing}, err
	}
	return Outcome{Status: Done, Rows: found.Rows}, err
}

func (o *Overlay) record(r Request, read Reader) (Outcome, error) {
	row := Row{ID: firstAddedID + int64(len(o.written[r.Table.Name])), Cells: make([]string, len(r.Table.Columns))}
	if key := slices.IndexFunc(r.Set, func(v Value) bool { return v.Column == r.Table.Key }); key >= 0 {
		found, err := o.find(r, r.Set[key:key+1], false, read)
		if err != nil {
			return Outcome{}, err
		}
		if found.Status == Done {
			row = found.Rows[0]
			row.Cells = slices.Clone(row.Cells)
		}
	}
	for _, value := range r.Set {
		// A row keeps the spelling of its key.
		if cell := &row.Cells[r.Table.Index(value.Column)]; value.Column != r.Table.Key || *cell == "" {
			*cell = value.Cell
		}
	}
	for _, value := range r.Add {
		cell := &row.Cells[r.Table.Index(value.Column)]
		*cell = Sum(*cell, value.Cell)
	}
	return o.write(r, row), nil
}

func (o *Overlay) claim(r Request, read Reader) (Outcome, error) {
	if r.PerSubscriber > 0 {
		own, err := o.list(plainList(r, []Value{{ClaimedBy, r.Subscriber}}, min(r.PerSubscriber, MaxListed)), read)
		if err != nil || len(own.Rows) >= r.PerSubscriber {
			return Outcome{Status: Capped}, err
		}
	}
	free, err := o.find(r, r.Where, true, read)
	if err != nil {
		return Outcome{}, err
	}
	if free.Status == Done {
		row := free.Rows[0]
		row.ClaimedBy = r.Subscriber
		row.ClaimedAt = r.Now
		return o.write(r, row), nil
	}
	claimed, err := o.find(r, r.Where, false, read)
	if claimed.Status == Done {
		return Outcome{Status: Taken}, err
	}
	return claimed, err
}

func (o *Overlay) write(r Request, row Row) Outcome {
	if o.written == nil {
		o.written = map[string]map[int64]Row{}
	}
	if o.written[r.Table.Name] == nil {
		o.written[r.Table.Name] = map[int64]Row{}
	}
	o.written[r.Table.Name][row.ID] = row
	return Outcome{Status: Done, Rows: []Row{row}}
}
