package admin

import (
	"context"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// UploadStatement keeps an operator's billing file. It gets the mapping of the
// last file with the same header, or else a guess to be confirmed.
func (a Ledger) UploadStatement(ctx context.Context, by auth.Actor, name string, content []byte) (id int64, err error) {
	if !by.Can(auth.ManageCharges) {
		return 0, auth.ErrForbidden
	}
	if len(content) > reconcile.MaxFileSize {
		return 0, invalid.New("file", "a billing file is at most %d MB: split it by week or by day", reconcile.MaxFileSize>>20)
	}
	reader, err := reconcile.Mapping{}.Open(content)
	if err != nil {
		return 0, err
	}
	signature := reconcile.Signature(reader.Layout)
	err = a.doInBulk(ctx, by, auth.ManageCharges, func(c *change) error {
		mapping, err := c.tx.Ledger.MappingForHeader(ctx, signature)
		known, err := exists(err)
		if err != nil {
			return err
		}
		mapping.From, mapping.To = "", ""
		if !slices.Contains(reader.Sheets, mapping.Sheet) {
			mapping.Sheet = ""
		}
		if !known || signature == "" {
			if mapping, err = c.guessMapping(reconcile.Guess(reader.Layout)); err != nil {
				return err
			}
		}
		if id, err = c.tx.Ledger.AddStatement(ctx, store.Statement{Name: name, UploadedBy: by.Name, Mapping: mapping, Content: content}, signature); err != nil {
			return err
		}
		return c.audit("added", "billing file", strings.ToValidUTF8(name, "?"), nil, nil)
	})
	return id, err
}

func (c *change) guessMapping(m reconcile.Mapping) (reconcile.Mapping, error) {
	installation, err := c.tx.Config.Installation(c.ctx)
	if err != nil {
		return m, err
	}
	rules, err := c.tx.Config.Rules(c.ctx)
	m.Zone = installation.Timezone
	if len(rules) > 0 {
		m.Currency = rules[0].Price.Currency
	}
	return m, err
}

// MapStatement confirms how a billing file is read, if it can be read so.
func (a Ledger) MapStatement(ctx context.Context, by auth.Actor, id int64, mapping reconcile.Mapping) error {
	if !by.Can(auth.ManageCharges) {
		return auth.ErrForbidden
	}
	statement, err := a.store.Ledger.Statement(ctx, id)
	if err != nil {
		return err
	}
	mapping.Currency = strings.ToUpper(mapping.Currency)
	mapping.Confirmed = true
	statement.Mapping = mapping
	if _, err := readStatement(ctx, a.store.Config, statement); err != nil {
		return err
	}
	return a.doAlongside(ctx, by, auth.ManageCharges, func(c *change) error {
		if err := c.tx.Ledger.MapStatement(ctx, id, mapping); err != nil {
			return err
		}
		return c.audit("changed", "billing file", statement.Name, nil, nil)
	})
}

// DeleteStatement removes a billing file. What was settled from it stays.
func (a Ledger) DeleteStatement(ctx context.Context, by auth.Actor, id int64) error {
	return a.doInBulk(ctx, by, auth.ManageCharges, func(c *change) error {
		name, err := c.tx.Ledger.DeleteStatement(ctx, id)
		if err != nil {
			return err
		}
		return c.audit("deleted", "billing file", name, nil, nil)
	})
}
