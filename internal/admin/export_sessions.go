package admin

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// numberLike finds seven or more digits, however a phone number is commonly grouped.
var numberLike = regexp.MustCompile(`\d+(?:\.\d{2,4}){2,}|\p{Nd}(?:(?:[ \x{A0}-]|\) ?| ?\()?\p{Nd}){6,}`)

func maskNumbers(text string) string {
	return numberLike.ReplaceAllStringFunc(text, func(number string) string {
		digits := strings.NewReplacer(" ", "", "\u00A0", "", "-", "", ".", "", "(", "", ")", "").Replace(number)
		if !ussd.IsDigits(digits) {
			return "*******"
		}
		return msisdn.Mask(digits)
	})
}

// SessionFor returns a session as an actor may see it. For one who may not see
// numbers, whatever could be a phone number is masked, wherever it stands.
func SessionFor(by auth.Actor, record engine.Record) engine.Record {
	if by.Can(auth.SeeNumbers) {
		return record
	}
	record.MSISDN, record.Dial, record.Detail = msisdn.Mask(record.MSISDN), maskNumbers(record.Dial), maskNumbers(record.Detail)
	record.Transcript = slices.Clone(record.Transcript)
	for i := range record.Transcript {
		record.Transcript[i].Text = maskNumbers(record.Transcript[i].Text)
	}
	return record
}

// ExportSessions writes a row for each session, the oldest first, with times in
// the installation's zone.
func (a *Admin) ExportSessions(ctx context.Context, by auth.Actor, filter store.SessionFilter, options sheet.Options, w io.Writer) error {
	if filter.MSISDN != "" && !by.Can(auth.SeeNumbers) {
		return auth.ErrForbidden
	}
	err := a.doAlongside(ctx, by, auth.ViewSessions, func(c *change) (err error) {
		if options.Zone, err = c.tx.Zone(ctx); err != nil {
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
	return a.export(ctx, w, func(view *store.Store, w io.Writer) error { return writeSessions(ctx, view, by, filter, options, w) })
}

func writeSessions(ctx context.Context, view *store.Store, by auth.Actor, filter store.SessionFilter, options sheet.Options, w io.Writer) error {
	out, err := sheet.NewWriter(w, options,
		"id", "time", "msisdn", "account", "code", "dial", "menu", "version", "language", "outcome", "detail",
		"screens", "duration_ms", "pushed", "test")
	if err != nil {
		return err
	}
	defer out.Abandon()
	text, number := sheet.Text, func(n int) sheet.Cell { return sheet.Number(strconv.Itoa(n)) }
	err = view.EachSession(ctx, filter, func(r engine.Record) error {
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
