package admin

import (
	"context"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/insight"
)

// Outcomes returns the sessions of each menu from a day on.
func (a Insight) Outcomes(ctx context.Context, by auth.Actor, first time.Time) (map[string]insight.Figures, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Insight.InsightOutcomes(ctx, first)
}

// Trend returns a menu's figures by day.
func (a Insight) Trend(ctx context.Context, by auth.Actor, q insight.Query) (insight.Trend, error) {
	if !by.Can(auth.ViewMenus) {
		return insight.Trend{}, auth.ErrForbidden
	}
	return insight.ReadTrend(ctx, a.store.Insight, q)
}

// Funnel returns what subscribers did at each step.
func (a Insight) Funnel(ctx context.Context, by auth.Actor, q insight.Query) (insight.Funnel, error) {
	if !by.Can(auth.ViewMenus) {
		return insight.Funnel{}, auth.ErrForbidden
	}
	return insight.ReadFunnel(ctx, a.store.Insight, q)
}

// Splits compares the groups of a menu's A/B tests by a goal.
func (a Insight) Splits(ctx context.Context, by auth.Actor, q insight.Query, goal string) ([]*insight.Split, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	return insight.ReadSplits(ctx, a.store.Insight, q, goal)
}

// Questions sums up the answers to each of a menu's questions.
func (a Insight) Questions(ctx context.Context, by auth.Actor, q insight.Query) ([]*insight.Question, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	questions, err := insight.ReadQuestions(ctx, a.store.Insight, q)
	for _, question := range questions {
		if question.Sampled {
			for i, share := range question.Shares {
				question.Shares[i].Label = answerFor(by, share.Label)
			}
		}
	}
	return questions, err
}

// Responses returns a page of sessions' answers, the newest first.
func (a Insight) Responses(ctx context.Context, by auth.Actor, q insight.Query, skip, most int) ([]insight.Response, error) {
	if !by.Can(auth.ViewMenus) {
		return nil, auth.ErrForbidden
	}
	responses, err := a.store.Insight.Responses(ctx, q, skip, most)
	return allFor(by, responses, responseFor), err
}
