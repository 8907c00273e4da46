package api

import (
	"errors"
	"io"
	"net/http"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
)

// session has the columns of the export, and the transcript when it is read alone.
type session struct {
	ID         uuid.UUID      `json:"id"`
	Time       time.Time      `json:"time"`
	MSISDN     string         `json:"msisdn"`
	Account    string         `json:"account"`
	Code       string         `json:"code"`
	Dial       string         `json:"dial"`
	Menu       string         `json:"menu"`
	Version    int            `json:"version"`
	Language   string         `json:"language"`
	Outcome    engine.Outcome `json:"outcome"`
	Detail     string         `json:"detail"`
	Screens    int            `json:"screens"`
	DurationMS int64          `json:"duration_ms"`
	Pushed     bool           `json:"pushed"`
	Test       bool           `json:"test"`

	Transcript []transcriptEntry `json:"transcript,omitempty"`
}

type transcriptEntry struct {
	// At counts from the start of the session.
	At   uint32           `json:"at_ms"`
	Kind engine.EntryKind `json:"kind"`
	Step string           `json:"step,omitempty"`
	Text string           `json:"text"`
}

func sessionOf(s engine.Record) session {
	return session{
		s.ID, engine.StartOf(s.ID).UTC(), s.MSISDN, s.Account, s.Code, s.Dial, s.Menu, s.Version, s.Language,
		s.Outcome, s.Detail, s.Screens, s.Duration.Milliseconds(), s.Pushed, s.Test,
		convert(s.Transcript, func(e engine.Entry) transcriptEntry { return transcriptEntry(e) }),
	}
}

var dialParameters = []parameter{
	{Name: "msisdn", Description: "A subscriber's number. A marketer's token may not search by it."},
	{Name: "account", Description: "A gateway account's name."},
	{Name: "code", Description: "A service code, with # written as %23."},
}

func init() {
	filters := slices.Concat(periodParameters, dialParameters, []parameter{
		{Name: "menu", Description: "A menu's name."},
		{"outcome", "How the session ended.", oneOf(engine.Outcomes...)},
		{Name: "detail", Description: "Any part of the detail, in either case, such as: the call to wallet failed."},
	})
	register(endpoint{
		ID: "listSessions", Method: http.MethodGet, Path: "/sessions", Summary: "Search the sessions, the newest first.",
		Need: auth.ViewSessions, Query: slices.Concat(filters, pagingParameters),
		Answers: answers{http.StatusOK: reflect.TypeFor[list[session]]()}, Handle: listSessions,
	}, endpoint{
		ID: "exportSessions", Method: http.MethodGet, Path: "/sessions/export", Summary: "Export sessions, the oldest first.",
		Need: auth.ViewSessions, Query: slices.Concat(filters, []parameter{formatParameter}),
		Answers: answers{http.StatusOK: reflect.TypeFor[spreadsheet]()}, Handle: export("sessions", sessionFilter, writeSessions),
	}, endpoint{
		ID: "getSession", Method: http.MethodGet, Path: "/sessions/{id}", Summary: "Read one session with its transcript.",
		Need: auth.ViewSessions, Answers: answers{http.StatusOK: reflect.TypeFor[session]()}, Handle: getSession,
	})
	describe[engine.Outcome](oneOf(engine.Outcomes...))
	describe[engine.EntryKind](oneOf(engine.EntryKinds...))
}

func sessionFilter(r *page.Request) (admin.SessionFilter, error) {
	filter, err := r.Admin.Sessions.Filter(r.Context(), r.Actor, admin.SessionSearch{
		From: r.Field("from"), To: r.Field("to"), Number: r.Field("msisdn"), Account: r.Field("account"),
		Code: r.Field("code"), Menu: r.Field("menu"), Outcome: r.Field("outcome"), Detail: r.Field("detail"),
	})
	return filter, asMSISDN(err)
}

// asMSISDN gives a refused number the name that it has here.
func asMSISDN(err error) error {
	faults, _ := errors.AsType[invalid.Fields](err)
	for i := range faults {
		if faults[i].Name == "number" {
			faults[i].Name = "msisdn"
		}
	}
	return err
}

func listSessions(r *page.Request) error {
	filter, err := sessionFilter(r)
	if err != nil {
		return err
	}
	return sendPage(r, func(skip, most int) ([]session, error) {
		records, err := r.Admin.Sessions.Search(r.Context(), r.Actor, filter, skip, most)
		endNow(r)
		return convert(records, sessionOf), err
	})
}

func getSession(r *page.Request) error {
	id, err := idOf(r)
	if err != nil {
		return err
	}
	record, err := r.Admin.Sessions.Get(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.JSON(http.StatusOK, sessionOf(record))
}

func writeSessions(r *page.Request, filter admin.SessionFilter, options sheet.Options, w io.Writer) error {
	return r.Admin.Sessions.Export(r.Context(), r.Actor, filter, options, w)
}
