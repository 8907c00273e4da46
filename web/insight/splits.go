package insight

import (
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func splits(r *page.Request, rep report) (templ.Component, error) {
	goal := r.Field("goal")
	splits, err := r.Admin.Insight.Splits(r.Context(), r.Actor, rep.query, goal)
	goals := []ui.Choice{{Label: "Choose a screen"}}
	alike := map[string]int{}
	for _, split := range splits {
		for _, g := range split.Goals {
			if choice := (ui.Choice{Value: g.ID, Label: g.Title}); !slices.Contains(goals, choice) {
				goals = append(goals, choice)
				alike[g.Title]++
			}
		}
	}
	for i, g := range goals {
		if alike[g.Label] > 1 {
			goals[i].Label += " (" + g.Value + ")"
		}
	}
	return splitsView(rep, splits, goals, goal != ""), err
}

func verdict(arms []insight.Arm) (ui.Tone, string) {
	switch winner, enough := insight.Judge(arms); {
	case !enough:
		return ui.Warn, fmt.Sprintf("Too little data to compare. Each of two or more groups needs %d subscribers, and enough to expect %d who reach the goal and %[2]d who do not.",
			insight.MinSubscribers, insight.MinOutcomes)
	case winner == "":
		return ui.Plain, "No clear winner. A difference of this size could be chance."
	default:
		return ui.Good, fmt.Sprintf("“%s” does best, with 95%% confidence.", winner)
	}
}

func likelyRange(arm insight.Arm) string {
	low, high := arm.Range()
	return fmt.Sprintf("%.1f%% to %.1f%%", 100*low, 100*high)
}
