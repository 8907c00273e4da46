package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/store/db"
)

// Service is an HTTP service as stored.
type Service struct {
	backend.Service
	// Unusable says why the headers cannot be read, if they cannot.
	Unusable error
}

func (s Config) serviceOf(row db.Service) Service {
	stored := Service{Service: backend.Service{
		Name: row.Name, URL: row.Url, Timeout: time.Duration(row.TimeoutMs) * time.Millisecond, MaxConcurrent: int(row.MaxConcurrent),
	}}
	if row.SealedHeaders != nil {
		headers, err := s.box.Open("service "+row.Name, row.SealedHeaders)
		if err == nil {
			err = json.Unmarshal([]byte(headers), &stored.Headers)
		}
		if err != nil {
			stored.Unusable = fmt.Errorf("the list of headers cannot be read; %w", err)
		}
	}
	return stored
}

// Services returns every service.
func (s Config) Services(ctx context.Context) ([]Service, error) {
	rows, err := s.q.Services(ctx)
	return each(rows, s.serviceOf), err
}

// Service returns one service.
func (s Config) Service(ctx context.Context, name string) (Service, error) {
	row, err := s.q.Service(ctx, clean(name))
	if err != nil {
		return Service{}, found(err)
	}
	return s.serviceOf(row), nil
}

// SaveService adds or replaces a service.
func (tx *Tx) SaveService(ctx context.Context, svc Service) error {
	row := db.SaveServiceParams{
		Name: svc.Name, Url: svc.URL, TimeoutMs: int32(svc.Timeout.Milliseconds()), MaxConcurrent: int32(svc.MaxConcurrent),
	}
	if len(svc.Headers) > 0 {
		headers, err := json.Marshal(svc.Headers)
		if err != nil {
			return err
		}
		row.SealedHeaders = tx.box.Seal("service "+svc.Name, string(headers))
	}
	return tx.q.SaveService(ctx, row)
}

// DeleteService removes a service.
func (tx *Tx) DeleteService(ctx context.Context, name string) error {
	return tx.q.DeleteService(ctx, name)
}

// MenusUsingService returns the menus whose live version calls a service.
func (s Menus) MenusUsingService(ctx context.Context, name string) ([]string, error) {
	names, err := s.liveMenusWhere(ctx, func(program *menu.Program) bool {
		return slices.ContainsFunc(program.Uses, func(use menu.Use) bool { return use.Kind == menu.UsesService && use.Name == name })
	})
	slices.Sort(names)
	return names, err
}
