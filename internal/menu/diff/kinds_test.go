package diff_test

import (
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/diff"
)

func TestEveryStepTypeHasAName(t *testing.T) {
	for _, kind := range menu.StepTypes() {
		doc, _ := menu.Parse([]byte("format: 1\nname: m\nstart: a\nsteps: {a: {type: " + kind + "}}"))
		if diff.Names(doc)["a"] == "" {
			t.Errorf("a %s step has no name: give its StepType one", kind)
		}
	}
}
