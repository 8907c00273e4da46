package dialog_test

import (
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

func TestAnOptionIsChosenAsPeopleTypeIt(t *testing.T) {
	const again, back = "asked again", "Start\n1. Go"
	for options, answers := range map[string]map[string]string{
		`{label: "Yes"}, {label: Daily  bundle}, {label: Да}, {label: Other, key: a}`: {
			"1.": "Yes", "1#": "Yes", "01": "Yes", "001.": "Yes", "1)": "Yes", "١.": "Yes", "A.": "Other",
			"yes": "Yes", "1. Yes": "Yes", "1 yes": "Yes", " DAILY BUNDLE ": "Daily  bundle", "да": "Да", "0.": back, "0#": back,
			"1..": again, "11": again, "10": again, ".1": again, "1*2": again, "daily": again, "2. Yes": again, "0a": again, "#": again, "": again,
		},
		`{label: "5"}, {label: "1"}, {label: "98"}, {label: "1."}`: {"5": "5", "1": "5", "2": "1", "1.": again, "98": again, "3.": "98"},
		`{label: Same}, {label: same}, {label: Back}`:              {"same": again, "back": again, "3#": "Back"},
		`{label: One, key: 1}, {label: Padded, key: "01"}`:         {"01": "Padded", "1.": "One", "01.": again},
		`{label: One, key: 1}, {label: Hash, key: "1#"}`:           {"1#": "Hash", "1.": "One"},
	} {
		doc, problems := menu.Parse([]byte(`{format: 1, name: m, start: first, steps: {
			first: {type: choice, text: Start, options: [{label: Go, next: pick}]},
			pick: {type: choice, text: Pick, save: picked, next: done, options: [` + options + `]},
			done: {type: end, text: "{{ picked }}"}}}`))
		if err := problems.Err(); err != nil {
			t.Fatal(err)
		}
		program, _ := menu.Inspect(doc)
		for typed, want := range answers {
			env := &dialog.Env{Limits: ussd.DefaultLimits, Catalog: &check.Catalog{}}
			state, _ := dialog.Start(env, program, dialog.Opening{})
			dialog.Step(env, &state, dialog.Typed("1"))
			result := dialog.Step(env, &state, dialog.Typed(typed))
			got := result.Screen.Text
			if result.Step == "pick" {
				got = again
			}
			if got != want {
				t.Errorf("%q at %s gives %q; want %q", typed, options, got, want)
			}
		}
	}
}
