package store

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
)

// trackInquiries keeps the list of charges to ask about in step with a batch, in the batch's own commit.
func (tx *Tx) trackInquiries(ctx context.Context, charges []billing.Charge) (err error) {
	var opened struct {
		Charges  []uuid.UUID
		Times    []time.Time
		Services []string
	}
	var referenced, ended []uuid.UUID
	var references []string
	for i := range charges {
		switch c := &charges[i]; {
		case c.Inquiry.Service == "":
		case c.Status == billing.Pending:
			opened.Charges = append(opened.Charges, c.ID)
			opened.Times = append(opened.Times, c.Time)
			opened.Services = append(opened.Services, c.Inquiry.Service)
		case c.Status != billing.Unknown:
			ended = append(ended, c.ID)
		case c.Inquiry.Reference != "":
			referenced = append(referenced, c.ID)
			references = append(references, clean(c.Inquiry.Reference))
		}
	}
	if opened.Charges != nil {
		err = tx.q.OpenInquiries(ctx, opened.Charges, opened.Times, opened.Services)
	}
	if referenced != nil && err == nil {
		err = tx.q.NoteReferences(ctx, referenced, references)
	}
	if ended != nil && err == nil {
		err = tx.q.EndInquiries(ctx, ended)
	}
	return err
}

// TakeDueInquiries returns the unknown charges whose turn it is to be asked about, whether or not finance has
// settled them, and puts off their next turn, so that no other node takes them. more says that others may be due.
func (s Upkeep) TakeDueInquiries(ctx context.Context, most int) (due []billing.Charge, more bool, err error) {
	rows, err := s.q.TakeDueInquiries(ctx, int32(most))
	if err != nil {
		return nil, false, err
	}
	var answered []uuid.UUID
	for _, row := range rows {
		charge, err := s.all.Ledger.Charge(ctx, row.Charge)
		switch {
		case err != nil && !errors.Is(err, ErrNotFound):
			return nil, false, err
		case charge.Status == billing.Pending:
			// Its session is still waiting for the answer.
		case charge.Status == billing.Unknown:
			charge.Inquiry = billing.Inquiry{Service: row.Service, Reference: row.Reference}
			due = append(due, charge)
		default:
			answered = append(answered, row.Charge)
		}
	}
	return due, len(rows) == most, s.EndInquiries(ctx, answered...)
}

// EndInquiries stops the asking about some charges.
func (s Upkeep) EndInquiries(ctx context.Context, charges ...uuid.UUID) error {
	if len(charges) == 0 {
		return nil
	}
	return s.q.EndInquiries(ctx, charges)
}
