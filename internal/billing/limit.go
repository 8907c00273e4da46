package billing

import "time"

// Limit bounds what a subscriber pays under one rule from Since up to Until.
// The zero Limit admits everything.
type Limit struct {
	Since, Until time.Time
	// Once admits one charge. Otherwise Cap is the most, in thousandths.
	Once bool
	Cap  int64
	// Trim lowers a charge to what is left of Cap, instead of turning it away.
	Trim bool
}

// Applies reports whether there is anything to check.
func (l Limit) Applies() bool { return l.Once || l.Cap > 0 }

func (r Rule) limitAt(now time.Time) Limit {
	year, month, day := now.Date()
	midnight := func(month time.Month, day int) time.Time {
		return StartOfDay(time.Date(year, month, day, 0, 0, 0, 0, time.UTC), now.Location())
	}
	switch {
	case r.Monthly():
		return Limit{Since: midnight(month, 1), Until: midnight(month+1, 1), Once: true}
	case r.DailyCap > 0:
		return Limit{
			Since: midnight(month, day), Until: midnight(month, day+1), Cap: r.Money(r.DailyCap).Thousandths(),
		}
	}
	return Limit{}
}

// Admission says whether a charge was written, or why it was not.
type Admission uint8

// The admissions.
const (
	Admitted Admission = iota
	FeePaid
	FeePending
	FeeUnknown
	Capped
)

func (a Admission) String() string {
	return [...]string{
		"admitted", "this month's fee is already paid", "another session is paying this month's fee",
		"this month's fee is unknown until finance settles it", "the daily cap is reached",
	}[a]
}

// Spent is what the ledger holds within a charge's Limit, without what was refused or credited.
type Spent struct {
	Thousandths            int64
	Paid, Pending, Unknown bool
}

// Admit decides a batch in order, so that its charges count against each other.
// Spent has an entry for each charge whose Limit applies. It returns the charges to write.
func Admit(charges []Charge, spent []Spent) (admitted []Charge, admissions []Admission) {
	type limitKey struct {
		msisdn, rule, currency string
		since                  int64
	}
	inBatch := map[limitKey]Spent{}
	admitted = make([]Charge, 0, len(charges))
	admissions = make([]Admission, len(charges))
	for i, c := range charges {
		if c.Limit.Applies() {
			key := limitKey{c.MSISDN, c.Rule, c.Price.Currency, c.Limit.Since.Unix()}
			if c.Limit.Once {
				key.currency = ""
			}
			total, seen := inBatch[key]
			if !seen {
				total = spent[0]
			}
			spent = spent[1:]
			admissions[i] = total.admit(&c)
			if admissions[i] != Admitted {
				continue
			}
			inBatch[key] = total
		}
		admitted = append(admitted, c)
	}
	return admitted, admissions
}

func (s *Spent) admit(c *Charge) Admission {
	left := (c.Limit.Cap - s.Thousandths) / scale(c.Price.Decimals)
	switch {
	case c.Limit.Once && s.Paid:
		return FeePaid
	case c.Limit.Once && s.Unknown:
		return FeeUnknown
	case c.Limit.Once && s.Pending:
		return FeePending
	case c.Limit.Once || c.Price.Minor <= left:
	case c.Limit.Trim && left > 0:
		c.Price.Minor = left
		c.Detail = c.Detail + ", lowered to the daily cap"
	default:
		return Capped
	}
	s.Thousandths += c.Price.Thousandths()
	s.Paid = s.Paid || c.Status.Paid()
	s.Pending = s.Pending || c.Status == Pending
	return Admitted
}
