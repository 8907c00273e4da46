package store

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/engine"
)

// SessionFilter picks sessions. A field that is empty picks all.
type SessionFilter struct {
	Period  Period         `json:"period"`
	MSISDN  string         `json:"-"`
	Account string         `json:"account,omitempty"`
	Code    string         `json:"code,omitempty"`
	Menu    string         `json:"menu,omitempty"`
	Outcome engine.Outcome `json:"outcome,omitempty"`
	// Detail is any part of a session's detail, in either case.
	Detail string `json:"detail,omitempty"`
	// HideNumbers keeps Detail from matching a detail that may hold a phone number, which it could spell out.
	HideNumbers bool `json:"-"`
	// Spellings, if given, are all the ways in which MSISDN may have been recorded. As a pointer, it lets filters be compared.
	Spellings *[]string `json:"-"`
}

// SearchSessions returns a page of sessions, the newest first, without their transcripts.
func (s Records) SearchSessions(ctx context.Context, filter SessionFilter, skip, most int) (records []engine.Record, err error) {
	order := fmt.Sprintf("started_at DESC, id DESC OFFSET %d LIMIT %d", skip, most)
	err = s.eachSession(ctx, filter, order, func(record engine.Record) error {
		records = append(records, record)
		return nil
	})
	return records, err
}

// EachSession streams sessions, the oldest first, without their transcripts. It belongs inside an Export.
func (s Records) EachSession(ctx context.Context, filter SessionFilter, visit func(engine.Record) error) error {
	return s.eachSession(ctx, filter, "started_at, id", visit)
}

func (s Records) eachSession(ctx context.Context, filter SessionFilter, order string, visit func(engine.Record) error) error {
	where := []string{"started_at >= $1", "started_at < $2"}
	args := []any{filter.Period.From, filter.Period.end()}
	if filter.MSISDN != "" {
		args = append(args, spellingsOr(filter.Spellings, filter.MSISDN))
		where = append(where, fmt.Sprintf("msisdn = ANY ($%d)", len(args)))
	}
	for _, condition := range [][2]string{
		{"account", filter.Account}, {"code", filter.Code},
		{"menu", filter.Menu}, {"outcome", string(filter.Outcome)},
	} {
		if condition[1] != "" {
			args = append(args, clean(condition[1]))
			where = append(where, fmt.Sprintf("%s = $%d", condition[0], len(args)))
		}
	}
	if filter.Detail != "" {
		args = append(args, clean(filter.Detail))
		where = append(where, fmt.Sprintf("detail <> '' AND strpos(lower(detail), lower($%d)) > 0", len(args)))
		if filter.HideNumbers {
			where = append(where, `detail !~ '\d(\W{0,2}\d){6}'`)
		}
	}
	rows, err := s.searches.Query(ctx,
		"SELECT id, duration_ms, version, screens, pushed, test, account, msisdn, code, dial, menu, language, outcome, detail"+
			" FROM sessions WHERE "+strings.Join(where, " AND ")+" ORDER BY "+order, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var r engine.Record
		var milliseconds int64
		err := rows.Scan(&r.ID, &milliseconds, &r.Version, &r.Screens, &r.Pushed, &r.Test,
			&r.Account, &r.MSISDN, &r.Code, &r.Dial, &r.Menu, &r.Language, &r.Outcome, &r.Detail)
		if err != nil {
			return err
		}
		r.Duration = time.Duration(milliseconds) * time.Millisecond
		if err := visit(r); err != nil {
			return err
		}
	}
	return rows.Err()
}
