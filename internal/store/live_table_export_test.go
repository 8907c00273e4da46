package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/starhash/starhash/internal/table"
)

// PagesRead runs the query of a request as a session's is planned, and counts the pages that it touches.
func (t *LiveTable) PagesRead(ctx context.Context, r *table.Request) (pages int, err error) {
	q := tableQuery{r}
	arguments := each(q.arguments(rowsWanted(r)), func(argument any) string { return quoted(fmt.Sprint(argument)) })
	var plans []struct {
		Plan struct {
			Hit  int `json:"Shared Hit Blocks"`
			Read int `json:"Shared Read Blocks"`
		}
	}
	err = t.store.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		if _, err := conn.Exec(ctx, "PREPARE explained AS "+t.sql(q.sql(*t.indexes.Load()))); err != nil {
			return err
		}
		defer conn.Exec(ctx, "DEALLOCATE explained")
		return conn.QueryRow(ctx, "EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) EXECUTE explained("+strings.Join(arguments, ", ")+")").Scan(&plans)
	})
	if err != nil {
		return 0, err
	}
	return plans[0].Plan.Hit + plans[0].Plan.Read, nil
}
