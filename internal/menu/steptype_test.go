package menu_test

import (
	"encoding/json"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
)

// pathsIn lists the keys of a body, each with whether it holds a text.
func pathsIn(body reflect.Type, prefix string, paths map[string]bool) {
	if body.Kind() == reflect.Slice {
		body = body.Elem()
		prefix += "*."
	}
	if body.Kind() == reflect.Pointer {
		body = body.Elem()
	}
	if body.Kind() != reflect.Struct {
		return
	}
	for i := range body.NumField() {
		field := body.Field(i)
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			paths[prefix+key] = field.Type == reflect.TypeFor[menu.Text]()
			pathsIn(field.Type, prefix+key+".", paths)
		}
	}
}

func TestEveryStepTypeIsWhole(t *testing.T) {
	manual, err := os.ReadFile("../../docs/menu-steps.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, stepType := range menu.Descriptions() {
		t.Run(stepType.Type, func(t *testing.T) {
			if stepType.Name == "" || stepType.Help == "" || stepType.Icon == "" {
				t.Error("give it a Name, Help and Icon")
			}
			if !regexp.MustCompile(`(?m)^## (.* )?` + stepType.Type + `( |$)`).Match(manual) {
				t.Error("give it a section in docs/menu-steps.md")
			}
			checkKeys(t, stepType)
			checkCompiled(t, stepType)
		})
	}
}

func checkKeys(t *testing.T, stepType *menu.StepType) {
	t.Helper()
	inBody := map[string]bool{}
	pathsIn(reflect.TypeOf(stepType.New()), "", inBody)
	described := map[string]bool{}
	for _, key := range stepType.Keys {
		described[key.Path] = key.Kind == menu.KindScreen || key.Kind == menu.KindText
	}
	if !reflect.DeepEqual(inBody, described) {
		t.Errorf("the body has these keys, with true for a text:\n%v\nbut Keys has:\n%v", inBody, described)
	}
	_, err := os.Stat("../../web/static/js/builder/step-" + stepType.Type + ".js")
	if err != nil && slices.ContainsFunc(stepType.Keys, func(key menu.Key) bool { return key.Label == "" }) {
		t.Error("give every key a Label, or the type a script that draws its form")
	}
}

// checkCompiled runs a step whose exits all lead to a last screen.
func checkCompiled(t *testing.T, stepType *menu.StepType) {
	t.Helper()
	step := map[string]string{"type": stepType.Type}
	for _, key := range stepType.Keys {
		if key.Kind == menu.KindExit && !strings.Contains(key.Path, ".") {
			step[key.Path] = "b"
		}
	}
	written, _ := json.Marshal(step)
	doc, _ := menu.Parse([]byte("format: 1\nname: m\nstart: a\nsteps: {a: " + string(written) + ", b: {type: end, text: Bye}}"))
	program, _ := menu.Inspect(doc)
	for _, edge := range program.Node("a").Edges {
		if at := stepType.KeyIndex(edge.Field); at < 0 || stepType.Keys[at].Kind != menu.KindExit {
			t.Errorf("%s leads to a step: describe it as KindExit", edge.Field)
		}
	}
	phone := check.Phone{Program: program}
	turn := phone.Dial()
	if mistake, _ := turn.Mistake(); mistake.Name == "the step has no known type" {
		t.Error("register its behaviour in package dialog")
	}
	if len(turn.Effects) > 0 && stepType.Effect == "" {
		t.Error("it waits for something outside the menu: give it an Effect")
	}
}

func TestAStepListsTheMenusThatItRuns(t *testing.T) {
	doc, _ := menu.Parse([]byte("format: 1\nname: m\nstart: a\nsteps: {a: {type: submenu, menu: pin, next: b}, b: {type: end, text: pin}}"))
	if got := doc.Step("a").Values(menu.KindMenu); !slices.Equal(got, []string{"pin"}) {
		t.Errorf("the submenu step names %q, want pin", got)
	}
	if got := doc.Step("b").Values(menu.KindMenu); len(got) > 0 {
		t.Errorf("the end step names %q, want no menu", got)
	}
}
