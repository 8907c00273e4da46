package admin

import (
	"time"

	"github.com/starhash/starhash/internal/store"
)

// These are what operations take and return, named here so that callers need not import the store.
//
//nolint:revive // Each is documented in the store.
type (
	Account       = store.Account
	AuditEntry    = store.AuditEntry
	AuditFilter   = store.AuditFilter
	ChargeFilter  = store.ChargeFilter
	ChargeQueue   = store.ChargeQueue
	ChargeTotal   = store.ChargeTotal
	ClosedPeriod  = store.ClosedPeriod
	Draft         = store.Draft
	ImportState   = store.ImportState
	Installation  = store.Installation
	LiveMenu      = store.LiveMenu
	MenuSummary   = store.MenuSummary
	MenuVersion   = store.MenuVersion
	OptOut        = store.OptOut
	Period        = store.Period
	RowChange     = store.RowChange
	Schedule      = store.Schedule
	Service       = store.Service
	SessionFilter = store.SessionFilter
	Statement     = store.Statement
	Table         = store.Table
	TableChanges  = store.TableChanges
	Tester        = store.Tester
	Token         = store.Token
)

// The queues of charges that wait for finance.
const (
	UnknownCharges     = store.UnknownCharges
	UndeliveredCharges = store.UndeliveredCharges
)

// The states of an import.
const (
	ImportReading  = store.ImportReading
	ImportReady    = store.ImportReady
	ImportApplying = store.ImportApplying
	ImportApplied  = store.ImportApplied
	ImportFinal    = store.ImportFinal
	ImportUndoing  = store.ImportUndoing
	ImportUndone   = store.ImportUndone
	ImportFailed   = store.ImportFailed
)

// ErrNotFound is the error for a thing that is not stored.
var ErrNotFound = store.ErrNotFound

// ParsePeriod reads the two ends of a period. See store.ParsePeriod.
func ParsePeriod(from, to string, zone *time.Location) (Period, error) {
	return store.ParsePeriod(from, to, zone)
}
