package check_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu/check"
)

// The phone's today is Monday 7 January 2030.
func TestDateBoundsAreNamed(t *testing.T) {
	for _, c := range []struct{ bounds, language, typed, want string }{
		{`max: today + 280`, "en", "14/10/2030", "14 Oct 2030, 280"},
		{`max: today+280`, "en", "15/10/2030", "The latest date is 14/10/2030."},
		{`min: today, max: "{{ today + 280 }}"`, "en", "6/1/2030", "The earliest date is 07/01/2030."},
		{`min: today - 7`, "fr", "31/12/2029", "31 déc. 2029, -7"},
		{`min: start + 1`, "sw", "1/2/2030", "Tarehe isiwe kabla ya 02/02/2030."},
		{`max: today + 1`, "en", "soon", "Not valid."},
		{`max: today`, "en", "8/1/2030", "Not valid."},
	} {
		phone := phoneFor(t, `{format: 1, name: m, languages: [`+c.language+`], given: [start], start: ask, steps: {
  ask: {type: input, text: When, save: due, expect: {kind: date, order: dmy, `+c.bounds+`}, next: bye},
  bye: {type: end, text: "{{ formatDate(due) }}, {{ due - today }}"}}}`, new(check.Catalog))
		phone.Env.Variables = map[string]any{"start": "2030-02-01"}
		phone.Dial()
		if got := phone.Send(c.typed).Screen.Text; !strings.HasPrefix(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestDateBoundsThatCannotWorkAreRefused(t *testing.T) {
	for bounds, want := range map[string]string{
		`min: today + 9, max: today + 8`: "max is below min",
		`min: tomorrow, max: today + 8`:  "write today",
		`max: today + 1.5`:               "write today",
		`max: tody + 8`:                  `did you mean "today"`,
	} {
		_, problems := check.CheckFile([]byte(`{format: 1, name: m, start: ask, steps: {
  ask: {type: input, text: When, expect: {kind: date, order: dmy, `+bounds+`}, next: bye}, bye: {type: end, text: Bye}}}`), nil)
		if len(problems) != 1 || !strings.Contains(problems[0].Message, want) {
			t.Errorf("%s: got %v", bounds, problems)
		}
	}
}
