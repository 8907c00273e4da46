package backend_test

import (
	"bytes"
	"net/http"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/ussd"
)

func TestForwardToAUssdMenuBuilderApplication(t *testing.T) {
	port := testenv.Start(t, testenv.Node(t, "testdata/application.cjs")).WaitFor(`listening on (\d+)`)[1]
	client := clientOf(t, backend.Service{URL: "http://127.0.0.1:" + port})
	doc, _ := menu.Parse([]byte("{format: 1, name: m, start: a, steps: {a: {type: forward, service: old}}}"))
	program, err := menu.Compile(doc)
	if err != nil {
		t.Fatal(err)
	}
	env := &dialog.Env{
		Subscriber: ussd.Subscriber{MSISDN: "254700000001"}, SessionID: bytes.NewBufferString("s1"), Code: "*384#",
		Limits: ussd.DefaultLimits, Catalog: new(check.Catalog),
	}
	var state dialog.State
	expect := func(result dialog.Result, kind dialog.Kind, text string) {
		t.Helper()
		for result.Kind == dialog.DoForward {
			input, err := client.Forward(t.Context(), result.Forward)
			if err != nil {
				t.Fatal(err)
			}
			result = dialog.Step(env, &state, input)
		}
		if result.Kind != kind || result.Screen.Text != text {
			t.Fatalf("got %s %q, want %s %q", result.Kind, result.Screen.Text, kind, text)
		}
	}
	state, result := dialog.Start(env, program, dialog.Opening{})
	expect(result, dialog.Ask, "Library\n1. Renew a book\n2. Opening hours")
	expect(dialog.Step(env, &state, dialog.Typed("1")), dialog.Ask, "Book number?")
	expect(dialog.Step(env, &state, dialog.Typed("98")), dialog.Last, "Renewed 98 for +254700000001 on *384# in s1")

	state, result = dialog.Start(env, program, dialog.Opening{Parts: []string{"2"}})
	expect(result, dialog.Ask, strings.Repeat("We're open. ", 12)+"We're\n98. More")
	expect(dialog.Step(env, &state, dialog.Typed("98")), dialog.Last, "open."+strings.Repeat(" We're open.", 7))
}

func TestForwardRefusesAnotherKindOfReply(t *testing.T) {
	client := serve(t, backend.Service{}, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("CONTENT moved")) })
	if input, err := client.Forward(t.Context(), &dialog.Forward{}); input.OK || err == nil || !strings.Contains(err.Error(), "neither") {
		t.Errorf("got %+v, %v", input, err)
	}
}
