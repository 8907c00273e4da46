package insight

import (
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

// path is what one session counts for, each key once.
type path struct {
	keys    []Key
	answers map[string]string
}

// pathOf reads a record's actions, and reuses the memory of keys.
func pathOf(r *engine.Record, keys []Key) path {
	p := path{keys: append(keys, Key{Kind: Ended, Name: string(r.Outcome)})}
	var screen, option string
	var arms []Key
	for e := range r.Actions.All() {
		if e.Step == "" {
			continue
		}
		switch step := stepName(r, e.Menu, e.Step); e.Kind {
		case dialog.Reached:
			screen, option = step, ""
			p.keys = appendNew(p.keys, Key{Kind: Reached, Step: step})
			for _, arm := range arms {
				p.keys = appendNew(p.keys, Key{Converted, arm.Step, arm.Name, step})
			}
		case dialog.Chose:
			screen, option = step, e.Name
			p.keys = appendNew(p.keys, Key{Kind: Chose, Step: step, Name: e.Name})
		case dialog.Invalid:
			p.keys = appendNew(p.keys, Key{Kind: Invalid, Step: step})
		case dialog.Armed:
			arm := Key{Kind: Armed, Step: step, Name: e.Name}
			arms, p.keys = appendNew(arms, arm), appendNew(p.keys, arm)
		case dialog.Saved:
			// What a set step or a split saves was not answered by anyone.
			if step == screen {
				p = p.answered(step, e.Name, option, e.Value)
			}
		default:
		}
	}
	if r.Step != "" && r.Outcome == engine.HungUp {
		p.keys = append(p.keys, Key{Kind: Left, Step: stepName(r, r.StepMenu, r.Step)})
	} else if r.Step != "" && r.Outcome == engine.TimedOut {
		p.keys = append(p.keys, Key{Kind: TimedOut, Step: stepName(r, r.StepMenu, r.Step)})
	}
	return p
}

func appendNew(keys []Key, key Key) []Key {
	if slices.Contains(keys, key) {
		return keys
	}
	return append(keys, key)
}

func stepName(r *engine.Record, menu, step string) string {
	if menu == r.Menu || menu == "" {
		return step
	}
	return menu + "/" + step
}

// answered adds an answer, in place of one that the subscriber went back to change.
func (p path) answered(step, variable, option, value string) path {
	key := Key{Kind: Answered, Step: step, Name: variable}
	if option == "" {
		key.Detail = band(value)
	} else if option != "list" {
		key.Detail = option
	}
	p.keys = append(slices.DeleteFunc(p.keys, func(k Key) bool { return k.Kind == Answered && k.Name == variable }), key)
	if p.answers == nil {
		p.answers = map[string]string{}
	}
	p.answers[variable] = value
	return p
}

// band returns the range of a typed number, or "" for other text and for digits
// that look like an identifier. There are 56 ranges.
func band(value string) string {
	whole, fraction, pointed := strings.Cut(value, ".")
	if !ussd.IsDigits(whole) || pointed && !ussd.IsDigits(fraction) || len(whole) > 6 || len(whole) > 1 && whole[0] == '0' {
		return ""
	}
	if len(whole) == 1 || whole == "10" {
		return whole
	}
	low := whole[:1] + strings.Repeat("0", len(whole)-1)
	if low == "10" {
		low = "11"
	}
	return low + "–" + whole[:1] + strings.Repeat("9", len(whole)-1)
}

// bandStart orders the ranges.
func bandStart(band string) (start int, isBand bool) {
	low, _, _ := strings.Cut(band, "–")
	start, err := strconv.Atoi(low)
	return start, err == nil
}

// tally returns what a batch holds for a scope, and adds it if need be.
func (b *Batch) tally(scope Scope) *Tally {
	t := b.Tallies[scope]
	if t == nil {
		t = &Tally{map[Key]int64{}, map[Group]*Sketch{}}
		b.Tallies[scope] = t
	}
	return t
}

// add counts a session's path, and returns about how many bytes the tally grew by.
func (t *Tally) add(r *engine.Record, keys []Key) (grown int) {
	before := t.size()
	t.note(Group{}, r.MSISDN)
	t.Counts[Key{Kind: Milliseconds}] += r.Duration.Milliseconds()
	for _, paid := range r.Paid {
		t.Counts[Key{Kind: Revenue, Name: paid.Currency}] += paid.Thousandths()
	}
	for _, key := range keys {
		t.Counts[key]++
		if key.Kind == Armed {
			t.note(Group{key.Step, key.Name}, r.MSISDN)
		}
	}
	return t.size() - before
}

func (t *Tally) size() int { return 128*len(t.Counts) + len(Sketch{})*len(t.Subscribers) }

func (t *Tally) note(group Group, msisdn string) {
	sketch := t.Subscribers[group]
	if sketch == nil {
		sketch = new(Sketch)
		t.Subscribers[group] = sketch
	}
	sketch.Add(msisdn)
}
