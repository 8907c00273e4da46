package admin_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/table"
)

// won checks the winners of the latest draw, in any order. A ! follows each that is marked as erased.
func (r *tableRig) won(want string) {
	r.T.Helper()
	draws, err := r.Draws(r.ctx, tableOperator, r.name)
	r.Must(err)
	winners := strings.Split(spell(draws[0].Winners), " / ")
	for _, place := range draws[0].Erased {
		winners[place-1] += "!"
	}
	slices.Sort(winners)
	if got := strings.Join(winners, " / "); got != want {
		r.T.Errorf("the winners are\n%s\nwant\n%s", got, want)
	}
}

func TestAnErasedWinnerKeepsWhatItsRowKeeps(t *testing.T) {
	r := newTableRig(t)
	r.upload("code,batch,owner,phone\nA1,May,,\nB2,May,Shop,"+firstNumber+"\nC3,May,,\nD4,May,,\nE5,May,,\n", "")
	r.ask(firstNumber, claimOf("code", "A1"), table.Done)
	r.ask(firstNumber, recordOf("code", "A1", "owner", "Ada"), table.Done)
	r.ask(secondNumber, claimOf("code", "C3"), table.Done)
	r.ask(firstNumber, recordOf("code", "E5", "owner", "Ada", "phone", firstNumber), table.Done)
	_, err := r.Draw(r.ctx, tableMarketer, r.name, admin.DrawTerms{Name: "All", Winners: 5})
	r.Must(err)
	r.Must(r.DeleteRow(r.ctx, tableMarketer, r.name, 5))

	_, err = r.Admin.EraseSubscriber(r.ctx, auth.CommandLine, firstNumber)
	r.Must(err)
	r.Must(r.ChangeColumn(r.ctx, tableMarketer, r.name, "batch", table.Column{Name: "month", Type: table.Text}))
	r.won(",,,! / A1,May,,@! / B2,May,Shop,! / C3,May,,@" + secondNumber + " / D4,May,,")

	r.Must(r.SetRetention(r.ctx, tableMarketer, r.name, 3))
	r.Must(r.Store.ExpireTableRows(r.ctx, time.Now().AddDate(0, 0, 4)))
	r.won(",,,! / A1,May,,@! / B2,May,Shop,! / C3,May,,@! / D4,May,,")
}
