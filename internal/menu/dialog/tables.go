package dialog

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// This file has what the steps that use a table share.

// phoneCost is the work of reading a phone number.
const phoneCost = 300

// tableAsk is a step's request while it is put together.
type tableAsk struct {
	TableRequest
	// held is nil unless the request can be answered at once.
	held *table.Memory
	// hopeless is set if a value to match is empty or not of its column's type, so that no row can match.
	hopeless bool
}

// ask begins a step's request. If the menu does not fit the table, it reports a Mistake and gives false.
func (w *walk) ask(plan *menu.TablePlan) (ask tableAsk, ok bool) {
	var definition *table.Definition
	if tables, has := w.env.Catalog.(Tables); has {
		definition, ask.held = tables.Table(plan.Name)
	}
	if definition == nil {
		w.emit(Mistake, "there is no table "+strconv.Quote(plan.Name), nil)
		return ask, false
	}
	if plan.Action.Writes() || plan.Tries > 0 {
		ask.held = nil
	}
	ask.Request = plan.Request(definition)
	ask.Subscriber = w.MSISDN()
	ask.Now = w.env.Now
	ok = plan.Distinct == "" || w.hasColumn(definition, plan.Distinct)
	for _, by := range plan.Order {
		ok = ok && w.hasColumn(definition, by.Column)
	}
	for i, column := range plan.Where.Keys {
		if !ok || !w.hasColumn(definition, column) {
			return ask, false
		}
		text, secret := w.cellText(column, plan.Where.Parts[i])
		of, _ := definition.TypeOf(column)
		if of != table.Text {
			text = strings.Join(strings.Fields(text), "")
		}
		cell, err := w.parseCell(of, text)
		ask.Where[i].Cell = cell
		ask.Private = ask.Private || secret
		ask.hopeless = ask.hopeless || err != nil || of.Match(cell) == ""
	}
	return ask, ok && !w.done()
}

func (w *walk) hasColumn(definition *table.Definition, column string) bool {
	_, known := definition.TypeOf(column)
	if !known {
		w.emit(Mistake, fmt.Sprintf("the table %s has no column %q", definition.Name, column), nil)
	}
	return known
}

// cellText works out the value for a column.
func (w *walk) cellText(column string, shape *menu.Shape) (text string, secret bool) {
	value, secret := w.eval(shape)
	if _, isRecord := value.(map[string]any); isRecord {
		w.mistake("the value for %s is a whole row or record; name one of its parts, as in row.code", column)
		return "", secret
	}
	return w.Meter().Text(value), secret
}

func (w *walk) parseCell(of table.Type, text string) (string, error) {
	w.Meter().Spend(stepCost + len(text)/4)
	switch {
	case of != table.Phone:
		return of.Parse(text, "")
	case text == w.MSISDN():
		// The network's own numbers are taken as they come.
		return text, nil
	}
	w.Meter().Spend(phoneCost)
	return of.Parse(text, msisdn.Country(w.MSISDN()))
}

// send answers a request at once if it can, and otherwise waits for its outcome.
func (w *walk) send(ask *tableAsk, step effectStep) {
	w.SentSecret = ask.Private
	switch {
	case ask.hopeless:
		step.resume(w, Input{OK: true, Outcome: table.Outcome{Status: table.Missing}})
	case ask.held != nil:
		step.resume(w, Input{OK: true, Outcome: ask.held.Answer(ask.Request, w.Meter())})
	default:
		request := ask.TableRequest
		w.finish(Result{Kind: DoTable, Table: &request}, waiting)
	}
}

// definition returns the table of the present step, which has asked it something already.
func (w *walk) definition() *table.Definition {
	if tables, has := w.env.Catalog.(Tables); has {
		definition, _ := tables.Table(w.node.Table.Name)
		return definition
	}
	return nil
}

// takeRow saves the row of an outcome that is Done. A row that a secret has picked out is secret too.
func (w *walk) takeRow(outcome table.Outcome, next *menu.Edge) {
	definition := w.definition()
	if definition == nil || len(outcome.Rows) == 0 || len(outcome.Rows[0].Cells) != len(definition.Columns) {
		w.mistake("the table %s has changed", w.node.Table.Name)
		return
	}
	if name := w.node.Table.Row; name != "" {
		w.store(name, definition.Record(outcome.Rows[0], w.node.Counters()...), w.SentSecret)
	}
	w.follow(next)
}
