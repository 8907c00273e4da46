package moneysim

import (
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/table"
)

// prizes is the rows that a claim step has to give, which are few enough to run out.
const prizes = 15

// stepTable is the table of one step, whose name it has. Each run of the step that changes anything leaves a row.
type stepTable struct {
	store.Table
	stepType string
}

func (w *world) makeTables(stepTypes map[string]string) {
	w.Write(func(tx *store.Tx) error {
		for name, stepType := range stepTypes {
			made, err := tx.CreateTable(w.T.Context(), table.Definition{Name: name, Columns: []table.Column{{Name: "phone", Type: table.Phone}}})
			if err != nil {
				return err
			}
			w.tables = append(w.tables, stepTable{made, stepType})
		}
		return nil
	})
	conn := w.SQL()
	for _, t := range w.tables {
		if t.stepType == "claim" {
			const fill = "INSERT INTO table_rows_%d (cells, matches) SELECT '{}', '{}' FROM generate_series(1, %d)"
			_, err := conn.Exec(w.T.Context(), fmt.Sprintf(fill, t.ID, prizes))
			w.Must(err)
		}
	}
}

// readTables counts each row that was written as a change, and as something that its subscriber received.
func (w *world) readTables() {
	conn := w.SQL()
	for _, t := range w.tables {
		const written = "SELECT coalesce(claimed_by, cells->>'phone'), written_at FROM table_rows_%d WHERE recorded OR claimed_at IS NOT NULL"
		rows, _ := conn.Query(w.T.Context(), fmt.Sprintf(written, t.ID))
		var number string
		var at time.Time
		_, err := pgx.ForEachRow(rows, []any{&number, &at}, func() error {
			s := w.subscribers[number]
			s.changes = append(s.changes, change{step: t.Name, at: at})
			s.received = append(s.received, at)
			w.happened[t.stepType]++
			return nil
		})
		w.Must(err)
	}
}
