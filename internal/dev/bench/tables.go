package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/starhash/starhash/internal/simulator/load"
)

// voteRate is votes a second.
const voteRate = 5000

// atTwoSizes takes a measure at a tenth of a size and then at all of it, with a line for each.
func atTwoSizes(full int, take func(size int) (string, error)) (string, error) {
	tenth, err := take(full / 10)
	if err != nil {
		return "", err
	}
	whole, err := take(full)
	return fmt.Sprintf("%s\n%-14s %s", tenth, "", whole), err
}

// writeSheet writes a CSV file, and returns its path.
func (b *bench) writeSheet(name, header string, rows int, row func(w io.Writer, i int)) (string, error) {
	file, err := os.Create(filepath.Join(b.dir, name+".csv"))
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for i := range rows {
		row(w, i)
	}
	return file.Name(), errors.Join(w.Flush(), file.Close())
}

// publish makes some steps the menu of a code. The first must be named begin.
func (b *bench) publish(ctx context.Context, name, code, steps string) error {
	const setup = "menus: [{format: 1, name: %s, start: begin, steps: {%s}}]\ncodes: [{code: '%s', routes: [{menu: %[1]s}]}]"
	return b.apply(ctx, fmt.Sprintf(setup, name, strings.Join(strings.Fields(steps), " "), code))
}

// total works out an aggregate of a table's rows in the database.
func (b *bench) total(ctx context.Context, table, aggregate string) (total int, err error) {
	conn, err := pgx.Connect(ctx, b.databaseURL)
	if err != nil {
		return 0, err
	}
	defer func() { _ = conn.Close(ctx) }()
	var id int
	if err := conn.QueryRow(ctx, "SELECT id FROM tables WHERE name = $1", table).Scan(&id); err != nil {
		return 0, err
	}
	err = conn.QueryRow(ctx, fmt.Sprintf("SELECT %s FROM table_rows_%d", aggregate, id)).Scan(&total)
	return total, err
}

// oneKey is a load of dialogues that are one key press each, so that every screen that is timed has waited for a table.
func (b *bench) oneKey(dial, expect string, rate int) load.Plan {
	plan := b.browse("smpp")
	plan.Keys = []string{dial}
	plan.Expect = []string{expect}
	plan.Rate = rate
	plan.Sessions = 4096
	return plan
}

func (b *bench) votes(ctx context.Context) (string, error) {
	return atTwoSizes(voteRate, func(rate int) (string, error) {
		name := fmt.Sprint("votes", rate)
		if err := b.apply(ctx, "tables: [{name: "+name+", key: nominee, columns: {nominee: text, votes: number}}]"); err != nil {
			return "", err
		}
		err := b.publish(ctx, name, "*101#", `
			begin: {type: record, table: `+name+`, values: {nominee: Amina}, add: {votes: 1}, save: row, next: bye},
			bye: {type: end, text: "Counted for {{ row.nominee }}: {{ row.votes }}"}`)
		if err != nil {
			return "", err
		}
		result, err := b.starhash(ctx, b.oneKey("*101#", "Counted for Amina", rate), sessionIdle, nil)
		if err != nil {
			return "", err
		}
		counted, err := b.total(ctx, name, "sum((cells->>'votes')::bigint)::bigint")
		if err == nil && counted != result.Completed {
			err = fmt.Errorf("%d of %d votes were counted", counted, result.Completed)
		}
		return fmt.Sprintf("%s, at %d votes a second for one nominee; all %d counted", speedOf(result.ScreenRate(), result), rate, counted), err
	})
}

// cascade picks a province, an institution and a campus, each from a list that the one before has filtered.
func (b *bench) cascade(ctx context.Context) (string, error) {
	fixed, _, err := b.screens(ctx, b.browse("smpp"))
	if err != nil {
		return "", err
	}
	return atTwoSizes(807, func(campuses int) (string, error) {
		const provinces = 9
		institutions := (campuses*330 + 806) / 807
		name := fmt.Sprint("campuses", campuses)
		path, err := b.writeSheet(name, "campus,institution,province", campuses, func(w io.Writer, i int) {
			fmt.Fprintf(w, "Campus %03d,College %03d,Province %d\n", i, i%institutions, i%institutions%provinces)
		})
		if err != nil {
			return "", err
		}
		if output, err := b.command(ctx, "table", "import", name, path).CombinedOutput(); err != nil {
			return "", fmt.Errorf("table import: %w\n%s", err, output)
		}
		err = b.publish(ctx, name, "*102#", fmt.Sprintf(`
			begin: {type: choice, text: Province, save: province, list: {table: %s, distinct: province, order: province, next: college}},
			college: {type: choice, text: College, save: college,
				list: {table: %[1]s, where: {province: "{{ province }}"}, distinct: institution, order: institution, next: campus}},
			campus: {type: choice, text: Campus, save: place,
				list: {table: %[1]s, where: {province: "{{ province }}", institution: "{{ college }}"}, order: campus, label: "{{ item.campus }}", next: bye}},
			bye: {type: end, text: "{{ place.province == province && place.institution == college ? 'Right' : 'Wrong' }} place"}`, name))
		if err != nil {
			return "", err
		}
		plan := b.browse("smpp")
		plan.Keys = []string{"*102#", "7", "3", "2"}
		plan.Expect = []string{"Province\n1. Province 0\n2. Province 1", "College\n1. College 00", "Campus\n1. Campus 0", "Right place"}
		// Each answer is any up to that in Keys.
		plan.Vary = func(step int) string {
			if step == 0 {
				return plan.Keys[0]
			}
			return strconv.Itoa(1 + rand.IntN(int(plan.Keys[step][0]-'0')))
		}
		rate, figure, err := b.screens(ctx, plan)
		const against = "%s, %.2f of the %.0f of fixed screens, with %d provinces, %d institutions and %d campuses"
		return fmt.Sprintf(against, figure, rate/fixed, fixed, provinces, institutions, campuses), err
	})
}
