package migrations_test

import (
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/site"
	"github.com/starhash/starhash/internal/simulator"
)

const promotionSetup = `
format: 1
menus:
  - format: 1
    name: promotion
    start: ask
    steps:
      ask: {type: input, text: Your code, save: code, next: redeem}
      redeem: {type: claim, table: caps, where: {code: "{{ code }}"}, tries: 5, save: cap, next: won, missing: ask}
      won: {type: end, text: "You win a {{ cap.prize }}"}
codes:
  - {code: "*124#", routes: [{menu: promotion}]}
`

func addTables(s *site.Site, g *simulator.Gateway, r *record) {
	ctx := s.T.Context()
	tables := s.Admin.Tables
	for _, sheet := range []string{"code,prize\n007,bicycle\n008,tea\n", "code,prize\n008,café\n"} {
		_, err := tables.ImportFile(ctx, auth.CommandLine, "caps", strings.NewReader(sheet), admin.ImportTerms{})
		s.Must(err)
	}
	s.Apply(promotionSetup)
	s.Dial(g, member, "*124#").Type("999", "007").Ends("You win a bicycle")
	_, err := tables.Draw(ctx, auth.CommandLine, "caps", admin.DrawTerms{Name: "First week", Winners: 1})
	s.Must(err)

	waiting, err := tables.Upload(ctx, auth.CommandLine, "caps", "more.csv", strings.NewReader("code,prize\n009,hat\n"), admin.ImportOptions{})
	s.Must(err)
	s.Must(tables.WorkOnImport(ctx, auth.CommandLine, waiting))
	// A node that dies during an import leaves such a row.
	_, err = s.SQL().Exec(ctx, "INSERT INTO table_changes SELECT id, 1, '007' FROM tables")
	s.Must(err)

	for _, path := range []string{"tables", "tables/caps/export", "tables/caps/draws"} {
		r.Answers["/api/v1/"+path] = ""
	}
	r.Pages[fmt.Sprint("/tables/_uploads/", waiting)] = []string{"more.csv", "hat"}
}
