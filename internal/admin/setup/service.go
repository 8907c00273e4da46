package setup

import (
	"time"

	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu"
)

// Service is an HTTP service as a file writes it. Its JSON form never holds the headers.
type Service struct {
	Name          string        `json:"name"`
	URL           string        `json:"url"`
	Timeout       menu.Duration `json:"timeout,omitempty"`
	MaxConcurrent int           `json:"max_concurrent,omitempty"`
	// Headers is nil where the stored ones are to be kept.
	Headers map[string]string `json:"-" yaml:"headers"`
}

// ServiceOf returns a service as a file writes it.
func ServiceOf(s backend.Service) Service {
	return Service{Name: s.Name, URL: s.URL, Timeout: menu.Duration(s.Timeout), MaxConcurrent: s.MaxConcurrent}
}

// Service returns what the entry describes.
func (s Service) Service() backend.Service {
	return backend.Service{
		Name: s.Name, URL: s.URL, Timeout: time.Duration(s.Timeout), MaxConcurrent: s.MaxConcurrent, Headers: s.Headers,
	}
}
