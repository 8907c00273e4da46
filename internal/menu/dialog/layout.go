package dialog

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/ussd"
)

// layout is all that a step shows, and its pages. Once laid out it does not change.
type layout struct {
	kind    Kind
	text    formula.Rendered
	options []option
	// listed counts the options that come from a list. They are first, and their keys are rising numbers.
	listed int
	// navigates is set where the Back and Home keys work.
	navigates bool
	secret    bool
	invalid   menu.Phrase
	// tries caps the wrong answers unless it is 0, and afterTries is then taken.
	tries      int
	afterTries *menu.Edge

	format
	// limits is the room in this language.
	limits ussd.Limits
	pages  []page
	// crowded is set if the lines of navigation had to be shortened.
	crowded bool
}

// format is all that the pages of a fixed screen depend on.
type format struct {
	gateway  ussd.Limits
	language string
	canBack  bool
}

type option struct {
	key string
	// line starts as the label, and gains its key in prepare.
	line formula.Rendered
	// cut is set if the line had to be shortened.
	cut bool
	// plan and item are those of a choice; index is the place of a language, or of a row in a listing.
	plan       *menu.OptionPlan
	item       any
	itemSecret bool
	index      int
}

// maxCachedLayouts bounds the formats in which a fixed screen is kept.
const maxCachedLayouts = 64

func (w *walk) format() format {
	return format{w.env.Limits, w.program().Languages[w.lang()], len(w.history) > 0}
}

func (w *walk) layOut(step screenStep) *layout {
	if s := w.keptLayout(); s != nil {
		return s
	}
	f := w.format()
	fixed := w.node != nil && w.node.Fixed && !w.previewing
	var cached []*layout
	if fixed {
		cached, _ = w.node.PageCache.Load().([]*layout)
		for _, s := range cached {
			if s.format == f {
				return s
			}
		}
	}
	workBefore := w.Meter().Used
	w.composing = true
	w.inputs = nil
	s := step.compose(w)
	w.composing = false
	if s.text.Unpriced || slices.ContainsFunc(s.options, func(o option) bool { return o.line.Unpriced }) {
		w.mistake("a price on this screen has no amount, since its rule does not sell that item or that quantity")
	}
	s.format = f
	s.limits = f.gateway.For(f.language)
	s.prepare(w.Meter())
	// Most questions and last screens fit one page, and have no lines of navigation to work out.
	if w.previewing || s.navigates || len(s.options) > 0 || !s.addPage(page{part: s.text.Text}) {
		s.paginate(w.footers(s), w.Meter())
	}
	if !fixed && !w.previewing && !w.done() && !w.share(s) && w.Meter().Used-workBefore >= worthKeeping {
		w.keep(s)
	}
	if fixed && len(cached) < maxCachedLayouts {
		// If two dialogues store at once, one layout is lost, and is simply made again later.
		w.node.PageCache.Store(append(slices.Clip(cached), s))
	}
	return s
}

func (s *layout) prepare(meter *formula.Meter) {
	meter.Spend(s.preparingCost(s.text.Text))
	s.text = mapRendered(s.text, func(text string) string { return strings.TrimSpace(s.limits.Prepare(text)) })
	for i := range s.options {
		o := &s.options[i]
		meter.Spend(optionCost + s.preparingCost(o.line.Text))
		// One line each, so that data cannot pass for another option.
		o.line = mapRendered(o.line, func(label string) string { return s.line(o.key, label) })
	}
}

func (s *layout) preparingCost(text string) int {
	if s.limits.Alphabet.Carries(text) {
		return len(text) / 8
	}
	return 2 * len(text)
}

func (s *layout) line(key, label string) string {
	return key + ". " + strings.TrimSpace(strings.ReplaceAll(s.limits.Prepare(label), "\n", " "))
}

func mapRendered(r formula.Rendered, change func(string) string) formula.Rendered {
	if r.Masked != "" {
		r.Masked = change(r.Masked)
	}
	r.Text = change(r.Text)
	return r
}

// footers holds the lines of navigation.
type footers struct{ more, back string }

func (w *walk) footers(s *layout) footers {
	keys := w.program().Keys
	f := footers{more: s.line(keys.More, w.word(menu.WordMore))}
	if s.navigates && keys.Back != "" {
		f.back = s.line(keys.Back, w.word(menu.WordBack))
	}
	if s.navigates && keys.ShowHome {
		f.back = joinLines(f.back, s.line(keys.Home, w.word(menu.WordHome)))
	}
	// If navigation leaves too little room, drop Back and Home, and then the word for More.
	if s.crowdedBy(joinLines(f.more, f.back)) {
		f.back, s.crowded = "", true
	}
	if s.crowdedBy(f.more) {
		f.more = keys.More + "."
	}
	return f
}

// crowdedBy reports whether a footer leaves less than a third of some page.
func (s *layout) crowdedBy(footer string) bool {
	size := s.limits.Measure(footer)
	if size.Used > size.Max*2/3 {
		return true
	}
	wide := func(o option) bool { return !s.limits.Alphabet.Carries(o.line.Text) }
	return size.Used > int(s.limits.Wide)*2/3 && (!s.limits.Alphabet.Carries(s.text.Text) || slices.ContainsFunc(s.options, wide))
}

// numberer hands out the numbers that no other key has.
type numberer struct {
	keys  menu.Keys
	taken map[string]bool
	last  int
}

func (n *numberer) next() string {
	for {
		n.last++
		if key := strconv.Itoa(n.last); !n.taken[key] && n.keys.Reserved(key) == "" {
			return key
		}
	}
}

// find returns the option with a key, or nil.
func (s *layout) find(key string) *option {
	byNumber := func(o option, key string) int { return cmp.Or(len(o.key)-len(key), strings.Compare(o.key, key)) }
	if at, found := slices.BinarySearchFunc(s.options[:s.listed], key, byNumber); found {
		return &s.options[at]
	}
	for i := s.listed; i < len(s.options); i++ {
		if strings.EqualFold(s.options[i].key, key) {
			return &s.options[i]
		}
	}
	return nil
}

// pageOf returns the page that has an option, or the last page for none.
func (s *layout) pageOf(o *option) int {
	for i, p := range s.pages {
		for j := range p.options {
			if &p.options[j] == o {
				return i
			}
		}
	}
	return len(s.pages) - 1
}
