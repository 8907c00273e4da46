package dialog

import (
	"strings"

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

// optionsMeant returns the options that an answer could mean, and stops at the second.
func (w *walk) optionsMeant(s *layout, typed string) (meant []*option) {
	if typed == "" {
		return nil
	}
	// Labels have been fitted to the gateway's alphabet.
	prepared := plainWords(s.limits.Prepare(typed))
	w.Meter().Spend(len(s.options) * 12)
	for i := 0; i < len(s.options) && len(meant) < 2; i++ {
		o := &s.options[i]
		line := plainWords(o.line.Text)
		label := strings.TrimPrefix(line, o.key+". ")
		// An answer is recorded, so a label that shows a secret is not one.
		byLabel := o.line.Masked == "" && (strings.EqualFold(prepared, label) || strings.EqualFold(prepared, line))
		if byLabel || isKey(typed, o.key) {
			meant = append(meant, o)
		}
	}
	return meant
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
