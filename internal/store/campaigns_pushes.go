package store

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/store/db"
)

func pushOf(row db.Push) (campaign.Push, error) {
	push := campaign.Push{
		ID: row.ID, Line: int(row.Line), Account: row.Account, MSISDN: row.Msisdn,
		Status: campaign.Status(row.Status), Detail: row.Detail, Attempts: int(row.Attempts), ChangedAt: row.ChangedAt,
	}
	err := json.Unmarshal(row.Variables, &push.Variables)
	if err == nil && row.Message != nil {
		err = json.Unmarshal(row.Message, &push.Message)
	}
	return push, err
}

func onePush(row db.Push, err error) (campaign.Push, error) {
	if err != nil {
		return campaign.Push{}, found(err)
	}
	return pushOf(row)
}

func variablesJSON(variables map[string]string) ([]byte, error) {
	storable := make(map[string]string, len(variables))
	for name, value := range variables {
		storable[clean(name)] = clean(value)
	}
	return json.Marshal(storable)
}

// AddPush queues a single push, and gives it its ID. key may be empty.
// If another push has the key, or is being added with it, this one is not added.
func (s Campaigns) AddPush(ctx context.Context, push *campaign.Push, key string) (added bool, err error) {
	message, errMessage := json.Marshal(push.Message)
	variables, errVariables := variablesJSON(push.Variables)
	if err := errors.Join(errMessage, errVariables); err != nil {
		return false, err
	}
	push.ID = uuid.Must(uuid.NewV7())
	push.Status = campaign.Queued
	row := db.AddPushParams{ID: push.ID, Account: push.Account, Message: message, Msisdn: push.MSISDN, Variables: variables}
	if key != "" {
		row.IdempotencyKey = &key
	}
	count, err := s.q.AddPush(ctx, row)
	return count > 0, err
}

// Push returns one push.
func (s Campaigns) Push(ctx context.Context, id uuid.UUID) (campaign.Push, error) {
	return onePush(s.q.Push(ctx, id))
}

// PushByKey returns the push that was added with an idempotency key.
func (s Campaigns) PushByKey(ctx context.Context, key string) (campaign.Push, error) {
	return onePush(s.q.PushByKey(ctx, key))
}

// SinglePushes lists the pushes of no campaign, the newest first.
func (s Campaigns) SinglePushes(ctx context.Context, skip, most int) ([]campaign.Push, error) {
	rows, err := db.New(s.searches).SinglePushes(ctx, int32(skip), int32(most))
	return decoded(rows, err, pushOf)
}

// Recipients lists a campaign's pushes from after a line of its list.
func (s Campaigns) Recipients(ctx context.Context, id int64, after, most int) ([]campaign.Push, error) {
	rows, err := s.q.Recipients(ctx, id, int32(after), int32(most))
	return decoded(rows, err, pushOf)
}

// AccountsWithPushes lists the accounts on which a push is due, schedules aside.
func (s Campaigns) AccountsWithPushes(ctx context.Context) ([]string, error) {
	return s.q.AccountsWithPushes(ctx)
}

// ClaimSinglePushes implements campaign.Queue.
func (s Campaigns) ClaimSinglePushes(ctx context.Context, account string, most int) ([]campaign.Push, error) {
	rows, err := s.q.ClaimSinglePushes(ctx, account, int32(most))
	return decoded(rows, err, pushOf)
}

// ClaimRecipients implements campaign.Queue.
func (s Campaigns) ClaimRecipients(ctx context.Context, id int64, most int, pause time.Duration) ([]campaign.Push, error) {
	if taken, err := s.q.TakeCampaignTurn(ctx, pause.Seconds(), id); err != nil || taken == 0 {
		return nil, err
	}
	rows, err := s.q.ClaimRecipients(ctx, id, int32(most))
	return decoded(rows, err, pushOf)
}

// SettlePushes implements campaign.Queue.
func (s Campaigns) SettlePushes(ctx context.Context, outcomes []campaign.Outcome) error {
	var rows db.SettlePushesParams
	for _, o := range outcomes {
		rows.Ids = append(rows.Ids, o.ID)
		rows.Statuses = append(rows.Statuses, string(o.Status))
		rows.Details = append(rows.Details, clean(o.Detail))
		rows.Waits = append(rows.Waits, o.Wait.Seconds())
		rows.Claims = append(rows.Claims, int32(o.Claim))
		rows.Attempts = append(rows.Attempts, int32(o.Attempts))
	}
	return s.q.SettlePushes(ctx, rows)
}

// GiveUpPushes fails the pushes whose outcome was lost, and the single ones that have waited an hour.
func (s Campaigns) GiveUpPushes(ctx context.Context) error {
	// An ID begins with the millisecond at which it was made.
	var hourAgo uuid.UUID
	binary.BigEndian.PutUint64(hourAgo[:], uint64(time.Now().Add(-time.Hour).UnixMilli())<<16)
	return s.q.GiveUpPushes(ctx, campaign.DetailUnknown, campaign.DetailExpired, hourAgo)
}

// ErasePushes deletes a subscriber's pushes, and the drafts' files and rejected rows that hold the number.
func (s Campaigns) ErasePushes(ctx context.Context, msisdn string) (int64, error) {
	return s.q.ErasePushes(ctx, msisdn)
}

// OptOut is a subscriber who gets no pushes. Menu is empty unless they asked in one.
type OptOut struct {
	MSISDN, Menu string
	Since        time.Time
}

// OptOuts lists the opt-outs, the newest first.
func (s Campaigns) OptOuts(ctx context.Context, skip, most int) ([]OptOut, error) {
	rows, err := db.New(s.searches).OptOuts(ctx, int32(skip), int32(most))
	return each(rows, func(row db.OptOutsRow) OptOut { return OptOut{row.Msisdn, string(row.Value), row.SavedAt} }), err
}

// OptedOut returns those of the numbers that have opted out.
func (s Campaigns) OptedOut(ctx context.Context, numbers []string) ([]string, error) {
	if err := s.all.Records.respellNotes(ctx, numbers); err != nil {
		return nil, err
	}
	return s.q.OptedOut(ctx, numbers)
}

// AddOptOuts adds numbers, and counts those that are new.
func (s Campaigns) AddOptOuts(ctx context.Context, numbers []string) (int64, error) {
	// In one order, so that two lists of the same numbers cannot deadlock.
	return s.q.AddOptOuts(ctx, slices.Sorted(slices.Values(numbers)))
}

// RemoveOptOut reports whether there was one to remove.
func (s Campaigns) RemoveOptOut(ctx context.Context, msisdn string) (bool, error) {
	if err := s.all.Records.respellNotes(ctx, []string{msisdn}); err != nil {
		return false, err
	}
	removed, err := s.q.RemoveOptOut(ctx, msisdn)
	return removed > 0, err
}
