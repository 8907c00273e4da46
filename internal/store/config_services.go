package store

import (
	"context"
	"encoding/json"
	"errors"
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
	// Unusable says why the headers or the secrets cannot be read, if they cannot.
	Unusable error
	// LostHeaders and LostSecrets say which.
	LostHeaders, LostSecrets bool
}

// serviceAccess is the part of signing in that is not secret.
type serviceAccess struct {
	Token *backend.TokenCall `json:"token,omitempty"`
	CA    string             `json:"ca,omitempty"`
}

// serviceSecrets is the part that is stored encrypted.
type serviceSecrets struct {
	Named        map[string]string `json:"named,omitempty"`
	ClientSecret string            `json:"client_secret,omitempty"`
	TokenHeaders map[string]string `json:"token_headers,omitempty"`
	Certificate  string            `json:"certificate,omitempty"`
	Key          string            `json:"key,omitempty"`
}

// unseal leaves a value as it is if nothing is stored.
func (c *conn) unseal(owner string, sealed []byte, into any) error {
	if sealed == nil {
		return nil
	}
	text, err := c.box.Open(owner, sealed)
	if err != nil {
		return err
	}
	return json.Unmarshal([]byte(text), into)
}

// seal gives nil for a value with nothing in it.
func (c *conn) seal(owner string, value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil || string(text) == "{}" || string(text) == "null" {
		return nil, err
	}
	return c.box.Seal(owner, string(text)), nil
}

func (s Config) serviceOf(row db.Service) Service {
	stored := Service{Service: backend.Service{
		Name: row.Name, URL: row.Url, Timeout: time.Duration(row.TimeoutMs) * time.Millisecond, MaxConcurrent: int(row.MaxConcurrent),
	}}
	var access serviceAccess
	var secrets serviceSecrets
	if err := errors.Join(json.Unmarshal(row.Access, &access), s.unseal("secrets of "+row.Name, row.SealedSecrets, &secrets)); err != nil {
		stored.Unusable = fmt.Errorf("the list of secrets cannot be read; %w", err)
		stored.LostSecrets = true
	}
	if err := s.unseal("service "+row.Name, row.SealedHeaders, &stored.Headers); err != nil {
		stored.Unusable = fmt.Errorf("the list of headers cannot be read; %w", err)
		stored.LostHeaders = true
	}
	stored.Secrets = secrets.Named
	stored.TLS = backend.TLS{CA: access.CA, Certificate: secrets.Certificate, Key: secrets.Key}
	stored.Token = access.Token
	if stored.Token != nil {
		stored.Token.ClientSecret = secrets.ClientSecret
		stored.Token.Headers = secrets.TokenHeaders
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
	secrets := serviceSecrets{Named: svc.Secrets, Certificate: svc.TLS.Certificate, Key: svc.TLS.Key}
	if svc.Token != nil {
		secrets.ClientSecret = svc.Token.ClientSecret
		secrets.TokenHeaders = svc.Token.Headers
	}
	var err error
	if row.Access, err = json.Marshal(serviceAccess{svc.Token, svc.TLS.CA}); err != nil {
		return err
	}
	if row.SealedHeaders, err = tx.seal("service "+svc.Name, svc.Headers); err != nil {
		return err
	}
	if row.SealedSecrets, err = tx.seal("secrets of "+svc.Name, secrets); err != nil {
		return err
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
