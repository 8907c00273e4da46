package outline

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

// maxName keeps a variable short enough to head a column.
const maxName = 32

var (
	unspoken = regexp.MustCompile(`\pM|['’]|\{\{.*?\}\}`)
	word     = regexp.MustCompile(`[a-z][a-z0-9]*`)
	secret   = regexp.MustCompile(`(?i)\b(m?pin|otp|pass(word|code)|secret|mot de passe|senha|contraseña|(neno)?siri)\b`)
)

type builder struct {
	doc    *menu.Document
	marked bool
	saved  map[string]bool
}

// screens adds the steps under a line, and returns the first. Options that lead to nothing of their own go to onward, if there is one.
func (b *builder) screens(l *line, onward string) string {
	screens := b.under(l)
	first := len(b.doc.Steps)
	if last := screens[len(screens)-1]; len(screens) > 1 && onward == "" && (last.asks || len(last.options) > 0) {
		screens = append(screens, screen{words: []string{"Thank you."}})
	}
	for range screens {
		b.doc.Steps = append(b.doc.Steps, menu.Step{ID: "screen-" + strconv.Itoa(len(b.doc.Steps)+1)})
	}
	for i, s := range screens {
		next := onward
		if i+1 < len(screens) {
			next = b.doc.Steps[first+i+1].ID
		}
		body := b.body(s, cmp.Or(strings.Join(s.words, "\n"), l.text), next)
		b.doc.Steps[first+i].Body = body
	}
	return b.doc.Steps[first].ID
}

func (b *builder) body(s screen, words, next string) menu.Body {
	text := menu.Text{"": words}
	if s.asks {
		return &menu.Input{Common: menu.Common{Type: "input"}, Text: text, Save: b.variable(words), Secret: secret.MatchString(words), Next: next}
	}
	if len(s.options) == 0 {
		return &menu.End{Common: menu.Common{Type: "end"}, Text: text}
	}
	choice := &menu.Choice{Common: menu.Common{Type: "choice"}, Text: text, Save: b.variable(words), Next: next}
	for _, l := range s.options {
		option := menu.Option{Label: menu.Text{"": l.text}}
		if next == "" || len(l.children) > 0 {
			option.Next = b.screens(l, next)
		}
		choice.Options = append(choice.Options, option)
	}
	return choice
}

// variable names an answer after the last line of its question, as how_old_are_you.
func (b *builder) variable(question string) string {
	question = norm.NFD.String(strings.ToLower(question[strings.LastIndexByte(question, '\n')+1:]))
	var stem string
	for _, w := range word.FindAllString(unspoken.ReplaceAllString(question, ""), -1) {
		if len(stem)+len(w) > maxName {
			break
		}
		stem += w + "_"
	}
	stem = cmp.Or(strings.TrimSuffix(stem, "_"), "answer")
	name := stem
	for n := 2; b.saved[name] || !formula.IsName(name) || name == menu.Item || slices.Contains(menu.Builtins, name); n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	b.saved[name] = true
	return name
}
