package translate

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/menu"
)

func TestTranslationsFollowTheirTexts(t *testing.T) {
	const head = "{format: 1, name: m, languages: [en, ar], start: a, steps: {a: {type: choice, "
	sent, _ := menu.Parse([]byte(head + `text: {en: Old, ar: قديم}, options: [{label: {en: "+1 cafe\u0301", ar: "=واحد"}}, {label: Two}]}}}`))
	now, _ := menu.Parse([]byte(head + `text: New, options: [{label: Two}, {label: "+1 café"}]}}}`))
	for _, format := range []sheet.Format{sheet.CSV, sheet.XLSX} {
		var file bytes.Buffer
		if err := Write(&file, sent, format); err != nil {
			t.Fatal(err)
		}
		got, err := Read(file.Bytes(), now)
		want := []menu.Translation{{Step: "a", Field: "options.1.label", Language: "ar", Value: "=واحد"}}
		if err != nil || !slices.Equal(got.Changes, want) || len(got.Notes) != 1 {
			t.Errorf("%s gave %+v, %v", format, got, err)
		}
	}
}

func TestTheSheetNamesScreensInTheOutlinesOrder(t *testing.T) {
	doc, _ := menu.Parse([]byte(`{format: 1, name: m, languages: [en, fr], start: step-two, words: {back: Return}, steps: {
		step-one: {type: end, text: Bye}, step-two: {type: choice, text: Hi, options: [{label: Leave, next: step-one}]}}}`))
	var file bytes.Buffer
	if err := Write(&file, doc, sheet.CSV); err != nil {
		t.Fatal(err)
	}
	got := regexp.MustCompile(`,ref-[0-9a-f-]+\r?\n`).ReplaceAllString(file.String(), "|")
	const want = "Hi,Text,Hi,|Hi,Option 1,Leave,|Bye,Text,Bye,|Built-in words,back,Return,|"
	if !strings.HasSuffix(got, want) || strings.Contains(file.String(), "step-") {
		t.Errorf("the sheet is\n%s", &file)
	}
}
