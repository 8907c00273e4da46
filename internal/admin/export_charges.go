package admin

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

// Export writes the records that a filter picks, the oldest first, with
// times in the installation's zone. For filter.Closed it writes that period's
// one file, whose zone and byte-order mark do not depend on who asks, or when.
func (a Ledger) Export(ctx context.Context, by auth.Actor, filter store.ChargeFilter, options sheet.Options, w io.Writer) error {
	if !by.Can(auth.ViewCharges) {
		return auth.ErrForbidden
	}
	if err := a.store.Ledger.CheckChargeFilter(ctx, filter); err != nil {
		return err
	}
	var closed store.ClosedPeriod
	err := a.doAlongside(ctx, by, auth.ViewCharges, func(c *change) (err error) {
		if filter.Closed == "" {
			options.Zone, err = c.tx.Config.Zone(ctx)
		} else if filter != (store.ChargeFilter{Closed: filter.Closed}) {
			err = invalid.New("period", "a closed period is exported whole, with no other filter")
		} else if closed, err = c.tx.Ledger.ClosedPeriod(ctx, filter.Closed); errors.Is(err, store.ErrNotFound) {
			err = invalid.New("period", "no closed period is named %q", filter.Closed)
		}
		if err != nil {
			return err
		}
		return c.audit("exported", "charges", string(options.Format), nil, filter)
	})
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error {
		if filter.Closed != "" {
			return a.writeClosedPeriod(ctx, view, &closed, options.Format, w)
		}
		return writeCharges(ctx, view, filter, options, w)
	})
}

// writeClosedPeriod gives a period its checksum the first time, and fails if its
// CSV ever differs from it. The CSV is summed in either format.
func (a *core) writeClosedPeriod(ctx context.Context, view *store.Tx, closed *store.ClosedPeriod, format sheet.Format, w io.Writer) error {
	zone, err := time.LoadLocation(closed.Zone)
	if err != nil {
		return err
	}
	columns := chargeColumns(closed.HasItems)
	hash := sha256.New()
	summed := io.Writer(hash)
	if format == sheet.CSV {
		summed = io.MultiWriter(w, hash)
	}
	csv, err := sheet.NewWriter(summed, sheet.Options{Format: sheet.CSV, BOM: true, Zone: zone}, columns...)
	if err != nil {
		return err
	}
	files := []*sheet.Writer{csv}
	if format != sheet.CSV {
		book, err := sheet.NewWriter(w, sheet.Options{Format: format, Zone: zone}, columns...)
		if err != nil {
			return err
		}
		files = append(files, book)
	}
	if err := writeChargeRows(ctx, view, store.ChargeFilter{Period: closed.Period}, closed.HasItems, files...); err != nil {
		return err
	}
	if err := csv.Close(); err != nil {
		return err
	}
	written := hex.EncodeToString(hash.Sum(nil))
	switch closed.Checksum, err = a.store.Ledger.SetPeriodChecksum(ctx, closed.Name, written); {
	case err != nil:
		return err
	case closed.Checksum != written:
		return fmt.Errorf("the export of %s has the checksum %s, but had %s when it was closed: its records were changed outside Starhash",
			closed.Name, written, closed.Checksum)
	case format != sheet.CSV:
		// Until now the workbook would not open.
		return files[1].Close()
	}
	return nil
}

func writeCharges(ctx context.Context, view *store.Tx, filter store.ChargeFilter, options sheet.Options, w io.Writer) error {
	hasItems, err := view.Config.ItemsInUse(ctx)
	if err != nil {
		return err
	}
	out, err := sheet.NewWriter(w, options, chargeColumns(hasItems)...)
	if err != nil {
		return err
	}
	if err := writeChargeRows(ctx, view, filter, hasItems, out); err != nil {
		return err
	}
	return out.Close()
}

// chargeColumns must keep their order and spelling: closed periods' checksums depend on them.
// An installation that has never sold items goes without theirs, so that its exports stay as its programs know them.
func chargeColumns(hasItems bool) []string {
	columns := []string{
		"id", "time", "msisdn", "account", "code", "menu", "rule", "amount", "currency", "status",
		"detail", "delivery", "session", "type", "location", "source", "entry", "corrects", "author",
	}
	if hasItems {
		columns = append(columns, "item", "quantity")
	}
	return columns
}

func writeChargeRows(ctx context.Context, view *store.Tx, filter store.ChargeFilter, hasItems bool, files ...*sheet.Writer) error {
	var cells []sheet.Cell
	return view.Ledger.EachCharge(ctx, filter, func(c billing.Charge) error {
		text, corrects := sheet.Text, ""
		if c.Corrects != uuid.Nil {
			corrects = c.Corrects.String()
		}
		cells = append(cells[:0],
			text(c.ID.String()), sheet.Time(c.Time), text(c.MSISDN), text(c.Account), text(c.Code), text(c.Menu),
			text(c.Rule), sheet.Number(c.Price.Decimal()), text(c.Price.Currency), text(string(c.Status)),
			text(c.Detail), text(string(c.Delivery)), text(c.Session.String()),
			text(string(c.Type)), text(string(c.Location)), text(c.Source), text(string(c.Entry)), text(corrects), text(c.Author))
		if hasItems {
			var quantity sheet.Cell
			if c.Quantity != 0 {
				quantity = sheet.Number(strconv.Itoa(c.Quantity))
			}
			cells = append(cells, text(c.Item), quantity)
		}
		for _, file := range files {
			if err := file.Row(cells...); err != nil {
				return err
			}
		}
		return nil
	})
}
