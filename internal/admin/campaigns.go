package admin

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/store"
)

// Save adds a campaign or changes a draft, and has its list read. A
// draft keeps its file if none is given.
func (a Campaigns) Save(ctx context.Context, by auth.Actor, draft campaign.Campaign, file *io.SectionReader) (int64, error) {
	if !by.Can(auth.EditMenus) {
		return draft.ID, auth.ErrForbidden
	}
	var reader *campaign.ListReader
	var unreadable error
	if file != nil {
		// A large workbook takes a while to open, so no transaction waits for that.
		reader, unreadable = campaign.OpenList(file, file.Size(), draft.List.Reading)
	}
	err := a.doInBulk(ctx, by, auth.EditMenus, func(c *change) (err error) {
		var before campaign.Campaign
		if draft.ID != 0 {
			if before, err = c.campaignIn(draft.ID, campaign.Draft); err != nil {
				return err
			}
		}
		faults, err := c.checkMessage(draft.Account, &draft.Message)
		if err != nil {
			return err
		}
		if err := draft.Message.CheckBraces(); err != nil {
			faults.Add("text", "%v", err)
		}
		if draft.Name == "" || !plainText(draft.Name, 100) {
			faults.Add("name", "write a name of up to 100 characters")
		}
		list := before.List
		list.Reading, draft.UploadedBy = draft.List.Reading, before.UploadedBy
		if file != nil {
			if more, refused := errors.AsType[invalid.Fields](unreadable); refused {
				return append(faults, more...)
			} else if unreadable != nil {
				return unreadable
			}
			list, draft.UploadedBy = reader.List, by.Name
		} else if draft.ID == 0 {
			faults.Add("file", "choose a file, or paste the numbers")
		}
		if faults != nil {
			return faults
		}
		// Another sheet or encoding has other headings, which only reading the stored file can tell.
		if file != nil || list.Reading == before.List.Reading {
			if err := c.checkVariables(draft.Message, list.Variables()); err != nil {
				return err
			}
		}
		draft.State = campaign.Loading
		draft.List = campaign.List{Reading: list.Reading}
		if err := c.tx.Campaigns.SaveCampaign(ctx, &draft); err != nil {
			return err
		}
		if file != nil {
			if err := c.tx.SaveCampaignFile(ctx, draft.ID, io.NewSectionReader(file, 0, file.Size())); err != nil {
				return err
			}
		}
		return c.auditSave("campaign", draft.Name, before.ID != 0, before, draft)
	})
	return draft.ID, err
}

func (c *change) checkVariables(message campaign.Message, columns []string) error {
	for _, name := range message.Needs() {
		if !slices.Contains(columns, name) {
			return invalid.New("text", "the list has no column for {{ %s }}; it has %s", name, cmp.Or(strings.Join(columns, ", "), "only numbers"))
		}
	}
	return nil
}

// campaignIn returns a campaign that is in one of some states, and keeps it so until the change ends.
func (c *change) campaignIn(id int64, states ...campaign.State) (campaign.Campaign, error) {
	found, err := c.tx.LockCampaign(c.ctx, id)
	if err == nil && !slices.Contains(states, found.State) {
		err = invalid.New("", "that cannot be done to a campaign whose state is %q", found.State)
	}
	return found, err
}

// Start sends a draft on a schedule.
func (a Campaigns) Start(ctx context.Context, by auth.Actor, id int64, schedule campaign.Schedule) error {
	return a.doInBulk(ctx, by, auth.EditMenus, func(c *change) error {
		draft, err := c.campaignIn(id, campaign.Draft)
		if err != nil {
			return err
		}
		faults := schedule.Check()
		if draft.List.Problem != "" || draft.List.Accepted == 0 {
			faults.Add("", "the list must be read to its end, and have a number to send to")
		}
		stale, err := c.checkMessage(draft.Account, &draft.Message)
		if err != nil {
			return err
		}
		for _, fault := range stale {
			faults.Add("", "%s", fault.Message)
		}
		if faults != nil {
			return faults
		}
		draft.State, draft.Schedule = campaign.Running, schedule
		if err := c.tx.Campaigns.SaveCampaign(ctx, &draft); err != nil {
			return err
		}
		if err := c.tx.Campaigns.DropCampaignFile(ctx, id); err != nil {
			return err
		}
		return c.audit("started", "campaign", draft.Name, nil, draft)
	})
}

// Move pauses, resumes or cancels a campaign that has started.
func (a Campaigns) Move(ctx context.Context, by auth.Actor, id int64, to campaign.State) error {
	action, known := map[campaign.State]string{campaign.Paused: "paused", campaign.Running: "resumed", campaign.Cancelled: "cancelled"}[to]
	return a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error {
		if !known {
			return invalid.New("", "a campaign can be paused, resumed or cancelled")
		}
		started, err := c.campaignIn(id, campaign.Running, campaign.Paused)
		if err != nil {
			return err
		}
		started.State = to
		if err := c.tx.Campaigns.SaveCampaign(ctx, &started); err != nil {
			return err
		}
		return c.audit(action, "campaign", started.Name, nil, nil)
	})
}

// Delete deletes a draft, or a campaign that has ended.
func (a Campaigns) Delete(ctx context.Context, by auth.Actor, id int64) error {
	return a.doInBulk(ctx, by, auth.EditMenus, func(c *change) error {
		before, err := c.campaignIn(id, campaign.Draft, campaign.Cancelled, campaign.Finished)
		if err != nil {
			return err
		}
		if err := c.tx.Campaigns.DeleteCampaign(ctx, id); err != nil {
			return err
		}
		return c.audit("deleted", "campaign", before.Name, before, nil)
	})
}

// Export writes a row for each of a campaign's numbers, in the order of its list.
func (a Campaigns) Export(ctx context.Context, by auth.Actor, id int64, options sheet.Options, w io.Writer) error {
	err := a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error {
		exported, err := c.tx.Campaigns.Campaign(ctx, id)
		if err != nil {
			return err
		}
		if options.Zone, err = c.tx.Config.Zone(ctx); err != nil {
			return err
		}
		return c.audit("exported", "campaign", exported.Name, nil, nil)
	})
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error { return writeCampaign(ctx, view, by, id, options, w) })
}

func writeCampaign(ctx context.Context, view *store.Tx, by auth.Actor, id int64, options sheet.Options, w io.Writer) error {
	exported, err := view.Campaigns.Campaign(ctx, id)
	if err != nil {
		return err
	}
	out, err := sheet.NewWriter(w, options, "row", "msisdn", "status", "detail", "attempts", "time")
	if err != nil {
		return err
	}
	defer out.Abandon()
	for line := 0; ; {
		pushes, err := view.Campaigns.Recipients(ctx, id, line, 5000)
		if err != nil {
			return err
		} else if len(pushes) == 0 {
			return out.Close()
		}
		for _, p := range pushes {
			line = p.Line
			status := string(p.Status)
			if p.Status == campaign.Queued && exported.State == campaign.Cancelled {
				status = string(campaign.Cancelled)
			}
			err := out.Row(sheet.Number(strconv.Itoa(line)), sheet.Text(numberFor(by, p.MSISDN)), sheet.Text(status),
				sheet.Text(p.Detail), sheet.Number(strconv.Itoa(p.Attempts)), sheet.Time(p.ChangedAt))
			if err != nil {
				return err
			}
		}
	}
}
