package dialog

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/table"
)

type recordStep menu.RecordPlan

func init() {
	register(menu.RecordType, func(p *menu.RecordPlan) behaviour { return (*recordStep)(p) })
}

func (r *recordStep) enter(w *walk) {
	ask, ok := w.ask(r.TablePlan)
	if !ok {
		w.fail(r.Failed)
		return
	}
	if err := r.fill(w, &ask.Request); err != nil {
		w.emit(Mistake, err.Error(), nil)
		w.fail(r.Failed)
		return
	}
	ask.Last = w.isLastCall(r.Next)
	if !w.done() && w.mayChange(func() { w.fail(r.Failed) }) {
		w.send(&ask, r)
	}
}

// fill works out what is written. Its errors are recorded, so they hold no value.
func (r *recordStep) fill(w *walk, request *table.Request) (err error) {
	definition := request.Table
	if request.Set, err = cellsToWrite(w, definition, &r.Set); err != nil {
		return err
	}
	if request.Add, err = cellsToWrite(w, definition, &r.Add); err != nil {
		return err
	}
	for _, value := range request.Add {
		if of, _ := definition.TypeOf(value.Column); of != table.Number || value.Cell == "" {
			return fmt.Errorf("only a number can be added to %s, which must be a column of numbers", value.Column)
		}
	}
	if definition.Key == "" {
		return nil
	}
	of, _ := definition.TypeOf(definition.Key)
	at := slices.IndexFunc(request.Set, func(value table.Value) bool { return value.Column == definition.Key })
	if at < 0 || of.Match(request.Set[at].Cell) == "" {
		return fmt.Errorf("there is no value for %s, the key of the table %s", definition.Key, definition.Name)
	}
	if utf8.RuneCountInString(request.Set[at].Cell) > table.MaxKey {
		return fmt.Errorf("the value for %s is longer than %d characters, the most for a key", definition.Key, table.MaxKey)
	}
	return nil
}

func cellsToWrite(w *walk, definition *table.Definition, cells *menu.Shape) (values []table.Value, err error) {
	for i, column := range cells.Keys {
		at := definition.Index(column)
		if at < 0 {
			return nil, fmt.Errorf("the table %s has no column %q to write", definition.Name, column)
		}
		text, secret := w.cellText(column, cells.Parts[i])
		if secret {
			return nil, fmt.Errorf("the value for %s comes from a secret, so nothing was recorded", column)
		}
		of := definition.Columns[at].Type
		cell, err := w.parseCell(of, text)
		if err != nil {
			return nil, fmt.Errorf("the value for %s does not fit a column of the type %s, so nothing was recorded", column, of)
		}
		values = append(values, table.Value{Column: column, Cell: cell})
	}
	return values, nil
}

func (r *recordStep) resume(w *walk, input Input) {
	if input.OK && input.Outcome.Status == table.Done {
		w.takeRow(input.Outcome, r.Next)
		return
	}
	w.stopDial()
	w.fail(r.Failed)
}
