package api_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

func TestPushes(t *testing.T) {
	s := site.New(t)
	pushing.Work(s.Rig)
	p := newProgram(s, auth.Marketer)
	send := func(body, status string) string {
		t.Helper()
		var push struct{ ID string }
		s.Must(json.Unmarshal([]byte(p.call("POST", "/pushes", body, 202)), &push))
		testenv.Eventually(t, "the push is "+status, func() bool {
			return strings.Contains(p.call("GET", "/pushes/"+push.ID, "", 200), `"`+status+`"`)
		})
		return push.ID
	}
	for _, protocol := range []string{"smpp", "ussdc"} {
		g := s.Gateway(protocol, simulator.Config{Protocol: protocol})
		to := `{"account": "` + protocol + `", "msisdn": "254711000001", `
		send(to+`"text": "Hello"}`, "delivered")
		keyed := to + `"text": "You owe {{ sum }}", "variables": {"sum": 1.50}, "idempotency_key": "` + protocol + `"}`
		if first, second := send(keyed, "delivered"), send(keyed, "delivered"); first != second {
			t.Errorf("one key made the pushes %s and %s", first, second)
		}
		p.call("POST", "/pushes", strings.Replace(keyed, "1.50", "2", 1), 422, "a different push")
		p.call("POST", "/pushes", to+`"text": "`+strings.Repeat("a", 200)+`"}`, 422, "a screen holds")
		p.call("POST", "/pushes", to+`"menu": "none"}`, 422, "is published")
		if seen := pushing.Seen(s.Handset(g, "254711000001", simulator.Absent())); !slices.Equal(seen, []string{"Hello", "You owe 1.50"}) {
			t.Errorf("%s: the handset saw %q", protocol, seen)
		}
		send(to+`"text": "Hello"}`, "failed")
	}
	p.call("POST", "/pushes", `{}`, 422, "account", "msisdn", "text")
}
