package menu

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/ussd"
)

// Language lets the subscriber choose among the menu's languages, and remembers it.
type Language struct {
	Common
	Text Text `json:"text,omitempty"`
	// Names replaces what the languages call themselves, by code.
	Names map[string]string `json:"names,omitempty"`
	// Once passes over the step for a subscriber who has chosen before, and in a long dial.
	Once     bool   `json:"once,omitempty"`
	LongDial *bool  `json:"long_dial,omitempty"`
	Next     string `json:"next,omitempty"`
}

// LanguagePlan is a compiled Language.
type LanguagePlan struct {
	Text Phrase
	// Names is in the order of Program.Languages.
	Names []string
	Next  *Edge
	// Known is the way past the screen, or nil if it is always shown.
	Known *Edge
}

func (s *Language) compile(c *compiler) Plan {
	c.screen(s.LongDial, choicePause)
	c.program.Remembers = true
	plan := &LanguagePlan{Text: c.optionalPhrase("text", s.Text)}
	plan.Next = c.answer("next", s.Next, plan.Text)
	if s.Once {
		plan.Known = c.link("next", s.Next)
	}
	for _, code := range slices.Sorted(maps.Keys(s.Names)) {
		if !slices.Contains(c.program.Languages, code) {
			c.errorf("names."+code, "%s is not among the menu's languages; add it there, or remove this name", yamlfile.Quote(code))
		}
	}
	for _, code := range c.program.Languages {
		name := s.Names[code]
		if name == "" {
			name = ownName(code)
		}
		plan.Names = append(plan.Names, name)
	}
	return plan
}

// ownName returns what a language calls itself, without the accents that would
// halve a screen of Latin letters.
func ownName(code string) string {
	name := []rune(display.Self.Name(language.Make(code)))
	if len(name) == 0 {
		return code
	}
	if !unicode.Is(unicode.Georgian, name[0]) {
		name[0] = unicode.ToTitle(name[0])
	}
	if narrow := (ussd.Limits{Alphabet: ussd.Latin1}).Prepare(string(name)); !strings.Contains(narrow, "?") {
		return narrow
	}
	return string(name)
}
