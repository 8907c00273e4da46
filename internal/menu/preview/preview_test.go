package preview

import (
	"testing"

	"github.com/starhash/starhash/menus"
)

func TestThePhoneCanShowEveryScreenOfTheSamples(t *testing.T) {
	for _, sample := range menus.Samples() {
		doc := sample.Document()
		for _, text := range doc.Translations() {
			if text.Field != "text" {
				continue
			}
			view := Stage{Document: doc}.Show(Walk{}, text.Step)
			if last := view.Turns[len(view.Turns)-1]; last.Step != text.Step {
				t.Errorf("%s: asked for %s, got %+v", sample.Name, text.Step, last)
			}
		}
	}
}
