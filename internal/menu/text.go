package menu

import (
	"cmp"
	"encoding/json"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Text is something that subscribers read, by language. A text that is written
// without languages has the one key "", and is in the menu's default language.
type Text map[string]string

// In returns what the author wrote for a language, or "".
func (t Text) In(language, defaultLanguage string) string {
	if text := t[language]; text != "" || language != defaultLanguage {
		return text
	}
	return t[""]
}

// UnmarshalNode reads a string, or a map of strings by language.
func (t *Text) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	switch n.Kind {
	case yamlfile.Scalar:
		*t = Text{"": n.Text}
	case yamlfile.List:
		d.Errorf(n.Line, "write a text here, not a list; put text that starts with [ in quotes")
	default:
		d.Decode(n, (*map[string]string)(t))
	}
}

// MarshalJSON writes the text in the form that it was read in.
func (t Text) MarshalJSON() ([]byte, error) {
	if plain, ok := t[""]; ok && len(t) == 1 {
		return json.Marshal(plain)
	}
	return json.Marshal(map[string]string(t))
}

// Translation is one text of a document in one language.
type Translation struct {
	// Step and Field are as in Problem.
	Step     string `json:"step,omitempty"`
	Field    string `json:"field"`
	Language string `json:"language"`
	// Value is empty where the translation is missing.
	Value string `json:"value"`
}

// Translations lists every text in every language of the menu, in the file's order.
func (d *Document) Translations() []Translation {
	var all []Translation
	languages := d.LanguagesOrDefault()
	d.EachText(func(step *Step, field string, text Text) {
		for _, language := range languages {
			entry := Translation{Field: field, Language: language, Value: text.In(language, languages[0])}
			if step != nil {
				entry.Step = step.ID
			}
			all = append(all, entry)
		}
	})
	return all
}

// EachText visits every text that the author wrote. Step is nil for the menu's words.
func (d *Document) EachText(visit func(step *Step, field string, text Text)) {
	d.eachWord(func(field string, text Text) { visit(nil, field, text) })
	for i := range d.Steps {
		eachText(reflect.ValueOf(d.Steps[i].Body), "", func(field string, text Text) { visit(&d.Steps[i], field, text) })
	}
}

func (d *Document) eachWord(visit func(field string, text Text)) {
	for _, name := range slices.Sorted(maps.Keys(d.Words)) {
		visit("words."+name, d.Words[name])
	}
}

// eachText finds texts by their type, so that a new step type cannot forget one.
func eachText(value reflect.Value, field string, visit func(field string, text Text)) {
	switch value.Kind() {
	case reflect.Map:
		if text, ok := value.Interface().(Text); ok && len(text) > 0 {
			visit(field, text)
		}
	case reflect.Pointer:
		eachText(value.Elem(), field, visit)
	case reflect.Slice:
		for i := range value.Len() {
			eachText(value.Index(i), join(field, strconv.Itoa(i)), visit)
		}
	case reflect.Struct:
		for i := range value.NumField() {
			if value.Field(i).Kind() == reflect.String || value.Field(i).IsZero() {
				continue
			}
			if about := value.Type().Field(i); about.IsExported() {
				eachText(value.Field(i), join(field, keyOf(about)), visit)
			}
		}
	}
}

func join(field, key string) string {
	if field == "" || key == "" {
		return field + key
	}
	return field + "." + key
}

var (
	expressions = regexp.MustCompile(`(?s)\{\{\s*(?:\w+\(([A-Za-z][\w.]*)\)|(.*?))\s*\}\}`)
	prices      = regexp.MustCompile(`(?:\{\{\s*currency\([^{}]*\)\s*\}\} ?)?\{\{\s*(price|total)\([^{}]*\)\s*\}\}`)
)

// Plain shows the values in a text as the builder's outline does.
func Plain(text string) string {
	return expressions.ReplaceAllString(prices.ReplaceAllString(text, "‹$1›"), "‹$1$2›")
}

// LanguageName returns a language's name in English, or else its code.
func LanguageName(code string) string {
	tag, err := language.Parse(code)
	if err != nil {
		return code
	}
	return cmp.Or(display.English.Tags().Name(tag), code)
}
