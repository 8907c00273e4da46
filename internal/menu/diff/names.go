package diff

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/starhash/starhash/internal/menu"
)

const maxName = 80

var kinds = map[string]string{
	"choice": "Options", "input": "Question", "language": "Language choice", "notice": "Notice", "end": "Last screen",
	"branch": "Condition", "split": "A/B split", "set": "Set values", "opt-out": "Opt out", "charge": "Charge",
	"call": "Call", "submenu": "Run menu", "return": "Return", "forward": "Hand over to", "switch": "Switch to",
}

// settings holds what the builder calls the keys whose own spelling would not do.
var settings = map[string]string{
	"next": "the next step", "failed": "the step after a failure", "else": "the step when no condition holds",
	"empty": "the step for an empty list", "start": "the first step", "home_step": "the home screen", "when": "the condition",
	"save": "the variable", "save_status": "the variable for the status", "expect": "the answer", "invalid": "the complaint",
	"long_dial": "answering from the dial string", "rule": "the charging rule", "sample": "the example reply",
	"given": "the given variables", "idle_timeout": "the time for one screen", "resume": "the time to continue",
	"min": "the minimum", "max": "the maximum", "from": "the source", "type": "the kind of step", "title": "the name",
	"languages": "the list of languages",
}

var (
	links       = map[string]bool{"next": true, "failed": true, "else": true, "empty": true, "start": true, "home_step": true}
	texts       = map[string]bool{"text": true, "label": true, "invalid": true}
	entries     = map[string]string{"options": "option", "cases": "condition", "arms": "group", "tests": "test"}
	expressions = regexp.MustCompile(`(?s)\{\{\s*(?:\w+\(([A-Za-z][\w.]*)\)|(.*?))\s*\}\}`)
	prices      = regexp.MustCompile(`(?:\{\{\s*currency\([^{}]*\)\s*\}\} ?)?\{\{\s*price\([^(){}]*\)\s*\}\}`)
)

// Plain shows the values in a text as the builder's outline does.
func Plain(text string) string {
	return expressions.ReplaceAllString(prices.ReplaceAllString(text, "‹price›"), "‹$1$2›")
}

// Names returns what people call each step of a document, by id.
func Names(doc *menu.Document) map[string]string {
	first, names := doc.LanguagesOrDefault()[0], map[string]string{}
	doc.EachText(func(step *menu.Step, field string, text menu.Text) {
		if step != nil && field == "text" {
			names[step.ID], _, _ = strings.Cut(Plain(strings.TrimSpace(text.In(first, first))), "\n")
		}
	})
	for _, step := range doc.Steps {
		head := step.Body.Head()
		kind, about := kinds[head.Type], subject(step.Body)
		if head.Type == "branch" && about != "" {
			kind = "If"
		}
		name := []rune(cmp.Or(head.Title, names[step.ID], strings.TrimSpace(kind+" "+about)))
		if len(name) > maxName {
			name = append(name[:maxName], '…')
		}
		names[step.ID] = string(name)
	}
	return names
}

func subject(body menu.Body) string {
	switch body := body.(type) {
	case *menu.Charge:
		return body.Rule
	case *menu.Branch:
		if len(body.Cases) > 0 {
			return conditionInWords(body.Cases[0].When)
		}
	case *menu.Call:
		return body.Service + Plain(body.Path)
	case *menu.Forward:
		return body.Service
	case *menu.Submenu:
		return body.Menu
	case *menu.Switch:
		return body.Code
	}
	return ""
}

// LanguageName returns a language's name in English, or else its code.
func LanguageName(code string) string {
	tag, err := language.Parse(code)
	if err != nil {
		return code
	}
	return cmp.Or(display.English.Tags().Name(tag), code)
}
