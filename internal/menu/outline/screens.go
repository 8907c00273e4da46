package outline

import (
	"slices"
	"strings"
)

// screen is a text and its options. One that asks has no options, and takes a typed answer.
type screen struct {
	words   []string
	options []*line
	asks    bool
}

// under returns the screens that stand under a line, in the order that subscribers meet them.
func (b *builder) under(l *line) []screen {
	screens := []screen{{}}
	// Before any options, a question may only be a greeting, unless it has a number.
	var numbered bool
	var take func(children []*line)
	take = func(children []*line) {
		numbered = unmarkQuestions(children) || numbered
		for _, child := range children {
			last := &screens[len(screens)-1]
			if !b.marked || child.marked {
				last.options = append(last.options, child)
				continue
			}
			if len(last.options) > 0 {
				screens = append(screens, screen{words: []string{child.text}})
			} else if (numbered || len(screens) > 1) && last.endsInQuestion() && (isQuestion(child.text) || !optionsFollow(child, children)) {
				last.asks = true
				screens = append(screens, screen{words: []string{child.text}})
			} else {
				last.words = append(last.words, child.text)
			}
			take(child.children)
		}
	}
	take(l.children)
	if last := &screens[len(screens)-1]; len(screens) > 1 && len(last.options) == 0 && last.endsInQuestion() {
		last.asks = true
	}
	return screens
}

// unmarkQuestions treats numbered lines as a survey's questions rather than as options,
// if all of them are questions with only options under them. It reports whether it did.
func unmarkQuestions(lines []*line) bool {
	marked := slices.DeleteFunc(slices.Clone(lines), func(l *line) bool { return !l.marked })
	offers := false
	for _, l := range marked {
		if !isQuestion(l.text) || len(l.children) > 0 && !l.children[0].marked {
			return false
		}
		offers = offers || len(l.children) > 0
	}
	if !offers || len(marked) < 2 {
		return false
	}
	for _, l := range marked {
		l.marked = false
	}
	return true
}

func (s *screen) endsInQuestion() bool {
	return len(s.words) > 0 && isQuestion(s.words[len(s.words)-1])
}

func isQuestion(text string) bool {
	return strings.HasSuffix(text, "?") || strings.HasSuffix(text, "؟") || strings.HasSuffix(text, "？")
}

func optionsFollow(l *line, siblings []*line) bool {
	return len(l.children) > 0 || slices.ContainsFunc(siblings[slices.Index(siblings, l):], func(l *line) bool { return l.marked })
}
