package insight

import (
	"cmp"
	"context"
	"slices"
)

// Answers that roll-ups do not keep are charted from the latest sampleSize responses.
const (
	sampleSize = 2000
	commonest  = 10
)

// Question is a variable that subscribers' answers were saved in.
type Question struct {
	Variable, Title string
	Answers         int64
	Shares          []Share
	// Sampled is set if Shares has only the commonest of the latest answers, which number Sample.
	Sampled bool
	Sample  int64

	step string
}

// ReadQuestions reports on each question that was answered, in the menu's order.
func ReadQuestions(ctx context.Context, reader Reader, q Query) ([]*Question, error) {
	counts, err := reader.InsightCounts(ctx, q, Answered)
	if err != nil {
		return nil, err
	}
	var questions []*Question
	n := newNames(reader, q)
	byVariable := map[string]*Question{}
	for _, c := range counts {
		question := byVariable[c.Name]
		if question == nil {
			question = &Question{Variable: c.Name, Title: n.title(ctx, c.Version, c.Step), step: c.Step}
			byVariable[c.Name] = question
			questions = append(questions, question)
		}
		question.Answers += c.Count
		question.Sampled = question.Sampled || c.Detail == ""
		question.Shares = addShare(question.Shares, n.option(ctx, c.Version, c.Step, c.Detail), c.Count)
	}
	var latest []Response
	if slices.ContainsFunc(questions, func(q *Question) bool { return q.Sampled }) {
		if latest, err = reader.Responses(ctx, q, 0, sampleSize); err != nil {
			return nil, err
		}
	}
	for _, question := range questions {
		if question.Sampled {
			question.sample(latest)
		} else if !slices.ContainsFunc(question.Shares, func(s Share) bool { _, isBand := bandStart(s.Label); return !isBand }) {
			slices.SortFunc(question.Shares, func(a, b Share) int {
				x, _ := bandStart(a.Label)
				y, _ := bandStart(b.Label)
				return x - y
			})
		}
	}
	inMenuOrder(ctx, n, questions, func(q *Question) string { return q.step })
	return questions, n.err
}

func (q *Question) sample(latest []Response) {
	counts := map[string]int64{}
	for _, response := range latest {
		if value, given := response.Answers[q.Variable]; given {
			counts[value]++
			q.Sample++
		}
	}
	q.Shares = nil
	for value, count := range counts {
		q.Shares = append(q.Shares, Share{value, count})
	}
	slices.SortFunc(q.Shares, func(a, b Share) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Label, b.Label)) })
	q.Shares = q.Shares[:min(len(q.Shares), commonest)]
}
