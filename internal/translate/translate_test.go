package translate

import (
	"bytes"
	"slices"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/sheet"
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
