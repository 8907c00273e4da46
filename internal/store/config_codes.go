package store

import (
	"context"
	"encoding/json"

	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/store/db"
)

// Codes returns every service code with its routes.
func (s Config) Codes(ctx context.Context) ([]routing.Code, error) { return s.codes(ctx, nil) }

// Code returns one service code with its routes.
func (s Config) Code(ctx context.Context, code string) (routing.Code, error) {
	codes, err := s.codes(ctx, new(clean(code)))
	if err != nil {
		return routing.Code{}, err
	}
	if len(codes) == 0 {
		return routing.Code{}, ErrNotFound
	}
	return codes[0], nil
}

func (s Config) codes(ctx context.Context, only *string) (codes []routing.Code, err error) {
	rows, err := s.q.Routes(ctx, only)
	for _, row := range rows {
		route := routing.Route{Menu: row.Menu}
		if err := json.Unmarshal(row.Conditions, &route.Conditions); err != nil {
			return nil, err
		}
		if len(codes) == 0 || codes[len(codes)-1].Code != row.Code {
			codes = append(codes, routing.Code{Code: row.Code})
			if err := json.Unmarshal(row.Access, &codes[len(codes)-1].Access); err != nil {
				return nil, err
			}
		}
		last := &codes[len(codes)-1]
		last.Routes = append(last.Routes, route)
	}
	return codes, err
}

// SaveCode adds a code or replaces its routes.
func (tx *Tx) SaveCode(ctx context.Context, code routing.Code) error {
	access, err := json.Marshal(code.Access)
	if err != nil {
		return err
	}
	if err := tx.q.AddCode(ctx, code.Code, access); err != nil {
		return err
	}
	if err := tx.q.DeleteRoutes(ctx, code.Code); err != nil {
		return err
	}
	for position, route := range code.Routes {
		conditions, err := json.Marshal(route.Conditions)
		if err != nil {
			return err
		}
		row := db.AddRouteParams{Code: code.Code, Position: int32(position), Conditions: conditions, Menu: route.Menu}
		if err := tx.q.AddRoute(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

// DeleteCode removes a service code with its routes.
func (tx *Tx) DeleteCode(ctx context.Context, name string) error { return tx.q.DeleteCode(ctx, name) }
