package admin_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/menu"
)

func TestASubmenuCannotBreakTheMenuThatRunsIt(t *testing.T) {
	r := rig.Open(t)
	r.Apply(`{format: 1, rules: [{name: day, amount: 1, currency: KES}], menus: [
		{format: 1, name: again, start: ask, steps: {ask: {type: choice, text: "Again?", options: [{label: "Yes", next: out}]}, out: {type: return}}},
		{format: 1, name: shop, start: ask, steps: {
			ask: {type: choice, text: 'Pay {{ price("day") }}?', options: [{label: "Yes", next: pay}]},
			pay: {type: charge, rule: day, next: more, failed: bye}, more: {type: submenu, menu: again, next: pay}, bye: {type: end, text: Bye}}}]}`)

	silent, problems := menu.Parse([]byte(`{format: 1, name: again, start: out, steps: {out: {type: return}}}`))
	r.Must(problems.Err())
	_, err := r.Admin.Menus.Publish(t.Context(), auth.CommandLine, admin.Publication{Document: silent})
	if err == nil || !strings.Contains(err.Error(), "the menu shop could run the step pay of shop twice") {
		t.Errorf("taking out the submenu's question gives %v", err)
	}
	if err := r.Admin.Menus.Delete(t.Context(), auth.CommandLine, "again"); err == nil || !strings.Contains(err.Error(), "is a submenu of shop") {
		t.Errorf("deleting the submenu gives %v", err)
	}
}
