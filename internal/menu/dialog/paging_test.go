package dialog_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

const pagingMenu = `
format: 1
name: paging
languages: [en, fr, ar, zh]
navigation: {show_home: true}
given: [text, items]
start: first
steps:
  first: {type: choice, options: [{label: L, next: list}, {label: I, next: input}, {label: N, next: notice}, {label: E, next: end}]}
  list: {type: choice, text: "{{ text }}", save: picked, list: {from: items, label: "{{ item.label }}", value: "{{ item.id }}", next: picked}}
  input: {type: input, text: "{{ text }}", next: picked}
  notice: {type: notice, text: "{{ text }}", next: picked}
  end: {type: end, text: "{{ text }}"}
  picked: {type: end, text: "={{ picked }}"}
`

var (
	scripts = []string{"abc XYZ", "aé£ ñ[]{}€|^~\n", "ab ’“—…\u00a0\t\r\u200b", "abç ô", "مرحبا \u200f", "你好世界", "a😀 ", "कि्ष e\u0301"}
	anyText = rapid.Custom(func(t *rapid.T) string {
		letters := []rune(rapid.SampledFrom(scripts).Draw(t, "script") + strings.Repeat("word ", rapid.IntRange(0, 9).Draw(t, "plain")))
		length := rapid.IntRange(1, rapid.SampledFrom([]int{12, 40, 170, 600}).Draw(t, "most")).Draw(t, "length")
		return "x" + rapid.StringOfN(rapid.RuneFrom(letters), length, length, -1).Draw(t, "text")
	})
	anyLimits = rapid.Custom(func(t *rapid.T) ussd.Limits {
		return ussd.Limits{
			Alphabet: rapid.SampledFrom([]ussd.Alphabet{ussd.Latin1, ussd.GSM, ussd.ASCII}).Draw(t, "alphabet"),
			Octets:   rapid.Uint8Range(40, 255).Draw(t, "octets"),
			Septets:  rapid.Uint8Range(40, 228).Draw(t, "septets"),
			Wide:     rapid.OneOf(rapid.Just[uint8](0), rapid.Uint8Range(30, 100)).Draw(t, "wide"),
			Tagged:   rapid.Bool().Draw(t, "tagged"),
		}
	})
)

// pager reads screens, and holds each to its limit by encoding it.
type pager struct {
	t      *rapid.T
	phone  *check.Phone
	limits ussd.Limits
}

func newPager(t *rapid.T, phone *check.Phone, variables map[string]any) pager {
	language := rapid.SampledFrom(phone.Program.Languages).Draw(t, "language")
	phone.Env = dialog.Env{Limits: anyLimits.Draw(t, "limits"), Subscriber: ussd.Subscriber{Language: language}, Variables: variables}
	return pager{t, phone, phone.Env.Limits.For(language)}
}

func (p pager) lines(turn check.Turn) (content []string, more bool) {
	text, l := turn.Screen.Text, p.limits
	fits := len(utf16.Encode([]rune(text))) <= int(l.Wide)
	if l.Alphabet.Carries(text) {
		fits = len(l.Alphabet.Append(nil, text)) <= int(l.Octets) && len(ussd.GSM.Append(nil, text)) <= int(l.Septets)
	}
	if _, broke := turn.Mistake(); !fits || broke || text == "" || !utf8.ValidString(text) {
		p.t.Fatalf("the screen %q does not fit %+v, or is broken: %v", text, l, turn.Events)
	}
	for line := range strings.SplitSeq(text, "\n") {
		more = more || strings.HasPrefix(line, "98.")
		if !strings.HasPrefix(line, "98.") && !strings.HasPrefix(line, "0. ") && !strings.HasPrefix(line, "00. ") {
			content = append(content, line)
		}
	}
	return content, more
}

func (p pager) readAll(turn check.Turn, onPage func(check.Turn)) (all []string, last check.Turn) {
	for {
		content, more := p.lines(turn)
		all = append(all, content...)
		if onPage(turn); !more {
			return all, turn
		}
		turn = p.phone.Send("98")
	}
}

func squash(text string) string { return strings.Join(strings.Fields(text), "") }

func TestNoScreenIsTooLongAndNoOptionIsLost(t *testing.T) {
	program := compile(t, pagingMenu)
	rapid.Check(t, func(t *rapid.T) {
		text, labels := anyText.Draw(t, "heading"), rapid.SliceOfN(anyText, 1, 8).Draw(t, "labels")
		if rapid.IntRange(0, 9).Draw(t, "past the key of More") == 9 {
			labels = append(slices.Repeat([]string{"x"}, 95), labels...)
		}
		var items []any
		for i, label := range labels {
			items = append(items, map[string]any{"id": i, "label": label})
		}
		p := newPager(t, &check.Phone{Program: program}, map[string]any{"text": text, "items": items})
		lines, _ := p.readAll(p.phone.Dial("1"), func(page check.Turn) {
			content, _ := p.lines(page)
			again, _ := p.lines(p.phone.Send("nonsense"))
			for _, line := range content {
				if key, _, _ := strings.Cut(line, "."); ussd.IsDigits(key) && !slices.Contains(again, line) {
					t.Fatalf("the complaint pushed out %q", line)
				}
			}
		})
		heading, options := lines[:max(len(lines)-len(labels), 0)], lines[max(len(lines)-len(labels), 0):]
		if got, want := squash(strings.Join(heading, "")), squash(p.limits.Prepare(text)); got != want {
			t.Fatalf("the text %q came as %q", want, got)
		}
		for i, label := range labels {
			key := i + 1
			if key >= 98 {
				key++
			}
			want := squash(fmt.Sprint(key, ".", p.limits.Prepare(label)))
			start, cut := strings.CutSuffix(squash(options[i]), "...")
			// Navigation takes at most two thirds of a page, so a line within the last third is whole.
			short := utf8.RuneCountInString(p.limits.Prepare(label))*2+6 < int(min(p.limits.Octets, p.limits.Septets, max(p.limits.Wide, 30)))/3
			if squash(options[i]) != want && (!cut || short || !strings.HasPrefix(want, start) || !strings.HasPrefix(start, fmt.Sprint(key, "."))) {
				t.Fatalf("the option %q came as %q", want, options[i])
			}
		}
		pick := rapid.IntRange(0, len(labels)-1).Draw(t, "pick")
		key, _, _ := strings.Cut(options[pick], ".")
		if got := p.phone.Send(key).Screen.Text; got != fmt.Sprint("=", pick) {
			t.Fatalf("the key %s gave %q, not option %d", key, got, pick)
		}
	})
}

func TestLongTextArrivesWhole(t *testing.T) {
	program := compile(t, pagingMenu)
	rapid.Check(t, func(t *rapid.T) {
		text := anyText.Draw(t, "text")
		p := newPager(t, &check.Phone{Program: program}, map[string]any{"text": text})
		for key, kind := range map[string]dialog.Kind{"2": dialog.Ask, "3": dialog.Notice, "4": dialog.Last} {
			lines, last := p.readAll(p.phone.Dial(key), func(check.Turn) {})
			if got, want := squash(strings.Join(lines, "")), squash(p.limits.Prepare(text)); got != want || last.Kind != kind {
				t.Fatalf("the text %q came as %q, ending with %s", want, got, last.Kind)
			}
		}
		p.phone.Env.OneReply = true
		if _, more := p.lines(p.phone.Dial("4")); more {
			t.Fatal("a single reply has a second page")
		}
	})
}

func TestAListOneCharacterTooLongPages(t *testing.T) {
	const footer = "\n0. Back\n00. Home"
	options := "\n1. aaaaaaaaaaaaaaaaaaaa\n2. bbbbbbbbbbbbbbbbbbbb"
	heading := strings.Repeat("h", 160-len(options)-len(footer))
	items := []any{map[string]any{"label": strings.Repeat("a", 20)}, map[string]any{"label": strings.Repeat("b", 20)}}
	phone := &check.Phone{Program: compile(t, pagingMenu)}
	for text, want := range map[string]string{
		heading:       heading + options + footer,
		heading + "h": heading + "h\n1. aaaaaaaaaaaaaaaaaaaa\n98. More" + footer,
	} {
		phone.Env.Variables = map[string]any{"text": text, "items": items}
		if got := phone.Dial("1").Screen.Text; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
