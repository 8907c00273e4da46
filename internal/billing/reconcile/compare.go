package reconcile

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Finding is what a comparison says of a line, a charge, or the pair.
type Finding string

// The findings.
const (
	Matched    Finding = "matched"
	Differs    Finding = "differs"
	OnlyTheirs Finding = "only-theirs"
	OnlyOurs   Finding = "only-ours"
	Unread     Finding = "unread"
)

// Findings lists every finding.
var Findings = []Finding{Matched, Differs, OnlyTheirs, OnlyOurs, Unread}

// Ours is what a comparison keeps of a charge.
type Ours struct {
	ID     uuid.UUID
	Time   time.Time
	MSISDN string
	Amount billing.Money
	Status billing.Status
	// Doubt says why an unknown charge that the file lacks is not among NotPaid.
	Doubt string

	account string
}

// Pair has a line, a charge, or both. Under OnlyTheirs, a charge is one that we hold as refused.
type Pair struct {
	Line *Line
	Ours *Ours
}

// Comparison sets a file against the ledger.
type Comparison struct {
	*File
	// Since and Until bound the charges that the file is expected to hold.
	Since, Until time.Time
	Pairs        map[Finding][]Pair
	// Paid are the unknown charges that the file has, and NotPaid those that it surely lacks.
	Paid, NotPaid []*Ours

	ours  map[string][]*Ours
	count int
	// sureSince and sureUntil bound the time that the file is known to cover; it may end in the middle of a day.
	sureSince, sureUntil time.Time
}

// Compare starts a comparison. A zero since or until is the file's own first or last day.
func Compare(f *File, since, until time.Time) *Comparison {
	c := &Comparison{File: f, Since: since, Until: until, Pairs: map[Finding][]Pair{}, ours: map[string][]*Ours{}}
	if since.IsZero() {
		c.Since = calendar.StartOfDay(f.First.In(f.Zone), f.Zone)
		since = f.First
	}
	if until.IsZero() {
		c.Until = calendar.StartOfNextDay(f.Last, f.Zone)
		until = f.Last
	}
	// A charge near either end may be in the operator's next file.
	c.sureSince, c.sureUntil = since.Add(c.slack()), until.Add(-c.slack())
	return c
}

func (c *Comparison) slack() time.Duration { return time.Duration(c.mapping.Minutes) * time.Minute }

// Reach returns the span of time whose charges must be given to Add.
func (c *Comparison) Reach() (since, until time.Time) {
	return c.Since.Add(-c.slack()), c.Until.Add(c.slack())
}

// Add takes the ledger's next record, the oldest first.
func (c *Comparison) Add(charge billing.Charge) error {
	if charge.Entry != billing.ChargeEntry || charge.Price.Currency != c.mapping.Currency {
		return nil
	}
	c.count++
	if c.count > MaxCharges {
		return invalid.New("to", "the ledger has more than %d charges in these days: choose an account, or fewer days", MaxCharges)
	}
	number := charge.MSISDN
	if international, err := msisdn.Parse(number, c.country); err == nil {
		number = international
	}
	c.ours[number] = append(c.ours[number], &Ours{
		ID: charge.ID, Time: charge.Time, MSISDN: charge.MSISDN, Amount: charge.Price, Status: charge.Standing(), account: charge.Account,
	})
	return nil
}

// Finish pairs lines with charges.
func (c *Comparison) Finish() {
	theirs := map[string][]*Line{}
	for i := range c.Lines {
		theirs[c.Lines[i].MSISDN] = append(theirs[c.Lines[i].MSISDN], &c.Lines[i])
	}
	doubt := ""
	for i := range c.Unread {
		c.found(Unread, &c.Unread[i], nil)
		if !c.Unread[i].footer {
			doubt = "it may be in a row that was not read"
		}
	}
	for number, lines := range theirs {
		c.pair(lines, c.ours[number], doubt)
		delete(c.ours, number)
	}
	for number, charges := range c.ours {
		if number == "" {
			c.pair(nil, charges, "its number was erased, so it cannot be looked for")
		} else {
			c.pair(nil, charges, doubt)
		}
	}
	c.ours = nil
	c.spareOtherAccounts()
	for _, pairs := range c.Pairs {
		slices.SortFunc(pairs, func(a, b Pair) int {
			if a.Line != nil {
				return cmp.Compare(a.Line.Row, b.Line.Row)
			}
			return cmp.Or(a.Ours.Time.Compare(b.Ours.Time), slices.Compare(a.Ours.ID[:], b.Ours.ID[:]))
		})
	}
}

// spareOtherAccounts keeps one operator's file from settling the charges of
// another: it counts only for the accounts in which it has a match. A chosen
// account is no proof, since a later file with the same header inherits it.
func (c *Comparison) spareOtherAccounts() {
	covered := map[string]bool{}
	for _, pair := range c.Pairs[Matched] {
		covered[pair.Ours.account] = true
	}
	c.NotPaid = slices.DeleteFunc(c.NotPaid, func(ours *Ours) bool {
		if !covered[ours.account] {
			ours.Doubt = "the file matches no charge of the account " + ours.account + ", so it may be another network's"
		}
		return ours.Doubt != ""
	})
}

func (c *Comparison) found(finding Finding, line *Line, ours *Ours) {
	c.Pairs[finding] = append(c.Pairs[finding], Pair{line, ours})
}

// pair deals with one subscriber. Charges that are known to be paid choose first,
// whatever their amounts, so that an unknown one is never settled by another's line.
func (c *Comparison) pair(lines []*Line, charges []*Ours, doubt string) {
	const unexplained = "a row of the same number matches nothing, and may be this charge"
	m := newMatching(lines, c.slack())
	doubtful := func(s billing.Status) bool { return s == billing.Unknown || s == billing.Pending }
	refused := func(s billing.Status) bool { return s == billing.Refused }
	for _, kind := range []func(billing.Status) bool{billing.Status.Paid, doubtful, refused} {
		for _, sameAmount := range []bool{true, false} {
			for _, ours := range charges {
				if kind(ours.Status) && !m.placed[ours] && (sameAmount || !refused(ours.Status)) {
					m.place(ours, sameAmount)
				}
			}
		}
	}
	for i, line := range m.lines {
		switch ours := m.taken[i]; {
		case ours == nil || refused(ours.Status):
			c.found(OnlyTheirs, line, ours)
			doubt = unexplained
		case !agree(line, ours):
			c.found(Differs, line, ours)
			doubt = unexplained
		default:
			c.found(Matched, line, ours)
			if ours.Status == billing.Unknown {
				c.Paid = append(c.Paid, ours)
			}
		}
	}
	for _, ours := range charges {
		if m.placed[ours] || refused(ours.Status) || !c.expects(ours) {
			continue
		}
		c.found(OnlyOurs, nil, ours)
		switch {
		case ours.Status != billing.Unknown:
		case doubt != "":
			ours.Doubt = doubt
		case !ours.Time.After(c.sureSince) || !ours.Time.Before(c.sureUntil):
			ours.Doubt = "it is beyond or close to an end of the file, so it may be in the one before or after"
		case c.contested(m, ours):
			ours.Doubt = "a row that fits it went to a charge that the file need not hold"
		default:
			c.NotPaid = append(c.NotPaid, ours)
		}
	}
}

// Doubtful counts the unknown charges that have a Doubt.
func (c *Comparison) Doubtful() (count int) {
	for _, pair := range c.Pairs[OnlyOurs] {
		if pair.Ours.Doubt != "" {
			count++
		}
	}
	return count
}

func (c *Comparison) expects(ours *Ours) bool {
	return !ours.Time.Before(c.Since) && ours.Time.Before(c.Until)
}

// contested reports whether a line that fits an unknown charge went to one that
// the file need not hold: of another day, or never sent to the operator.
func (c *Comparison) contested(m *matching, unknown *Ours) bool {
	for i, other := range m.taken {
		if other != nil && (other.Status == billing.Recorded || !c.expects(other)) &&
			agree(m.lines[i], unknown) && distance(m.lines[i], unknown) <= m.slack {
			return true
		}
	}
	return false
}

func agree(line *Line, ours *Ours) bool {
	return line.Amount.Thousandths() == ours.Amount.Thousandths()
}
