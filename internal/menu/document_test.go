package menu_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/starhash/starhash/internal/menu"
)

const tidy = `format: 1
name: shop
languages: [en, fr]
resume: 5m
words: {back: {fr: Avant}}
start: zebra
steps:
  zebra:
    type: choice
    text: {en: "Sure?", fr: "Oui ?"}
    options:
      - {key: "007", label: "Yes", value: 1.50, next: pay}
      - {label: "{{ price('extra') }}", next: other}
  pay: {type: charge, rule: daily, next: apple}
  apple:
    type: call
    service: till
    body: {z: "007", a: [1, true, null]}
    next: other
  other: {type: submenu, menu: help, next: zebra}
`

func parse(t *testing.T, source string) *menu.Document {
	t.Helper()
	doc, problems := menu.Parse([]byte(source))
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return doc
}

func TestADocumentSurvivesJSONAndIsWrittenTidily(t *testing.T) {
	loose := strings.NewReplacer(`"007"`, "007", `"Yes"`, "Yes", `"Sure?"`, "Sure?", "5m", "300s").Replace(tidy)
	asJSON, err := json.Marshal(parse(t, loose))
	if err != nil {
		t.Fatal(err)
	}
	var doc menu.Document
	if err := json.Unmarshal(asJSON, &doc); err != nil {
		t.Fatal(err)
	}
	if got, err := doc.YAML(); err != nil || string(got) != tidy {
		t.Errorf("got\n%s%v", got, err)
	}
	if err := json.Unmarshal([]byte(`{"nmae": "x"}`), &doc); err == nil {
		t.Error("JSON with an unknown key was read")
	}
}

func TestAProgramSaysWhatItUses(t *testing.T) {
	p, err := menu.Compile(parse(t, tidy))
	if err != nil {
		t.Fatal(err)
	}
	got := []any{p.Name, p.Rules, p.Services, p.Submenus, p.Resume, p.TimeLimit, p.Remembers}
	want := []any{"shop", []string{"daily", "extra"}, []string{"till"}, []string{"help"}, 5 * time.Minute, menu.DefaultTimeLimit, true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := menu.Compile(parse(t, strings.Replace(tidy, "next: apple", "next: pear", 1))); err == nil {
		t.Error("a broken link compiled")
	}
}

func TestTranslations(t *testing.T) {
	doc := parse(t, tidy)
	label := menu.Translation{Step: "zebra", Field: "options.0.label", Language: "fr"}
	if all := doc.Translations(); len(all) != 8 || !slices.Contains(all, label) || all[1] != (menu.Translation{Field: "words.back", Language: "fr", Value: "Avant"}) {
		t.Fatalf("got %v", all)
	}
}

func TestBuiltInWordsAreComplete(t *testing.T) {
	doc := parse(t, "format: 1\nname: m\nlanguages: [en, fr, es, pt, de, sw, id, ar, am, hi, ru, zh]\nstart: a\nsteps: {a: {type: return}}")
	if _, problems := menu.Inspect(doc); len(problems) > 0 {
		t.Error(problems)
	}
}

// The builder sends drafts in any state, so no damage may do worse than make a problem.
func TestADamagedDraftHasProblemsAtWorst(t *testing.T) {
	words := strings.Fields("null [] {} x 0 -1 [x] [null] {x:} true '' '{{' zebra " + strings.Join(menu.StepTypes(), " "))
	rapid.Check(t, func(t *rapid.T) {
		lines := strings.Split(tidy, "\n")
		for range rapid.IntRange(1, 4).Draw(t, "edits") {
			at := rapid.IntRange(0, len(lines)-1).Draw(t, "line")
			parts := strings.Split(lines[at], ": ")
			kept := strings.Join(parts[:rapid.IntRange(1, len(parts)).Draw(t, "parts")], ": ")
			lines[at] = strings.TrimSuffix(kept, ":") + ": " + rapid.SampledFrom(words).Draw(t, "word") + strings.Repeat("}", max(strings.Count(kept, "{")-strings.Count(kept, "}"), 0))
		}
		doc, _ := menu.Parse([]byte(strings.Join(lines, "\n")))
		if doc == nil {
			return
		}
		_, problems := menu.Inspect(doc)
		if _, err := menu.Compile(doc); (err == nil) != (problems.Err() == nil) {
			t.Fatalf("Compile says %v, but Inspect says %v", err, problems)
		}
		if _, err := doc.YAML(); err != nil {
			t.Fatal(err)
		}
	})
}
