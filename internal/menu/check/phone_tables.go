package check

import (
	"cmp"
	"strings"

	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/table"
)

// rowSource is a dialog.Catalog that can read its tables' rows.
type rowSource interface {
	Read(table.Request) (table.Outcome, error)
}

func (p *Phone) answerTable(request table.Request) dialog.Input {
	rows, readable := p.Env.Catalog.(rowSource)
	if !readable {
		return dialog.Failed()
	}
	outcome, err := p.written.Answer(request, rows.Read)
	return dialog.Input{OK: err == nil, Outcome: outcome}
}

var tableVerbs = map[table.Action]string{table.List: "list", table.Find: "look up in", table.Record: "record in", table.Claim: "claim from"}

var claimRefusals = map[table.Status]string{
	table.Missing: "no such row",
	table.Taken:   "taken",
	table.Capped:  "the subscriber's limit is reached",
	table.Blocked: "too many wrong guesses",
}

// describeTable gives words such as "record in votes: nominee Ann, votes +1".
func (e Effect) describeTable() string {
	request := e.Table
	var details []string
	switch {
	case e.Failed:
		details = []string{"failed"}
	case e.Outcome.Status != table.Done:
		details = []string{claimRefusals[e.Outcome.Status]}
	case request.Private:
		details = []string{dialog.Mask}
	case request.Action == table.Claim:
		column := cmp.Or(request.Table.Key, request.Table.Columns[0].Name)
		details = []string{column + " " + request.Table.Cell(e.Outcome.Rows[0], column)}
	default:
		for _, value := range request.Set {
			details = append(details, value.Column+" "+cmp.Or(value.Cell, "empty"))
		}
		for _, value := range request.Add {
			details = append(details, value.Column+" "+strings.Replace("+"+value.Cell, "+-", "-", 1))
		}
	}
	return tableVerbs[request.Action] + " " + request.Table.Name + ": " + strings.Join(details, ", ")
}

// Writes returns the turn's records or claims that succeeded.
func (t Turn) Writes(action table.Action) (effects []Effect) {
	for _, effect := range t.Effects {
		if effect.Kind == dialog.DoTable && effect.Table.Action == action && effect.Outcome.Status == table.Done {
			effects = append(effects, effect)
		}
	}
	return effects
}
