// Package campaign owns pushes: what a campaign is, how its list is read, and
// how its pushes are sent at most once. It knows no SQL and no protocol.
package campaign

import (
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// State is where a campaign stands.
type State string

// The states. A running campaign may be waiting for its start, or for quiet hours to end.
const (
	Loading   State = "loading"
	Draft     State = "draft"
	Running   State = "running"
	Paused    State = "paused"
	Cancelled State = "cancelled"
	Finished  State = "finished"
)

// Campaign is one message for a list of numbers.
type Campaign struct {
	ID         int64     `json:"id"`
	Name       string    `json:"name"`
	Account    string    `json:"account"`
	State      State     `json:"state"`
	Message    Message   `json:"message"`
	Schedule   Schedule  `json:"schedule"`
	List       List      `json:"-"`
	UploadedBy string    `json:"-"`
	ChangedAt  time.Time `json:"-"`
}

// Status is where a push stands.
type Status string

// The statuses. A push is marked Sent before it leaves.
const (
	Queued    Status = "queued"
	Sent      Status = "sent"
	Delivered Status = "delivered"
	Failed    Status = "failed"
)

// The details of a push that are ours rather than a gateway's.
const (
	DetailOptedOut  = "the subscriber has opted out"
	DetailBusy      = "the handset was busy"
	DetailAbsent    = "the handset was off or out of reach"
	DetailInSession = "the subscriber is in a session"
	DetailNoRoom    = "the gateway is not ready"
	DetailUnknown   = "it may have been sent, but its outcome was lost"
	DetailExpired   = "it could not be sent within an hour"
)

// Push is a message for one number. Only a single push has its own Account and Message.
type Push struct {
	ID        uuid.UUID
	Line      int
	Account   string
	Message   Message
	MSISDN    string
	Variables map[string]string
	Status    Status
	Detail    string
	Attempts  int
	ChangedAt time.Time
}

// Count is the number of a campaign's pushes with one status and detail.
type Count struct {
	Status Status
	Detail string
	Pushes int
}

// Tally counts all of a campaign's pushes.
type Tally []Count

// Of returns the number of pushes with a status.
func (t Tally) Of(status Status) (pushes int) {
	for _, count := range t {
		if count.Status == status {
			pushes += count.Pushes
		}
	}
	return pushes
}

// Schedule says when and how fast a campaign is sent.
type Schedule struct {
	Start time.Time `json:"start,omitzero"`
	// Rate is in pushes a second.
	Rate int `json:"rate"`
	// QuietFrom and QuietUntil are times of day such as 21:00, or both empty.
	QuietFrom    string `json:"quiet_from"`
	QuietUntil   string `json:"quiet_until"`
	Retries      int    `json:"retries"`
	RetryMinutes int    `json:"retry_minutes"`
}

const clock = "15:04"

// Check returns the schedule's faults.
func (s Schedule) Check() (faults invalid.Fields) {
	within := func(field string, value, least, most int) {
		if value < least || value > most {
			faults.Add(field, "write a whole number from %d to %d", least, most)
		}
	}
	within("rate", s.Rate, 1, 2000)
	within("retries", s.Retries, 0, 10)
	within("retry_minutes", s.RetryMinutes, 1, 1440)
	if s.QuietFrom == "" && s.QuietUntil == "" {
		return faults
	}
	for field, text := range map[string]string{"quiet_from": s.QuietFrom, "quiet_until": s.QuietUntil} {
		if _, err := time.Parse(clock, text); err != nil || len(text) != len(clock) {
			faults.Add(field, "write a time such as 08:00, or leave both empty")
		}
	}
	if s.QuietFrom == s.QuietUntil {
		faults.Add("quiet_until", "quiet hours must end at another time than they begin")
	}
	return faults
}

// Quiet reports whether now, in its own zone, is within the quiet hours.
func (s Schedule) Quiet(now time.Time) bool {
	at := now.Format(clock)
	if s.QuietFrom <= s.QuietUntil {
		return s.QuietFrom <= at && at < s.QuietUntil
	}
	return s.QuietFrom <= at || at < s.QuietUntil
}

// Open reports whether pushes may leave now.
func (s Schedule) Open(now time.Time) bool { return !now.Before(s.Start) && !s.Quiet(now) }
