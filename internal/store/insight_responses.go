package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/store/db"
)

var responsesByDay = partitioned{table: "responses"}

// responseRows readies responses, and their partitions, for writing.
func (s Live) responseRows(ctx context.Context, responses []insight.Response) ([]db.AddResponsesParams, error) {
	rows := make([]db.AddResponsesParams, len(responses))
	for i, r := range responses {
		answers, err := json.Marshal(r.Answers)
		if err != nil {
			return nil, err
		}
		rows[i] = db.AddResponsesParams{
			StartedAt: engine.StartOf(r.Session), Session: r.Session, Version: int32(r.Version),
			Menu: r.Menu, Msisdn: clean(r.MSISDN), Language: clean(r.Language), Answers: answers,
		}
	}
	return rows, makeRoom(ctx, s.partitions, responsesByDay, rows, func(row db.AddResponsesParams) time.Time { return row.StartedAt })
}

func (s Insight) responsesIn(ctx context.Context, q insight.Query) (db.ResponsesParams, error) {
	zone, err := s.all.Config.Zone(ctx)
	if err != nil {
		return db.ResponsesParams{}, err
	}
	since := billing.StartOfDay(q.First, zone)
	before := billing.StartOfDay(q.Last.AddDate(0, 0, 1), zone)
	return db.ResponsesParams{Menu: q.Menu, Version: int32(q.Version), Since: since, Before: before}, nil
}

func (s Insight) responses(ctx context.Context, params db.ResponsesParams) ([]insight.Response, error) {
	rows, err := db.New(s.searches).Responses(ctx, params)
	if err != nil {
		return nil, err
	}
	responses := make([]insight.Response, len(rows))
	for i, row := range rows {
		responses[i] = insight.Response{Session: row.Session, Menu: params.Menu, MSISDN: row.Msisdn, Language: row.Language, Version: int(row.Version)}
		if err := json.Unmarshal(row.Answers, &responses[i].Answers); err != nil {
			return nil, err
		}
	}
	return responses, nil
}

// Responses implements insight.Reader.
func (s Insight) Responses(ctx context.Context, q insight.Query, skip, most int) ([]insight.Response, error) {
	params, err := s.responsesIn(ctx, q)
	if err != nil {
		return nil, err
	}
	params.Skip = int32(skip)
	params.Most = int32(most)
	return s.responses(ctx, params)
}

// EachResponse visits responses, the newest first, a page at a time. It belongs inside an Export.
func (s Insight) EachResponse(ctx context.Context, q insight.Query, visit func(insight.Response) error) error {
	params, err := s.responsesIn(ctx, q)
	if err != nil {
		return err
	}
	for params.Most = 5000; ; {
		responses, err := s.responses(ctx, params)
		if len(responses) == 0 {
			return err
		}
		for _, response := range responses {
			if err := visit(response); err != nil {
				return err
			}
		}
		params.BeforeSession = responses[len(responses)-1].Session
		params.Before = engine.StartOf(params.BeforeSession)
	}
}

// EraseResponses deletes a subscriber's answers, and returns how many sessions had some.
func (s Insight) EraseResponses(ctx context.Context, msisdn string) (int64, error) {
	return s.q.EraseResponses(ctx, msisdn)
}

// DropOldResponses drops each day of answers that lies wholly beyond the
// retention of sessions, and forgets batches that nobody will repeat.
func (s Upkeep) DropOldResponses(ctx context.Context) error {
	if err := s.dropOldDays(ctx, responsesByDay); err != nil {
		return err
	}
	return s.q.ForgetInsightBatches(ctx)
}
