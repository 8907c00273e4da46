package dialog

import (
	"math"
	"slices"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

type choiceStep menu.ChoicePlan

func init() {
	register(menu.ChoiceType, func(p *menu.ChoicePlan) behaviour {
		if p.Table != nil {
			return (*tableChoice)(p)
		}
		return (*choiceStep)(p)
	})
}

func (c *choiceStep) enter(w *walk) {
	if c.Empty != nil && c.isEmpty(w) {
		w.follow(c.Empty)
		return
	}
	w.present(c)
}

func (c *choiceStep) isEmpty(w *walk) bool {
	if s := w.keptLayout(); s != nil {
		return s.listed == 0
	}
	return len(c.listed(w, 1)) == 0
}

// listed returns an option, as yet with no key or label, for each entry that is shown, up to a number of them.
func (c *choiceStep) listed(w *walk, most int) []option {
	if c.From == nil {
		return nil
	}
	from, secret, err := c.From.Eval(w)
	items, isList := from.([]any)
	if w.check(err) && !isList && from != nil {
		w.mistake("%s is not a list", c.From.Source)
	}
	if w.previewing && len(items) == 0 {
		items = []any{nil}
	}
	most = min(most, len(items))
	w.Meter().Spend(most + len(c.Options))
	options := make([]option, 0, most+len(c.Options))
	for _, item := range items {
		if len(options) == most {
			break
		}
		w.item, w.itemSecret = item, secret
		if w.holds(c.Each.When) {
			options = append(options, option{plan: &c.Each, item: item, itemSecret: secret})
		}
	}
	w.item, w.itemSecret = nil, false
	return options
}

func (c *choiceStep) compose(w *walk) *layout {
	s := c.offer(w, w.say(c.Text), c.listed(w, math.MaxInt), c.label)
	s.sayIfEmpty(w)
	return s
}

func (c *choiceStep) label(w *walk, o *option) formula.Rendered { return w.say(o.plan.Label) }

// offer numbers and labels a list's entries, and the choice's own options after them.
func (c *choiceStep) offer(w *walk, text formula.Rendered, entries []option, label func(*walk, *option) formula.Rendered) *layout {
	s := &layout{kind: Ask, text: text, navigates: true, invalid: c.Invalid, options: entries}
	if s.options == nil {
		s.options = make([]option, 0, len(c.Options))
	}
	for i := range c.Options {
		if plan := &c.Options[i]; w.holds(plan.When) {
			s.options = append(s.options, option{plan: plan, key: plan.Key})
		}
	}
	numbers := numberer{keys: w.program().Keys, taken: c.Taken}
	size := 0
	candidates := s.options
	s.options = s.options[:0]
	for _, candidate := range candidates {
		s.options = append(s.options, candidate)
		last := len(s.options) - 1
		o := &s.options[last]
		w.item, w.itemSecret = o.item, o.itemSecret
		o.line = label(w, o)
		if !w.previewing && c.isOffSale(o) {
			s.options = s.options[:last]
			continue
		}
		size += len(o.line.Text)
		if size > maxLabels {
			w.mistake("the labels come to more than %d KB; shorten the list", maxLabels>>10)
			s.options = s.options[:last]
			break
		}
		if o.key == "" {
			o.key = numbers.next()
		}
		if o.plan == &c.Each {
			s.listed++
		}
	}
	w.item, w.itemSecret = nil, false
	return s
}

// isOffSale reports whether an option offers something that has no price. An option such as Yes,
// whose price depends on earlier answers, does not count: the screen makes no sense without it.
func (c *choiceStep) isOffSale(o *option) bool {
	readsAnswers := func(e *formula.Expr) bool { return len(e.Variables()) > 0 }
	return o.line.Unpriced && (o.plan == &c.Each || !slices.ContainsFunc(o.plan.Label[0].Exprs(), readsAnswers))
}

func (s *layout) sayIfEmpty(w *walk) {
	if len(s.options) > 0 {
		return
	}
	s.addLine(w.word(menu.WordEmpty))
	if len(w.history) == 0 || w.program().Keys.Back == "" {
		s.kind, s.navigates = Last, false
	}
}

func (s *layout) addLine(line string) {
	s.text = mapRendered(s.text, func(text string) string { return joinLines(text, line) })
}

// maxLabels bounds the work of paging a list.
const maxLabels = 256 << 10

func (c *choiceStep) accept(w *walk, s *layout, typed string) (answer, bool) {
	o := w.choose(s, typed)
	if o == nil {
		return answer{}, false
	}
	return answer{next: o.plan.Next, option: o}, true
}

func (c *choiceStep) take(w *walk, a answer) {
	o := a.option
	w.emit(Chose, o.plan.Field, o.key)
	if c.Save != "" {
		value, secret := c.valueOf(w, o)
		w.save(c.Save, value, secret)
	}
	w.follow(a.next)
}

func (c *choiceStep) valueOf(w *walk, o *option) (value any, secret bool) {
	w.item, w.itemSecret = o.item, o.itemSecret
	defer func() { w.item, w.itemSecret = nil, false }()
	switch {
	case o.plan.Value != nil:
		return w.eval(o.plan.Value)
	case o.plan == &c.Each:
		return o.item, o.itemSecret
	}
	label := w.render(o.plan.Label[0], nil)
	return label.Text, label.Masked != ""
}
