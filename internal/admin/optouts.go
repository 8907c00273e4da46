package admin

import (
	"context"
	"io"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/campaign"
	"github.com/starhash/starhash/internal/invalid"
	"github.com/starhash/starhash/internal/msisdn"
)

// OptOutsAdded is what became of a list of opt-outs. Rejects holds the first of Rejected rows.
type OptOutsAdded struct {
	Read, Added, Rejected int
	Rejects               []campaign.Reject `json:"-"`
}

// AddOptOuts adds every number of a list that can be read.
func (a *Admin) AddOptOuts(ctx context.Context, by auth.Actor, file *io.SectionReader, reading campaign.Reading) (result OptOutsAdded, err error) {
	if !by.Can(auth.EditMenus) {
		return result, auth.ErrForbidden
	}
	if file == nil {
		return result, invalid.New("file", "choose a file, or paste the numbers")
	}
	reader, err := campaign.OpenList(file, file.Size(), reading)
	if err != nil {
		return result, err
	}
	err = a.do(ctx, by, auth.EditMenus, func(c *change) error {
		var numbers []string
		flush := func() error {
			added, err := c.tx.AddOptOuts(ctx, numbers)
			result.Read, result.Added, numbers = result.Read+len(numbers), result.Added+int(added), numbers[:0]
			return err
		}
		for row, err := range reader.Rows() {
			if err != nil {
				return err
			}
			read, rejects := reader.Numbers(row)
			numbers = append(numbers, read...)
			for _, reject := range rejects {
				if result.Rejected++; result.Rejected <= 500 {
					result.Rejects = append(result.Rejects, reject)
				}
			}
			if len(numbers) >= 5000 {
				if err := flush(); err != nil {
					return err
				}
			}
		}
		if err := flush(); err != nil {
			return err
		}
		return c.audit("added", "opt-outs", "a list", nil, result)
	})
	return result, err
}

// RemoveOptOut lets a subscriber get pushes again.
func (a *Admin) RemoveOptOut(ctx context.Context, by auth.Actor, text string) error {
	number, err := a.Number(ctx, text)
	if err != nil {
		return err
	}
	return a.do(ctx, by, auth.EditMenus, func(c *change) error {
		if removed, err := c.tx.RemoveOptOut(ctx, number); err != nil {
			return err
		} else if !removed {
			return invalid.New("number", "this number has not opted out")
		}
		return c.audit("deleted", "opt-out", msisdn.Mask(number), nil, nil)
	})
}
