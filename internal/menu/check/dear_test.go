package check_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
)

func TestASavedTestNamesTheDearStep(t *testing.T) {
	_, problems := check.CheckFile([]byte(`
format: 1
name: dear
start: cheap
steps:
  cheap: {type: set, values: {a: "{{ sum(1..2000) }}"}, next: dear}
  dear: {type: set, values: {b: "{{ sum(1..20000) }}"}, next: done}
  done: {type: end, text: "{{ a }} {{ b }}"}
tests:
  - turns: [{shows: ["2001000 200010000"]}]
`), nil)
	if len(problems) != 1 || problems[0].Severity != menu.Warning || problems[0].Step != "dear" || !strings.Contains(problems[0].Message, "a lot of work") {
		t.Errorf("got %v", problems)
	}
}
