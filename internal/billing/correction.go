package billing

import (
	"cmp"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// Entry is a kind of ledger record. Whatever their kinds, the amounts of the
// confirmed and recorded ones add up to what subscribers have paid.
type Entry string

// The kinds of record.
const (
	ChargeEntry Entry = "charge"
	// SettlementEntry says what became of a charge.
	SettlementEntry Entry = "settlement"
	// CreditEntry gives the money back, and has a negative amount.
	CreditEntry Entry = "credit"
	// DeliveryEntry says that the subscriber got what was paid for, and has no amount.
	DeliveryEntry Entry = "delivery"
)

// Decision is what finance says of a charge.
type Decision string

// The decisions.
const (
	WasPaid      Decision = "paid"
	WasNotPaid   Decision = "not-paid"
	GiveCredit   Decision = "credit"
	WasDelivered Decision = "delivered"
)

// Standing is the charge's status once its corrections are counted.
func (c Charge) Standing() Status { return cmp.Or(c.Settled, c.Status) }

// Corrected reports whether the charge has a correction, after which its record stays as it is.
func (c Charge) Corrected() bool { return c.Settled != "" || c.Remedy != "" }

// Undelivered reports whether the subscriber has paid, and may have got nothing.
func (c Charge) Undelivered() bool {
	underWay := c.Delivery == NotDelivered && c.Settled == ""
	return c.Entry == ChargeEntry && c.Standing().Paid() && c.Remedy == "" && c.Delivery != Delivered && !underWay
}

// Decisions lists what can be said of the charge now.
func (c Charge) Decisions() []Decision {
	switch {
	case c.Entry != ChargeEntry:
	case c.Standing() == Unknown:
		return []Decision{WasPaid, WasNotPaid}
	case c.Undelivered():
		return []Decision{GiveCredit, WasDelivered}
	case c.Standing().Paid() && c.Remedy != CreditEntry:
		return []Decision{GiveCredit}
	}
	return nil
}

// Decide notes a decision on the charge, and returns the entry that records it.
func (c *Charge) Decide(decision Decision, author, note string) (Charge, error) {
	for _, allowed := range c.Decisions() {
		if allowed != decision {
			continue
		}
		switch decision {
		case WasPaid:
			return c.settle(Confirmed, author, note), nil
		case WasNotPaid:
			return c.settle(Refused, author, note), nil
		case GiveCredit:
			return c.remedy(CreditEntry, -1, author, note), nil
		case WasDelivered:
			return c.remedy(DeliveryEntry, 0, author, note), nil
		}
	}
	return Charge{}, invalid.New("", "that does not apply to this charge as it stands now; it may just have been answered or corrected")
}

// Learn takes a later revision of a charge whose record may no longer change, and returns
// the corrections that record it instead. The gateway's answer overrides a settlement by finance.
func (c *Charge) Learn(later Charge) (entries []Charge) {
	if later.Revision <= c.Revision {
		return nil
	}
	c.Revision = later.Revision
	if later.Status != c.Standing() && later.Status != Pending && later.Status != Unknown {
		entry := c.settle(later.Status, "Starhash", cmp.Or(later.Detail, "the gateway's answer"))
		entry.GatewayCode = later.GatewayCode
		entries = append(entries, entry)
	}
	if later.Delivery == Delivered && c.Undelivered() {
		entries = append(entries, c.remedy(DeliveryEntry, 0, "Starhash", "the steps after the charge finished"))
	}
	return entries
}

func (c *Charge) settle(status Status, author, note string) Charge {
	entry := c.entry(SettlementEntry, status, 1, author, note)
	if c.Standing().Paid() && c.Remedy != CreditEntry {
		// The amount has been counted, so it is taken out again.
		entry.Status = c.Standing()
		entry.Price.Minor = -c.Price.Minor
		entry.Quantity = -c.Quantity
	}
	c.Settled = status
	return entry
}

func (c *Charge) remedy(kind Entry, sign int, author, note string) Charge {
	c.Remedy = kind
	return c.entry(kind, c.Standing(), sign, author, note)
}

// entry makes a correction, whose amount and quantity are the charge's times a sign.
// It has no Time: the ledger gives it one in the period that is open.
func (c *Charge) entry(kind Entry, status Status, sign int, author, note string) Charge {
	entry := Charge{
		ID: uuid.Must(uuid.NewV7()), Origin: c.Origin, Rule: c.Rule, Price: c.Price, Type: c.Type, Location: c.Location, Source: c.Source,
		Status: status, Detail: note, Delivery: NotDelivered, Entry: kind, Corrects: c.ID, Author: author,
	}
	entry.Price.Minor *= int64(sign)
	entry.Purchase = Purchase{c.Item, sign * c.Quantity}
	if kind == DeliveryEntry {
		entry.Delivery = Delivered
	}
	return entry
}
