package diff

import (
	"cmp"
	"strings"

	"github.com/starhash/starhash/internal/menu"
)

const maxName = 80

// typeName is what reports call a type of step.
func typeName(t *menu.StepType) string { return cmp.Or(t.ReportName, t.Name) }

// Names returns what people call each step of a document, by id.
func Names(doc *menu.Document) map[string]string {
	first := doc.LanguagesOrDefault()[0]
	names := map[string]string{}
	doc.EachText(func(step *menu.Step, field string, text menu.Text) {
		if step != nil && field == "text" && step.Type().HasScreen() {
			names[step.ID], _, _ = strings.Cut(menu.Plain(strings.TrimSpace(text.In(first, first))), "\n")
		}
	})
	for _, step := range doc.Steps {
		name := []rune(cmp.Or(step.Body.Head().Title, names[step.ID], nameBySubject(step)))
		if len(name) > maxName {
			name = append(name[:maxName], '…')
		}
		names[step.ID] = string(name)
	}
	return names
}

// nameBySubject gives a name such as "Charge daily" or "If amount is more than 5".
func nameBySubject(step menu.Step) string {
	name := typeName(step.Type()) + " "
	for _, key := range step.Type().Keys {
		if !key.Subject {
			continue
		}
		value := step.Value(key)
		switch {
		case key.Kind == menu.KindCondition && conditionInWords(value) != "":
			name = "If " + conditionInWords(value)
		case key.Kind == menu.KindTemplate:
			name += menu.Plain(value)
		default:
			name += value
		}
	}
	return strings.TrimSpace(name)
}
