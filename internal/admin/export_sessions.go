package admin

import (
	"context"
	"io"
	"strconv"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
)

// Export writes a row for each session, the oldest first, with times in
// the installation's zone.
func (a Sessions) Export(ctx context.Context, by auth.Actor, filter store.SessionFilter, options sheet.Options, w io.Writer) error {
	if !maySearch(by, filter) {
		return auth.ErrForbidden
	}
	err := a.doAlongside(ctx, by, auth.ViewSessions, func(c *change) (err error) {
		if options.Zone, err = c.tx.Config.Zone(ctx); err != nil {
			return err
		}
		return c.audit("exported", "sessions", string(options.Format), nil, struct {
			store.SessionFilter
			OneSubscriber bool `json:"one_subscriber,omitempty"`
		}{filter, filter.MSISDN != ""})
	})
	if err != nil {
		return err
	}
	return a.export(ctx, w, func(view *store.Tx, w io.Writer) error { return writeSessions(ctx, view, by, filter, options, w) })
}

func writeSessions(ctx context.Context, view *store.Tx, by auth.Actor, filter store.SessionFilter, options sheet.Options, w io.Writer) error {
	out, err := sheet.NewWriter(w, options,
		"id", "time", "msisdn", "account", "code", "dial", "menu", "version", "language", "outcome", "detail",
		"screens", "duration_ms", "pushed", "test")
	if err != nil {
		return err
	}
	defer out.Abandon()
	text := sheet.Text
	number := func(n int) sheet.Cell { return sheet.Number(strconv.Itoa(n)) }
	err = view.Records.EachSession(ctx, filter, func(r engine.Record) error {
		r = SessionFor(by, r)
		return out.Row(
			text(r.ID.String()), sheet.Time(engine.StartOf(r.ID)), text(r.MSISDN), text(r.Account), text(r.Code), text(r.Dial),
			text(r.Menu), number(r.Version), text(r.Language), text(string(r.Outcome)), text(r.Detail), number(r.Screens),
			number(int(r.Duration.Milliseconds())), text(strconv.FormatBool(r.Pushed)), text(strconv.FormatBool(r.Test)))
	})
	if err != nil {
		return err
	}
	return out.Close()
}
