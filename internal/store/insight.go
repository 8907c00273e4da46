package store

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store/db"
)

// lockInsight lets one node at a time merge sketches.
const lockInsight int64 = 0x5354_4152_0000_0100

func calendarDay(day time.Time) pgtype.Date { return pgtype.Date{Time: day, Valid: true} }

// AddInsight adds a batch to the roll-ups, all or none. Repeating it adds nothing.
func (s Live) AddInsight(ctx context.Context, batch *insight.Batch) error {
	return s.partitions.mending(func() error { return s.addInsight(ctx, batch) })
}

func (s Live) addInsight(ctx context.Context, batch *insight.Batch) error {
	responses, err := s.responseRows(ctx, batch.Responses)
	if err != nil {
		return err
	}
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		q := db.New(tx)
		if claimed, err := q.ClaimInsightBatch(ctx, batch.ID); claimed == 0 {
			return err
		}
		if _, err := q.AddResponses(ctx, responses); err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", lockInsight); err != nil {
			return err
		}
		for scope, tally := range batch.Tallies {
			if err := addTally(ctx, q, scope, tally); err != nil {
				return err
			}
		}
		return nil
	})
}

func addTally(ctx context.Context, q *db.Queries, scope insight.Scope, tally *insight.Tally) error {
	add := db.AddInsightCountsParams{Menu: scope.Menu, Day: calendarDay(scope.Day), Version: int32(scope.Version)}
	for key, count := range tally.Counts {
		add.Kinds = append(add.Kinds, string(key.Kind))
		add.Steps = append(add.Steps, key.Step)
		add.Names = append(add.Names, keyText(key.Name))
		add.Details = append(add.Details, clean(key.Detail))
		add.Counts = append(add.Counts, count)
	}
	for group, sketch := range tally.Subscribers {
		key := db.InsightSketchParams{Menu: add.Menu, Step: group.Step, Day: add.Day, Version: add.Version, Arm: keyText(group.Arm)}
		stored, err := q.InsightSketch(ctx, key)
		if err != nil && !errors.Is(err, pgx.ErrNoRows) {
			return err
		}
		merged := sketchOf(stored)
		merged.Merge(sketch)
		err = q.SaveInsightSketch(ctx, db.SaveInsightSketchParams{
			Menu: key.Menu, Step: key.Step, Day: key.Day, Version: key.Version, Arm: key.Arm, Registers: merged[:],
		})
		if err != nil {
			return err
		}
	}
	return q.AddInsightCounts(ctx, add)
}

// keyText fits an author's name for an arm into an index: one refused row would hold up every count.
func keyText(name string) string {
	const longest = 200
	if len(name) > longest {
		name = fmt.Sprintf("%s… %08x", name[:longest], crc32.ChecksumIEEE([]byte(name)))
	}
	return clean(name)
}

func sketchOf(registers []byte) *insight.Sketch {
	var sketch insight.Sketch
	copy(sketch[:], registers)
	return &sketch
}

func kindNames(kinds []insight.Kind) []string {
	return each(kinds, func(kind insight.Kind) string { return string(kind) })
}

// InsightCounts implements insight.Reader.
func (s Insight) InsightCounts(ctx context.Context, q insight.Query, kinds ...insight.Kind) ([]insight.Count, error) {
	rows, err := db.New(s.totals).InsightCounts(ctx, db.InsightCountsParams{
		Menu: q.Menu, Kinds: kindNames(kinds), First: calendarDay(q.First), Last: calendarDay(q.Last), Version: int32(q.Version),
	})
	return each(rows, func(row db.InsightCountsRow) insight.Count {
		key := insight.Key{Kind: insight.Kind(row.Kind), Step: row.Step, Name: row.Name, Detail: row.Detail}
		return insight.Count{Key: key, Version: int(row.Version), Count: row.Count}
	}), err
}

// InsightDays implements insight.Reader.
func (s Insight) InsightDays(ctx context.Context, q insight.Query, kinds ...insight.Kind) ([]insight.DayCount, error) {
	rows, err := db.New(s.totals).InsightDays(ctx, db.InsightDaysParams{
		Menu: q.Menu, Kinds: kindNames(kinds), First: calendarDay(q.First), Last: calendarDay(q.Last), Version: int32(q.Version),
	})
	return each(rows, func(row db.InsightDaysRow) insight.DayCount {
		return insight.DayCount{Key: insight.Key{Kind: insight.Kind(row.Kind), Name: row.Name}, Day: row.Day.Time, Count: row.Count}
	}), err
}

// InsightSketches implements insight.Reader.
func (s Insight) InsightSketches(ctx context.Context, q insight.Query, step string) ([]insight.DaySketch, error) {
	rows, err := db.New(s.totals).InsightSketches(ctx, db.InsightSketchesParams{
		Menu: q.Menu, Step: step, First: calendarDay(q.First), Last: calendarDay(q.Last), Version: int32(q.Version),
	})
	return each(rows, func(row db.InsightSketchesRow) insight.DaySketch {
		return insight.DaySketch{Day: row.Day.Time, Arm: row.Arm, Sketch: sketchOf(row.Registers)}
	}), err
}

// PublishedDocument implements insight.Reader.
func (s Insight) PublishedDocument(ctx context.Context, name string, version int) (*menu.Document, error) {
	var published MenuVersion
	var err error
	if version == 0 {
		published, err = s.all.Menus.LiveVersion(ctx, name)
	} else {
		published, err = s.all.Menus.MenuVersion(ctx, name, version)
	}
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return published.Document, err
}

// InsightOutcomes returns the sessions of each menu from a day on.
func (s Insight) InsightOutcomes(ctx context.Context, first time.Time) (map[string]insight.Figures, error) {
	rows, err := db.New(s.totals).InsightOutcomes(ctx, calendarDay(first))
	menus := map[string]insight.Figures{}
	for _, row := range rows {
		figures := menus[row.Menu]
		figures.Add(insight.Key{Kind: insight.Ended, Name: row.Name}, row.Count)
		menus[row.Menu] = figures
	}
	return menus, err
}
