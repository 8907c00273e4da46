package billing

import (
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/ussd"
)

// Status is what is known of a charge.
type Status string

// The statuses.
const (
	// Pending is written, and perhaps sent; the gateway has not answered yet.
	Pending   Status = "pending"
	Confirmed Status = "confirmed"
	// Refused took no money: the gateway said no, or the charge was never sent.
	Refused Status = "refused"
	// Unknown may or may not have taken money.
	Unknown Status = "unknown"
	// Recorded is in the ledger only, to be billed from an export.
	Recorded Status = "recorded"
)

// Statuses lists every status.
var Statuses = []Status{Pending, Confirmed, Refused, Unknown, Recorded}

// Paid reports whether money was taken, or is to be billed.
func (s Status) Paid() bool { return s == Confirmed || s == Recorded }

// Delivery says whether the subscriber got what a charge was for.
type Delivery string

// The states of delivery.
const (
	// NotDelivered is the state until the steps after the charge have run.
	NotDelivered   Delivery = "none"
	Delivered      Delivery = "delivered"
	DeliveryFailed Delivery = "failed"
	// Interrupted may or may not have been delivered: Starhash stopped meanwhile, or the gateway fell silent.
	Interrupted Delivery = "interrupted"
)

// Progress says how far the call that delivers a purchase got. That is a call which changes
// something, and the latest if there are several. It is empty in records of release 1.0, and in corrections.
type Progress string

// The stages of a delivery call.
const (
	NotCalled Progress = "not-called"
	// CallUnanswered is written before the call is made, so the service may or may not have had it.
	CallUnanswered Progress = "no-answer"
	CallRefused    Progress = "refused"
	CallSucceeded  Progress = "succeeded"
	// PartlyDelivered is a call that succeeded, and then another that did not.
	PartlyDelivered Progress = "partly"
)

// ProgressWords says each stage for a person.
var ProgressWords = map[Progress]string{
	NotCalled:       "no delivery call was made",
	CallUnanswered:  "the delivery call was made and had no answer: ask the service about this charge's id",
	CallRefused:     "the service refused the delivery call",
	CallSucceeded:   "the delivery call succeeded",
	PartlyDelivered: "one delivery call succeeded and a later one failed: ask the service about this charge's id",
}

// Charge is a record of the ledger: a charge, or an entry that corrects one.
type Charge struct {
	ID   uuid.UUID
	Time time.Time
	Origin
	Rule string
	Purchase
	Price    Money
	Type     ussd.ChargeType
	Location ussd.ChargeLocation
	Source   string

	Status Status
	// GatewayCode and Detail are the gateway's answer, or why there is none.
	GatewayCode uint32
	Detail      string
	Delivery    Delivery
	Progress    Progress
	// Revision counts the changes, so that a write that is late or repeated
	// cannot undo a newer one.
	Revision int
	// Limit is checked when the charge is first written, and is not kept.
	Limit Limit
	// Inquiry is kept beside the record until there is a verdict. AboutSubscriber is the answer's, and is not kept.
	Inquiry         Inquiry
	AboutSubscriber bool

	// Entry is the kind of record. A correction names the charge that it
	// Corrects and its Author, and has its note as Detail.
	Entry    Entry
	Corrects uuid.UUID
	Author   string
	// Settled and Remedy are what a charge's corrections add up to, if it has any.
	Settled Status
	Remedy  Entry
}

// Origin says who is charged, and where.
type Origin struct {
	Session uuid.UUID
	MSISDN  string
	Account string
	Code    string
	Menu    string
}
