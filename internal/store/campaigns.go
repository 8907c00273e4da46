package store

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/store/db"
)

func campaignOf(row db.Campaign) (campaign.Campaign, error) {
	c := campaign.Campaign{
		ID: row.ID, Name: row.Name, Account: row.Account, State: campaign.State(row.State), UploadedBy: row.UploadedBy, ChangedAt: row.ChangedAt,
	}
	err := errors.Join(json.Unmarshal(row.Message, &c.Message), json.Unmarshal(row.Schedule, &c.Schedule), json.Unmarshal(row.List, &c.List))
	return c, err
}

// decoded converts the rows of a query that hold JSON.
func decoded[Row, T any](rows []Row, err error, convert func(Row) (T, error)) ([]T, error) {
	items := make([]T, len(rows))
	for i := 0; err == nil && i < len(rows); i++ {
		items[i], err = convert(rows[i])
	}
	return items, err
}

// SaveCampaign stores a campaign, and gives a new one its ID.
func (s Campaigns) SaveCampaign(ctx context.Context, c *campaign.Campaign) error {
	message, errMessage := json.Marshal(c.Message)
	schedule, errSchedule := json.Marshal(c.Schedule)
	list, errList := json.Marshal(c.List)
	err := errors.Join(errMessage, errSchedule, errList)
	switch {
	case err != nil:
	case c.ID == 0:
		c.ID, err = s.q.AddCampaign(ctx, db.AddCampaignParams{
			Name: c.Name, Account: c.Account, State: string(c.State), Message: message, Schedule: schedule, List: list, UploadedBy: c.UploadedBy,
		})
	default:
		err = s.q.SaveCampaign(ctx, db.SaveCampaignParams{
			ID: c.ID, Name: c.Name, Account: c.Account, State: string(c.State), Message: message, Schedule: schedule, List: list, UploadedBy: c.UploadedBy,
		})
	}
	return err
}

// Campaign returns one campaign.
func (s Campaigns) Campaign(ctx context.Context, id int64) (campaign.Campaign, error) {
	row, err := s.q.Campaign(ctx, id)
	if err != nil {
		return campaign.Campaign{}, found(err)
	}
	return campaignOf(row)
}

// LockCampaign returns a campaign, which nobody else can change until the transaction ends.
func (tx *Tx) LockCampaign(ctx context.Context, id int64) (campaign.Campaign, error) {
	row, err := tx.q.LockCampaign(ctx, id)
	if err != nil {
		return campaign.Campaign{}, found(err)
	}
	return campaignOf(row)
}

// Campaigns lists those whose name contains search, the newest first.
func (s Campaigns) Campaigns(ctx context.Context, search string, skip, most int) ([]campaign.Campaign, error) {
	rows, err := s.q.Campaigns(ctx, clean(search), int32(skip), int32(most))
	return decoded(rows, err, campaignOf)
}

// RunningCampaigns implements campaign.Queue.
func (s Campaigns) RunningCampaigns(ctx context.Context) ([]campaign.Campaign, error) {
	rows, err := s.q.RunningCampaigns(ctx)
	return decoded(rows, err, campaignOf)
}

// DeleteCampaign deletes a campaign with its list and outcomes.
func (s Campaigns) DeleteCampaign(ctx context.Context, id int64) error {
	return s.q.DeleteCampaign(ctx, id)
}

// FinishCampaigns ends the running campaigns that have nothing left to do.
func (s Campaigns) FinishCampaigns(ctx context.Context) error { return s.q.FinishCampaigns(ctx) }

// Tally counts a campaign's pushes.
func (s Campaigns) Tally(ctx context.Context, id int64) (campaign.Tally, error) {
	rows, err := db.New(s.totals).Tally(ctx, id)
	return each(rows, func(row db.TallyRow) campaign.Count {
		return campaign.Count{Status: campaign.Status(row.Status), Detail: row.Detail, Pushes: int(row.Count)}
	}), err
}

// DropOldPushes deletes the single pushes, drafts and ended campaigns that lie beyond the retention.
func (s Upkeep) DropOldPushes(ctx context.Context) error {
	installation, err := s.all.Config.Installation(ctx)
	if err != nil {
		return err
	}
	return s.q.DropOldCampaigns(ctx, time.Now().AddDate(0, 0, -installation.RetentionDays))
}

// SaveCampaignFile replaces a campaign's file.
func (tx *Tx) SaveCampaignFile(ctx context.Context, id int64, file io.Reader) error {
	err := tx.Campaigns.DropCampaignFile(ctx, id)
	for part := int32(0); err == nil; part++ {
		var content []byte
		if content, err = io.ReadAll(io.LimitReader(file, 1<<20)); err != nil || len(content) == 0 {
			break
		}
		err = tx.q.AddCampaignFilePart(ctx, id, part, content)
	}
	return err
}

// DropCampaignFile deletes a campaign's file and its rejected rows.
func (s Campaigns) DropCampaignFile(ctx context.Context, id int64) error {
	return s.q.DropCampaignFile(ctx, id)
}

// CopyCampaignFile implements campaign.Lists.
func (s Campaigns) CopyCampaignFile(ctx context.Context, id int64, w io.Writer) (size int64, err error) {
	for part := int32(0); ; part++ {
		content, err := s.q.CampaignFilePart(ctx, id, part)
		if errors.Is(found(err), ErrNotFound) {
			return size, nil
		} else if err != nil {
			return size, err
		}
		if _, err := w.Write(content); err != nil {
			return size, err
		}
		size += int64(len(content))
	}
}

// LeaseLists returns the campaigns whose lists nobody is reading. SaveList renews the lease.
func (s Campaigns) LeaseLists(ctx context.Context) ([]int64, error) { return s.q.LeaseLists(ctx) }

// ClearList implements campaign.Lists.
func (s Campaigns) ClearList(ctx context.Context, id int64) error { return s.q.ClearList(ctx, &id) }

// SaveList implements campaign.Lists. It gives ErrNotFound unless the campaign is loading.
func (s Campaigns) SaveList(ctx context.Context, id int64, list campaign.List, state campaign.State) error {
	content, err := json.Marshal(list)
	if err != nil {
		return err
	}
	saved, err := s.q.SaveList(ctx, id, content, string(state))
	if err == nil && saved == 0 {
		return ErrNotFound
	}
	return err
}

// AddRecipients implements campaign.Lists.
func (s Campaigns) AddRecipients(ctx context.Context, id int64, pushes []campaign.Push) (duplicates []campaign.Push, err error) {
	rows := db.AddRecipientsParams{Campaign: id}
	for _, push := range pushes {
		variables, err := variablesJSON(push.Variables)
		if err != nil {
			return nil, err
		}
		rows.Ids = append(rows.Ids, uuid.Must(uuid.NewV7()))
		rows.Lines = append(rows.Lines, int32(push.Line))
		rows.Numbers = append(rows.Numbers, push.MSISDN)
		rows.Variables = append(rows.Variables, variables)
	}
	lines, err := s.q.AddRecipients(ctx, rows)
	added := make(map[int]bool, len(lines))
	for _, line := range lines {
		added[int(line)] = true
	}
	for _, push := range pushes {
		if !added[push.Line] {
			duplicates = append(duplicates, push)
		}
	}
	return duplicates, err
}

// AddRejects implements campaign.Lists.
func (s Campaigns) AddRejects(ctx context.Context, id int64, rejects []campaign.Reject) error {
	rows := db.AddRejectsParams{Campaign: id}
	for _, reject := range rejects {
		rows.Lines = append(rows.Lines, int32(reject.Line))
		rows.Reasons = append(rows.Reasons, clean(reject.Reason))
		rows.Cells = append(rows.Cells, clean(reject.Value[:min(len(reject.Value), 200)]))
	}
	return s.q.AddRejects(ctx, rows)
}

// Rejects lists the rows of a draft's file that get no push.
func (s Campaigns) Rejects(ctx context.Context, id int64, skip, most int) ([]campaign.Reject, error) {
	rows, err := db.New(s.searches).Rejects(ctx, id, int32(skip), int32(most))
	return each(rows, func(row db.RejectsRow) campaign.Reject {
		return campaign.Reject{Line: int(row.Line), Value: row.Value, Reason: row.Reason}
	}), err
}
