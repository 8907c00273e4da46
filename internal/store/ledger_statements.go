package store

import (
	"context"
	"encoding/json"
	"time"

	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/store/db"
)

// Statement is an operator's billing file.
type Statement struct {
	ID         int64
	Name       string
	UploadedAt time.Time
	UploadedBy string
	Mapping    reconcile.Mapping
	Content    []byte
}

// AddStatement stores a billing file under the signature of its header, and returns its id.
func (s Ledger) AddStatement(ctx context.Context, statement Statement, signature string) (int64, error) {
	mapping, err := mappingJSON(statement.Mapping)
	if err != nil {
		return 0, err
	}
	return s.q.AddStatement(ctx, db.AddStatementParams{
		Name: clean(statement.Name), UploadedBy: statement.UploadedBy, Header: clean(signature), Mapping: mapping, Content: statement.Content,
	})
}

func mappingJSON(m reconcile.Mapping) ([]byte, error) {
	for _, text := range []*string{&m.Sheet, &m.Encoding, &m.Currency, &m.Zone, &m.Account, &m.From, &m.To} {
		*text = clean(*text)
	}
	return json.Marshal(m)
}

// Statement returns one billing file.
func (s Ledger) Statement(ctx context.Context, id int64) (Statement, error) {
	row, err := db.New(s.searches).Statement(ctx, id)
	statement := Statement{ID: row.ID, Name: row.Name, UploadedAt: row.UploadedAt, UploadedBy: row.UploadedBy, Content: row.Content}
	if err == nil {
		err = json.Unmarshal(row.Mapping, &statement.Mapping)
	}
	return statement, found(err)
}

// Statements returns a page of billing files, the newest first, without content or mapping.
func (s Ledger) Statements(ctx context.Context, skip, most int) ([]Statement, error) {
	rows, err := s.q.Statements(ctx, int32(skip), int32(most))
	return each(rows, func(row db.StatementsRow) Statement {
		return Statement{ID: row.ID, Name: row.Name, UploadedAt: row.UploadedAt, UploadedBy: row.UploadedBy}
	}), err
}

// MappingForHeader returns the confirmed mapping of the latest file with this signature.
func (s Ledger) MappingForHeader(ctx context.Context, signature string) (mapping reconcile.Mapping, err error) {
	stored, err := s.q.MappingForHeader(ctx, clean(signature))
	if err == nil {
		err = json.Unmarshal(stored, &mapping)
	}
	return mapping, found(err)
}

// MapStatement replaces a billing file's mapping.
func (s Ledger) MapStatement(ctx context.Context, id int64, m reconcile.Mapping) error {
	mapping, err := mappingJSON(m)
	if err != nil {
		return err
	}
	changed, err := s.q.MapStatement(ctx, mapping, id)
	if err == nil && changed == 0 {
		return ErrNotFound
	}
	return err
}

// DeleteStatement removes a billing file, and returns its name.
func (s Ledger) DeleteStatement(ctx context.Context, id int64) (string, error) {
	name, err := s.q.DeleteStatement(ctx, id)
	return name, found(err)
}
