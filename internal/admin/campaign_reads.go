package admin

import (
	"context"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/outreach/campaign"
)

// List returns the campaigns whose name contains search, the newest first.
func (a Campaigns) List(ctx context.Context, by auth.Actor, search string, skip, most int) ([]campaign.Campaign, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Campaigns.Campaigns(ctx, search, skip, most)
}

// Get returns one campaign.
func (a Campaigns) Get(ctx context.Context, by auth.Actor, id int64) (campaign.Campaign, error) {
	if !by.Can(auth.EditMenus) {
		return campaign.Campaign{}, auth.ErrForbidden
	}
	return a.store.Campaigns.Campaign(ctx, id)
}

// Tally counts a campaign's pushes.
func (a Campaigns) Tally(ctx context.Context, by auth.Actor, id int64) (campaign.Tally, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	return a.store.Campaigns.Tally(ctx, id)
}

// Preview returns a campaign's first pushes, with its notice filled in for each.
func (a Campaigns) Preview(ctx context.Context, by auth.Actor, c campaign.Campaign, most int) ([]campaign.Push, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	pushes, err := a.store.Campaigns.Recipients(ctx, c.ID, 0, most)
	for i, push := range pushes {
		if text, err := c.Message.Fill(push.Variables); err == nil {
			pushes[i].Message.Text = text
		}
	}
	return allFor(by, pushes, pushFor), err
}

// Rejects lists the rows of a draft's file that get no push. Whoever uploaded the file sees them unmasked.
func (a Campaigns) Rejects(ctx context.Context, by auth.Actor, c campaign.Campaign, skip, most int) ([]campaign.Reject, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	rejects, err := a.store.Campaigns.Rejects(ctx, c.ID, skip, most)
	if c.UploadedBy != by.Name {
		for i := range rejects {
			rejects[i].Value = textFor(by, rejects[i].Value)
		}
	}
	return rejects, err
}

// Push returns one push.
func (a Campaigns) Push(ctx context.Context, by auth.Actor, id uuid.UUID) (campaign.Push, error) {
	if !by.Can(auth.EditMenus) {
		return campaign.Push{}, auth.ErrForbidden
	}
	push, err := a.store.Campaigns.Push(ctx, id)
	return pushFor(by, push), err
}

// SinglePushes lists the pushes of no campaign, the newest first.
func (a Campaigns) SinglePushes(ctx context.Context, by auth.Actor, skip, most int) ([]campaign.Push, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	pushes, err := a.store.Campaigns.SinglePushes(ctx, skip, most)
	return allFor(by, pushes, pushFor), err
}

// OptOuts lists the opt-outs, the newest first.
func (a Campaigns) OptOuts(ctx context.Context, by auth.Actor, skip, most int) ([]OptOut, error) {
	if !by.Can(auth.EditMenus) {
		return nil, auth.ErrForbidden
	}
	optOuts, err := a.store.Campaigns.OptOuts(ctx, skip, most)
	for i := range optOuts {
		optOuts[i].MSISDN = numberFor(by, optOuts[i].MSISDN)
	}
	return optOuts, err
}
