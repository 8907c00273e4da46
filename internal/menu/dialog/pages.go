package dialog

import (
	"math"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu/formula"
)

// longestPage is more bytes than any screen holds, so longer text needs no measuring.
const longestPage = 4 * 255

const ellipsis = "..."

// page is one screenful: a part of the text, whole options, and navigation.
type page struct {
	formula.Rendered
	part    string
	options []option
	footer  string
}

func joinLines(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "\n" + b
}

// fits reports whether a text fits on a screen. If it does, so does every part of it, which paging relies on.
func (s *layout) fits(text string) bool {
	if len(text) > longestPage {
		return false
	}
	size := s.limits.Measure(text)
	if !size.Fits() || size.ForcedWide == 0 || 2*size.Used <= int(min(s.limits.Octets, s.limits.Septets)) {
		return size.Fits()
	}
	// A part with no wide character would be held to the narrow limits.
	return s.limits.Measure(strings.Map(func(r rune) rune {
		if s.limits.Alphabet.Has(r) {
			return r
		}
		return -1
	}, text)).Fits()
}

// paginate fills each page in turn, measuring it whole, since one character
// anywhere on a page decides its alphabet.
func (s *layout) paginate(f footers, meter *formula.Meter) {
	text, options := s.text.Text, s.options
	for {
		// Finding where to break a text takes longer than filling a page with options.
		meter.Spend(pageCost + min(len(text), longestPage)/4)
		var back string
		if s.canBack || len(s.pages) > 0 {
			back = f.back
		}
		if mayFit(options) && s.addPage(page{part: text, options: options, footer: back}) {
			return
		}
		p := page{footer: joinLines(f.more, back)}
		p.part, text = s.split(text, p.footer)
		if text == "" {
			p.options = options[:s.fill(p, options)]
		}
		if p.part == "" && len(p.options) == 0 && len(options) > 0 {
			p.options = options[:1]
			if len(options) == 1 {
				p.footer = back
			}
			options[0].line.Text = s.shorten(options[0].line.Text, p.footer)
			options[0].cut = true
		}
		options = options[len(p.options):]
		if !s.addPage(p) {
			// Only a screen of a few characters gets here.
			p.Text = s.limits.Clip(p.part)
			p.Masked = s.text.Masked
			s.pages = append(s.pages, p)
			return
		}
		if text == "" && len(options) == 0 {
			return
		}
	}
}

// mayFit is false for options that have more characters than any screen.
func mayFit(options []option) bool {
	characters := 0
	for i := 0; i < len(options) && characters <= math.MaxUint8; i++ {
		characters += utf8.RuneCountInString(options[i].line.Text)
	}
	return characters <= math.MaxUint8
}

// addPage reports whether the page fits, and adds it if so.
func (s *layout) addPage(p page) bool {
	p.Rendered = s.assemble(p)
	if p.Text == "" && (p.part != "" || len(p.options) > 0) || !s.fits(p.Text) {
		return false
	}
	// A gateway may take an empty screen for no reply.
	if p.Text == "" {
		p.Text = s.limits.Clip(ellipsis)
	}
	s.pages = append(s.pages, p)
	return true
}

// assemble gives nothing for a page that is far too long.
func (s *layout) assemble(p page) formula.Rendered {
	size, secret := len(p.part)+len(p.footer), p.part != "" && s.text.Masked != ""
	for i := 0; i < len(p.options) && size <= longestPage; i++ {
		size, secret = size+len(p.options[i].line.Text)+1, secret || p.options[i].line.Masked != ""
	}
	if size > longestPage {
		return formula.Rendered{}
	}
	write := func(part string, line func(formula.Rendered) string) string {
		var out strings.Builder
		out.Grow(size + 1)
		add := func(text string) {
			if text != "" && out.Len() > 0 {
				out.WriteByte('\n')
			}
			out.WriteString(text)
		}
		add(part)
		for i := range p.options {
			add(line(p.options[i].line))
		}
		add(p.footer)
		return out.String()
	}
	shown := formula.Rendered{Text: write(p.part, func(r formula.Rendered) string { return r.Text })}
	if secret {
		// The place of a page break would reveal a secret's length, so each page records the whole masked text.
		if p.part != "" && s.text.Masked != "" {
			p.part = s.text.Masked
		}
		shown.Masked = write(p.part, formula.Rendered.Public)
	}
	return shown
}

// fill counts the options that fit on a page that continues.
func (s *layout) fill(p page, options []option) int {
	// The order of lines makes no difference to their size, so the footer goes first and the page only grows.
	var lines strings.Builder
	lines.Grow(256)
	lines.WriteString(joinLines(p.footer, p.part))
	for i := range options {
		lines.WriteByte('\n')
		lines.WriteString(options[i].line.Text)
		// The last option never belongs here: More would lead to nothing.
		if i == len(options)-1 || !s.fits(lines.String()) {
			return i
		}
	}
	return 0
}

// split takes as much text as fits above a footer, up to the end of a line or a word if it can.
func (s *layout) split(text, footer string) (part, rest string) {
	end := s.longestStart(text, func(start string) string { return joinLines(start, footer) })
	if end == len(text) {
		return text, ""
	}
	if line := strings.LastIndexByte(text[:end+1], '\n'); line > 0 && (line >= end/3 || s.kind == Ask) {
		end = line
	} else if word := strings.LastIndexByte(text[:end+1], ' '); word > 0 && word >= end/3 {
		end = word
	}
	return strings.TrimSpace(text[:end]), strings.TrimSpace(text[end:])
}

// longestStart finds how many bytes of a text fit within a frame, without parting
// a letter from its marks.
func (s *layout) longestStart(text string, frame func(start string) string) int {
	if len(text) <= longestPage && s.fits(frame(text)) {
		return len(text)
	}
	ends := make([]int, 0, 256)
	for i := range text {
		ends = append(ends, i)
		if len(ends) == cap(ends) {
			break
		}
	}
	count := sort.Search(len(ends), func(i int) bool { return !s.fits(frame(text[:ends[i]])) })
	if count == 0 {
		return 0
	}
	end := ends[count-1]
	for i := count - 1; i > 0; i-- {
		if !unicode.Is(unicode.M, []rune(text[ends[i]:min(len(text), ends[i]+4)])[0]) {
			return ends[i]
		}
	}
	return end
}

// shorten cuts a text so that it fits above a footer, and shows that it did.
func (s *layout) shorten(text, footer string) string {
	if s.fits(joinLines(text, footer)) {
		return text
	}
	end := s.longestStart(text, func(start string) string { return joinLines(start+ellipsis, footer) })
	return strings.TrimSpace(text[:end]) + ellipsis
}

// onOnePage gives the whole text on one screen, for a handset that takes no second.
func (s *layout) onOnePage() formula.Rendered {
	if len(s.pages) == 1 {
		return s.pages[0].Rendered
	}
	return formula.Rendered{Text: s.limits.Clip(s.shorten(s.text.Text, "")), Masked: s.text.Masked}
}

// complain puts a complaint above a page. The page keeps its options, so if
// there is no room its text is dropped. If there is still none, the complaint is.
func (s *layout) complain(index int, complaint formula.Rendered) formula.Rendered {
	complaint = mapRendered(complaint, s.limits.Prepare)
	p := s.pages[index]
	bare := s.assemble(page{options: p.options, footer: p.footer})
	for _, below := range []formula.Rendered{p.Rendered, bare} {
		if text := joinLines(complaint.Text, below.Text); s.fits(text) {
			if complaint.Masked == "" && below.Masked == "" {
				return formula.Rendered{Text: text}
			}
			return formula.Rendered{Text: text, Masked: joinLines(complaint.Public(), below.Public())}
		}
	}
	return p.Rendered
}
