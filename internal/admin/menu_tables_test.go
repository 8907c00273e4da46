package admin_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/preview"
)

func TestMenusAreTriedAndCheckedOnRealTables(t *testing.T) {
	r := rig.Open(t)
	r.Apply(`{format: 1, tables: [{name: members, key: phone, columns: {phone: phone, name: text}}]}`)
	_, err := r.Admin.Tables.PutRows(t.Context(), auth.CommandLine, "members", []map[string]string{
		{"phone": "254722000333", "name": "Ann"}, {"phone": "254722000444", "name": strings.Repeat("Long ", 40)},
	})
	r.Must(err)
	parse := func(column string) *menu.Document {
		doc, problems := menu.Parse([]byte(`{format: 1, name: m, start: a, steps: {
			a: {type: choice, save: member, list: {table: members, next: b}},
			b: {type: input, text: "{{ member.` + column + ` }}", save: number, next: c},
			c: {type: find, table: members, where: {phone: "{{ number }}"}, next: d},
			d: {type: record, table: members, values: {phone: "{{ msisdn }}"}, next: e}, e: {type: end, text: Joined}}}`))
		r.Must(problems.Err())
		return doc
	}

	for role, want := range map[auth.Role][2]string{auth.Operator: {"254722000333", "Joined"}, auth.Marketer: {"2547*****333", "Sorry, we could not find that."}} {
		catalog := new(check.Catalog)
		r.Must(r.Admin.Menus.AddTables(t.Context(), auth.Actor{Role: role}, catalog))
		stage := preview.Stage{Document: parse("phone"), Catalog: catalog}
		turns := stage.Show(preview.Walk{Moves: []preview.Move{{}, {Send: "1"}, {Send: "0722000333"}}}, "").Turns
		if got := [2]string{turns[1].Text, turns[2].Text}; got != want {
			t.Errorf("a %s sees %q, want %q", role, got, want)
		}
		if problems := check.Check(stage.Document, catalog); len(problems) != 1 || !strings.Contains(problems[0].Message, "is cut short") {
			t.Errorf("a %s is told %v", role, problems)
		}
	}
	if count, err := r.Admin.Tables.CountRows(t.Context(), auth.CommandLine, "members", admin.RowSearch{}); err != nil || count != 2 {
		t.Errorf("the table has %d rows after the phone has recorded one: %v", count, err)
	}

	_, err = r.Admin.Menus.Publish(t.Context(), auth.CommandLine, admin.Publication{Document: parse("phon")})
	if err == nil || !strings.Contains(err.Error(), `has no column "phon"`) {
		t.Errorf("publishing with a wrong column gives %v", err)
	}
	_, err = r.Admin.Menus.Publish(t.Context(), auth.CommandLine, admin.Publication{Document: parse("phone")})
	r.Must(err)
}
