package admin

import (
	"context"
	"errors"
	"io"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// OptOutsAdded is what became of a list of opt-outs. Rejects holds the first of Rejected rows.
type OptOutsAdded struct {
	Read, Added, Rejected int
	Rejects               []campaign.Reject `json:"-"`
}

const (
	// optOutsAtOnce is small, since a subscriber who opts out meanwhile waits for the batch that has their number.
	optOutsAtOnce = 5000
	rejectsShown  = 500
)

// AddOptOuts adds every number of a list that can be read. A damaged file adds none.
func (a Campaigns) AddOptOuts(ctx context.Context, by auth.Actor, file *io.SectionReader, reading campaign.Reading) (OptOutsAdded, error) {
	if !by.Can(auth.EditMenus) {
		return OptOutsAdded{}, auth.ErrForbidden
	}
	if file == nil {
		return OptOutsAdded{}, invalid.New("file", "choose a file, or paste the numbers")
	}
	// The first reading only looks for damage.
	if _, err := readOptOuts(file, reading, func([]string) (int64, error) { return 0, ctx.Err() }); err != nil {
		return OptOutsAdded{}, err
	}
	// A browser that leaves must not leave half of the list added.
	ctx = context.WithoutCancel(ctx)
	result, failure := readOptOuts(file, reading, func(numbers []string) (added int64, err error) {
		err = a.store.WriteBulk(ctx, func(tx *store.Tx) error {
			added, err = tx.Campaigns.AddOptOuts(ctx, numbers)
			return err
		})
		return added, err
	})
	if failure != nil && result.Added == 0 {
		return result, failure
	}
	err := a.doAlongside(ctx, by, auth.EditMenus, func(c *change) error { return c.audit("added", "opt-outs", "a list", nil, result) })
	return result, errors.Join(failure, err)
}

// readOptOuts gives a list's numbers to add, which counts the new ones, a batch at a time.
func readOptOuts(file *io.SectionReader, reading campaign.Reading, add func([]string) (int64, error)) (result OptOutsAdded, err error) {
	reader, err := campaign.OpenList(file, file.Size(), reading)
	if err != nil {
		return result, err
	}
	var numbers []string
	flush := func() error {
		added, err := add(numbers)
		if err != nil {
			return err
		}
		result.Read += len(numbers)
		result.Added += int(added)
		numbers = numbers[:0]
		return nil
	}
	for row, err := range reader.Rows() {
		if err != nil {
			return result, err
		}
		read, rejects := reader.Numbers(row)
		numbers = append(numbers, read...)
		for _, reject := range rejects {
			result.Rejected++
			if result.Rejected <= rejectsShown {
				result.Rejects = append(result.Rejects, reject)
			}
		}
		if len(numbers) >= optOutsAtOnce {
			if err := flush(); err != nil {
				return result, err
			}
		}
	}
	err = flush()
	return result, err
}

// RemoveOptOut lets a subscriber get pushes again.
func (a Campaigns) RemoveOptOut(ctx context.Context, by auth.Actor, text string) error {
	if !by.Can(auth.EditMenus) {
		return auth.ErrForbidden
	}
	number, err := a.number(ctx, text)
	if err != nil {
		return err
	}
	return a.do(ctx, by, auth.EditMenus, func(c *change) error {
		if removed, err := c.tx.Campaigns.RemoveOptOut(ctx, number); err != nil {
			return err
		} else if !removed {
			return invalid.New("number", "this number has not opted out")
		}
		return c.audit("deleted", "opt-out", msisdn.Mask(number), nil, nil)
	})
}
