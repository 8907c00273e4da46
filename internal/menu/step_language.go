package menu

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/starhash/starhash/internal/lib/yamlfile"
	"github.com/starhash/starhash/internal/ussd"
)

// LanguageType describes Language.
var LanguageType = &StepType{
	Type: "language",
	Name: "Language choice",
	Help: "Lets subscribers pick a language.",
	Icon: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18",
	New:  func() Body { return new(Language) },
	Keys: []Key{
		screenKey("The menu's languages are listed under it. Add them under Translations."),
		{Path: "once", Kind: KindFlag, Label: "Ask only once", Help: "Subscribers who have chosen before go straight on."},
		nextKey("Then"),
		{
			Path: "names", Kind: KindLanguageNames, Advanced: true,
			Label: "Name for", Help: "Leave it empty for the language's own name.",
		},
		longDialKey,
	},
}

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
	c.screen(s.LongDial, choiceReadingTime)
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

// ownName returns what a language calls itself, without accents that would
// force UCS-2, and so halve the room, on a screen of Latin letters.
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

// SampleAnswers implements Question.
func (*Language) SampleAnswers(language int, _ time.Time) []string {
	return []string{strconv.Itoa(language + 1)}
}

// SavesAnswer implements Question.
func (*Language) SavesAnswer() bool { return false }

// OptionName implements Chooser.
func (*Language) OptionName(code, _ string) string { return LanguageName(code) }
