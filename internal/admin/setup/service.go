package setup

import (
	"cmp"
	"net/http"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
)

// Service is an HTTP service as a file writes it. Its JSON form holds no secret.
type Service struct {
	Name          string             `json:"name"`
	URL           string             `json:"url"`
	Timeout       menu.Duration      `json:"timeout,omitempty"`
	MaxConcurrent int                `json:"max_concurrent,omitempty"`
	Token         *backend.TokenCall `json:"token,omitempty"`
	TLS           *TLS               `json:"tls,omitempty"`
	// Headers and Secrets are nil where the stored ones are to be kept.
	Headers map[string]string `json:"-" yaml:"headers"`
	Secrets map[string]string `json:"-" yaml:"secrets"`
}

// TLS is a service's certificates as a file writes them.
type TLS struct {
	CA string `json:"ca,omitempty"`
	// Certificate and Key are nil where the stored one is to be kept.
	Certificate *string `json:"-" yaml:"certificate"`
	Key         *string `json:"-" yaml:"key"`
}

// ServiceOf returns a service as a file writes it.
func ServiceOf(s backend.Service) Service {
	spec := Service{Name: s.Name, URL: s.URL, Timeout: menu.Duration(s.Timeout), MaxConcurrent: s.MaxConcurrent}
	if s.Token != nil {
		token := *s.Token
		token.ClientSecret = ""
		token.Headers = nil
		spec.Token = &token
	}
	if s.TLS != (backend.TLS{}) {
		spec.TLS = &TLS{CA: s.TLS.CA}
	}
	return spec
}

// Service returns what the entry describes.
func (s Service) Service() backend.Service { return s.Over(backend.Service{}) }

// Over is Service with the secrets that the entry leaves out taken from a stored service.
func (s Service) Over(stored backend.Service) backend.Service {
	service := backend.Service{
		Name: s.Name, URL: s.URL, Timeout: time.Duration(s.Timeout), MaxConcurrent: s.MaxConcurrent,
		Headers: givenOr(s.Headers, stored.Headers), Secrets: givenOr(s.Secrets, stored.Secrets),
	}
	if s.Token != nil {
		token := *s.Token
		// A default has one spelling, so that the form gives back what a file said.
		token.Method = strings.ToUpper(token.Method)
		if token.Method == http.MethodPost {
			token.Method = ""
		}
		if token.Encoding == menu.EncodingForm {
			token.Encoding = ""
		}
		old := cmp.Or(stored.Token, new(backend.TokenCall))
		token.ClientSecret = cmp.Or(token.ClientSecret, old.ClientSecret)
		token.Headers = givenOr(token.Headers, old.Headers)
		service.Token = &token
	}
	if s.TLS != nil {
		service.TLS = backend.TLS{CA: s.TLS.CA, Certificate: *cmp.Or(s.TLS.Certificate, &stored.TLS.Certificate)}
		// Removing the certificate removes its key.
		if s.TLS.Key != nil || service.TLS.Certificate != "" {
			service.TLS.Key = *cmp.Or(s.TLS.Key, &stored.TLS.Key)
		}
	}
	return service
}

// HasSecrets reports whether the entry gives any secret but its headers.
func (s Service) HasSecrets() bool {
	return s.Secrets != nil || s.Token != nil && s.Token.ClientSecret != "" || s.TLS != nil && s.TLS.Certificate != nil
}

func givenOr(given, stored map[string]string) map[string]string {
	if given == nil {
		return stored
	}
	return given
}
