package campaign

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/ussd"
)

const (
	// Small batches keep a pause prompt, and leave few outcomes unknown after a crash.
	batchesPerSecond = 5
	singlesPerRound  = 50
	// maxUnsettled keeps most of the engine's sessions for those who dial.
	maxUnsettled = 20_000
	postponement = 5 * time.Second
)

// Outcome is what became of one claim of a push.
type Outcome struct {
	ID uuid.UUID
	// Claim is the push's Attempts when it was claimed, and Attempts what they become.
	Claim, Attempts int
	Status          Status
	Detail          string
	// Wait is the time before a Queued push is due again.
	Wait time.Duration
}

// Queue holds the pushes. A claim durably marks them Sent, and gives each to one caller.
type Queue interface {
	RunningCampaigns(ctx context.Context) ([]Campaign, error)
	ClaimSinglePushes(ctx context.Context, account string, most int) ([]Push, error)
	// ClaimRecipients gives none unless the campaign is running and the last claim's pause is over.
	ClaimRecipients(ctx context.Context, id int64, most int, pause time.Duration) ([]Push, error)
	OptedOut(ctx context.Context, numbers []string) ([]string, error)
	SettlePushes(ctx context.Context, outcomes []Outcome) error
}

// Sender takes pushes from the queue to the engine, and their outcomes back.
type Sender struct {
	Queue  Queue
	Links  Links
	Engine interface {
		Push(ussd.Link, engine.Push) error
	}

	unsettled atomic.Int64
	mu        sync.Mutex
	outcomes  []Outcome
}

// Round sends one batch of what is due on an account. now is in the zone of quiet hours.
func (s *Sender) Round(ctx context.Context, account string, now time.Time) error {
	link, ok := s.Links.Link(account)
	if !ok || link.Congested() {
		return nil
	}
	singles, err := s.Queue.ClaimSinglePushes(ctx, account, singlesPerRound)
	if err != nil {
		return err
	}
	if err := s.send(ctx, link, singles, Campaign{}); err != nil {
		return err
	}
	campaigns, err := s.Queue.RunningCampaigns(ctx)
	for _, c := range campaigns {
		if c.Account != account || !c.Schedule.Open(now) || s.Unsettled() >= maxUnsettled {
			continue
		}
		batch, pause := c.Schedule.Pace()
		pushes, err := s.Queue.ClaimRecipients(ctx, c.ID, batch, pause)
		if err == nil {
			err = s.send(ctx, link, pushes, c)
		}
		if err != nil {
			return err
		}
	}
	return err
}

// Pace turns the rate into batches. It rounds their size up, because Round cannot send more than batchesPerSecond.
func (s Schedule) Pace() (batch int, pause time.Duration) {
	batch = (s.Rate + batchesPerSecond - 1) / batchesPerSecond
	return batch, time.Duration(batch) * time.Second / time.Duration(s.Rate)
}

func (s *Sender) send(ctx context.Context, link ussd.Link, pushes []Push, c Campaign) error {
	if len(pushes) == 0 {
		return nil
	}
	s.unsettled.Add(int64(len(pushes)))
	numbers := make([]string, len(pushes))
	for i, push := range pushes {
		numbers[i] = push.MSISDN
	}
	optedOut, err := s.Queue.OptedOut(ctx, numbers)
	for _, push := range pushes {
		switch {
		case err != nil:
			s.report(unsent(push, Queued, ""))
		case slices.Contains(optedOut, push.MSISDN):
			s.report(unsent(push, Failed, DetailOptedOut))
		default:
			s.push(link, push, cmp.Or(push.Message, c.Message), c.Schedule)
		}
	}
	return err
}

func (s *Sender) push(link ussd.Link, push Push, message Message, schedule Schedule) {
	variables := make(map[string]any, len(push.Variables))
	for name, value := range push.Variables {
		variables[name] = value
	}
	text, err := message.Fill(push.Variables)
	if err == nil {
		err = s.Engine.Push(link, engine.Push{
			MSISDN: push.MSISDN, Code: message.Code, Text: text, Menu: message.Menu, Variables: variables,
			Done: func(result engine.PushOutcome) { s.report(outcomeOf(push, result, schedule)) },
		})
	}
	switch {
	case err == nil:
	case errors.Is(err, engine.ErrInSession):
		s.report(unsent(push, Queued, DetailInSession))
	case errors.Is(err, engine.ErrBusy), errors.Is(err, ussd.ErrLinkDown), errors.Is(err, ussd.ErrLinkFull):
		s.report(unsent(push, Queued, DetailNoRoom))
	default:
		s.report(unsent(push, Failed, err.Error()))
	}
}

// unsent is the outcome of a push that never left, and so used no attempt.
func unsent(push Push, status Status, detail string) Outcome {
	return Outcome{push.ID, push.Attempts, push.Attempts - 1, status, detail, postponement}
}

// outcomeOf turns a result into an outcome. It retries only where the network has said that the handset saw nothing.
func outcomeOf(push Push, result engine.PushOutcome, schedule Schedule) Outcome {
	outcome := Outcome{ID: push.ID, Claim: push.Attempts, Attempts: push.Attempts, Status: Failed}
	unreached, retry := map[ussd.Reason]string{ussd.Busy: DetailBusy, ussd.Absent: DetailAbsent}[result.Cause.Reason]
	outcome.Detail = cmp.Or(unreached, result.Cause.Words, DetailUnknown)
	switch {
	case result.Delivered:
		outcome.Status, outcome.Detail = Delivered, ""
	case retry && push.Attempts <= schedule.Retries:
		outcome.Status = Queued
		outcome.Wait = time.Duration(schedule.RetryMinutes) * time.Minute
	}
	return outcome
}

func (s *Sender) report(outcomes ...Outcome) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.outcomes = append(s.outcomes, outcomes...)
}

// Unsettled counts the claimed pushes whose outcomes are not stored yet.
func (s *Sender) Unsettled() int { return int(s.unsettled.Load()) }

// Settle stores the outcomes so far, or keeps them for the next call.
func (s *Sender) Settle(ctx context.Context) error {
	s.mu.Lock()
	outcomes := s.outcomes
	s.outcomes = nil
	s.mu.Unlock()
	if len(outcomes) == 0 {
		return nil
	}
	if err := s.Queue.SettlePushes(ctx, outcomes); err != nil {
		s.report(outcomes...)
		return err
	}
	s.unsettled.Add(-int64(len(outcomes)))
	return nil
}
