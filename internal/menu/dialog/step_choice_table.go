package dialog

import (
	"cmp"
	"math"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
)

// tableChoice is a choice whose list comes from a table. It reads the table each time that it is
// arrived at, also by Back, and from then on uses its listing.
type tableChoice menu.ChoicePlan

// maxLetters is the most characters that are taken as an entry's first letters.
const maxLetters = 40

func (c *tableChoice) plain() *choiceStep { return (*choiceStep)(c) }

func (c *tableChoice) enter(w *walk) {
	ask, ok := w.ask(c.Table.TablePlan)
	if !ok {
		w.fail(c.Table.Failed)
		return
	}
	ask.Limit = cmp.Or(c.Table.Limit, table.MaxListed)
	if w.letters != "" && !strings.HasPrefix(w.letters, wholeList) {
		ask.Starts.Cell = w.letters
		ask.Starts.Column, ask.StartsElse = c.Table.NameColumns(ask.Table, w.lang())
	}
	if ask.held == nil || ask.hopeless || ask.Private {
		w.send(&ask, c)
		return
	}
	w.SentSecret = false
	key := keyOfListing(w, &ask.Request)
	l, _ := ask.held.Kept(key).(*listing)
	if l == nil {
		l = newListing(w, c.Table, ask.Table, ask.held.Answer(ask.Request, w.Meter()))
		l.layouts = new(atomic.Pointer[[]keptLayout])
		// Records and layouts take several times the room of their JSON.
		ask.held.Keep(key, l, 1<<10+16*l.Size)
	}
	c.arrive(w, l)
}

func (c *tableChoice) resume(w *walk, input Input) {
	definition := w.definition()
	if !input.OK || definition == nil {
		w.failToRead(c.Each.Next, c.Table.Failed, menu.WordSorry)
		return
	}
	c.arrive(w, newListing(w, c.Table, definition, input.Outcome))
}

func (c *tableChoice) arrive(w *walk, l *listing) {
	w.ensureExtras().Shown = l
	switch {
	case w.letters != "" && l.Asks:
		c.askAgain(w, menu.WordMoreLetters)
	case w.letters != "" && c.isEmpty(w):
		c.askAgain(w, menu.WordMissing)
	case c.Empty != nil && !l.Asks && c.isEmpty(w):
		w.follow(c.Empty)
	default:
		w.present(c)
	}
}

func (c *tableChoice) isEmpty(w *walk) bool {
	if s := w.keptLayout(); s != nil {
		return s.listed == 0
	}
	return len(c.entries(w, w.shown(), 1)) == 0
}

// askAgain returns to the question for the first letters.
func (c *tableChoice) askAgain(w *walk, complaint menu.Word) {
	w.stopDial()
	w.extras.Shown = &listing{Step: w.extras.Shown.Step, Asks: true, Whole: w.extras.Shown.Whole, Complaint: complaint}
	w.letters = ""
	w.page = 0
	w.closeLoop()
	w.emit(Invalid, "", nil)
	w.show(w.layOut(c), formula.Rendered{})
}

// entries returns an option, as yet with no key or label, for each row that is shown, up to a number of them.
func (c *tableChoice) entries(w *walk, l *listing, most int) (options []option) {
	for i := 0; i < len(l.Rows) && len(options) < most; i++ {
		w.Meter().Spend(1)
		w.item, w.itemSecret = c.item(l.Rows[i]), l.Secret
		if w.holds(c.Each.When) {
			options = append(options, option{plan: &c.Each, item: w.item, itemSecret: l.Secret, index: i})
		}
	}
	w.item, w.itemSecret = nil, false
	return options
}

func (c *tableChoice) item(row map[string]any) any {
	if c.Table.PlainItem {
		return row[c.Table.Distinct]
	}
	return row
}

func (c *tableChoice) compose(w *walk) *layout {
	l := cmp.Or(w.shown(), new(listing))
	label := func(w *walk, o *option) formula.Rendered {
		if o.plan != &c.Each {
			return w.say(o.plan.Label)
		}
		return c.label(w, l, l.Rows[o.index])
	}
	s := c.plain().offer(w, w.say(c.Text), c.entries(w, l, math.MaxInt), label)
	switch {
	case !l.Asks:
		s.sayIfEmpty(w)
	case l.Complaint == menu.WordMoreLetters:
		s.addLine(w.word(menu.WordMoreLetters))
	case l.Complaint == menu.WordMissing:
		s.addLine(w.word(menu.WordMissing) + " " + w.word(menu.WordLetters))
	default:
		s.addLine(w.word(menu.WordLetters))
	}
	if l.Asks && l.Whole {
		// More's key is no option's, and is never taken for letters.
		s.addLine(w.program().Keys.More + ". " + w.word(menu.WordSeeAll))
	}
	return s
}

func (c *tableChoice) label(w *walk, l *listing, row map[string]any) formula.Rendered {
	row = l.masked(row)
	w.item = c.item(row)
	switch {
	case c.Each.Label == nil && l.Secret:
		return formula.Rendered{Text: l.name(row), Masked: Mask}
	case c.Each.Label == nil:
		return formula.Rendered{Text: l.name(row)}
	case c.Table.Translated(row, w.lang()):
		return w.say(c.Each.Label)
	}
	return w.render(c.Each.Label[0], nil)
}

func (c *tableChoice) accept(w *walk, s *layout, typed string) (answer, bool) {
	a, fits := c.plain().accept(w, s, typed)
	l := w.shown()
	if fits || l == nil || !l.Asks {
		return a, fits
	}
	letters := table.Fold(typed)
	if l.Whole && strings.EqualFold(withoutMark(letters), w.program().Keys.More) {
		return answer{value: wholeList}, true
	}
	_, err := table.Text.Parse(letters, "")
	fits = err == nil && letters != "" && utf8.RuneCountInString(letters) <= maxLetters && w.program().Keys.Reserved(letters) == ""
	if l.Whole {
		letters = wholeList + letters
	}
	return answer{value: letters}, fits
}

func (c *tableChoice) take(w *walk, a answer) {
	l := w.shown()
	w.ensureExtras().Shown = nil
	o := a.option
	switch {
	case o == nil:
		// The step is entered again, with the letters.
		w.letters = a.value.(string)
		w.page = 0
		return
	case o.plan != &c.Each || c.Each.Value != nil:
		c.plain().take(w, a)
		return
	}
	w.emit(Chose, o.plan.Field, o.key)
	row := l.Rows[o.index]
	if c.Table.Distinct != "" {
		w.save(c.Save, row[c.Table.Distinct], l.Secret)
	} else if c.Save != "" {
		w.store(c.Save, row, l.Secret)
		// Insight counts a row by its name in the default language.
		if !l.Secret {
			w.emit(Saved, c.Save, row[l.Names[len(l.Names)-1]])
		}
	}
	w.follow(a.next)
}
