package dialog

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/ussd"
)

// choose returns the option that an answer means, or nil. A key always means its option.
// So do 1., 1#, 01 and the label, unless they could mean another option or a navigation key.
func (w *walk) choose(s *layout, typed string) *option {
	typed = answers.Tidy(typed)
	if o := s.find(typed); o != nil {
		return o
	}
	meant := w.optionsMeant(s, typed)
	if len(meant) != 1 || w.couldNavigate(typed) {
		return nil
	}
	return meant[0]
}

// navigationKey returns an answer as navigation should see it: 98. is 98, unless that could be an option.
func (w *walk) navigationKey(s *layout, typed string) string {
	keys := w.program().Keys
	typed = answers.Tidy(typed)
	bare := withoutMark(typed)
	if bare == typed || len(s.options) == 0 || keys.Reserved(typed) != "" || keys.Reserved(bare) == "" || len(w.optionsMeant(s, typed)) > 0 {
		return typed
	}
	return bare
}

func (w *walk) couldNavigate(typed string) bool {
	keys := w.program().Keys
	for word, key := range map[menu.Word]string{menu.WordBack: keys.Back, menu.WordMore: keys.More, menu.WordHome: keys.Home} {
		if key != "" && (isKey(typed, key) || strings.EqualFold(plainWords(typed), plainWords(w.word(word)))) {
			return true
		}
	}
	return false
}

// optionsMeant returns the options that an answer could mean.
func (w *walk) optionsMeant(s *layout, typed string) (meant []*option) {
	add := func(o *option) {
		if o != nil && !slices.Contains(meant, o) {
			meant = append(meant, o)
		}
	}
	add(s.find(typed))
	key := withoutMark(typed)
	add(s.find(key))
	for len(key) > 1 && key[0] == '0' && ussd.IsDigits(key) {
		key = key[1:]
		add(s.find(key))
	}

	// Labels have been fitted to the gateway's alphabet.
	words := plainWords(s.limits.Prepare(typed))
	key, label, _ := strings.Cut(words, " ")
	if o := s.find(withoutMark(key)); o != nil && w.isLabel(label, o) {
		add(o)
	}
	w.Meter().Spend(len(s.options) / 8)
	for i := 0; i < len(s.options) && len(meant) < 2; i++ {
		if w.isLabel(words, &s.options[i]) {
			add(&s.options[i])
		}
	}
	return meant
}

func (w *walk) isLabel(words string, o *option) bool {
	label := o.line.Text[min(len(o.key)+len(". "), len(o.line.Text)):]
	// An answer is recorded, so a label that shows a secret cannot be one.
	if words == "" || label == "" || o.line.Masked != "" {
		return false
	}
	// The first letter rules out most of a long list.
	const caseBit = 'a' - 'A'
	if words[0] < utf8.RuneSelf && label[0] < utf8.RuneSelf && words[0]|caseBit != label[0]|caseBit {
		return false
	}
	w.Meter().SpendOnText(4 * len(label))
	return strings.EqualFold(words, plainWords(label))
}

// isKey reports whether an answer is a key, perhaps with a mark after it or zeros before it.
func isKey(typed, key string) bool {
	bare := withoutMark(typed)
	if strings.EqualFold(typed, key) || strings.EqualFold(bare, key) {
		return true
	}
	zeros, found := strings.CutSuffix(bare, key)
	return found && ussd.IsDigits(key) && strings.Trim(zeros, "0") == ""
}

// withoutMark drops the dot, hash or bracket with which people end a number.
func withoutMark(typed string) string {
	if last := len(typed) - 1; last > 0 && strings.ContainsAny(typed[last:], ".#)") {
		return strings.TrimSpace(typed[:last])
	}
	return typed
}

// plainWords evens out a text's spacing and the script of its digits.
func plainWords(text string) string {
	text = answers.Tidy(text)
	if strings.Contains(text, "  ") {
		return strings.Join(strings.Fields(text), " ")
	}
	return text
}
