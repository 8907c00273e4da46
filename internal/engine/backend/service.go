// Package backend carries out the call and forward steps of menus, against the HTTP
// systems that an operator has defined. A request goes to that address and nowhere
// else, one that changes something is sent once, and no error holds a secret.
package backend

import (
	"errors"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// The defaults and limits of a service.
const (
	DefaultTimeout       = 5 * time.Second
	MaxTimeout           = 30 * time.Second
	DefaultMaxConcurrent = 256
	// MaxReply is the size in bytes of the largest reply.
	MaxReply = 64 << 10
	// MaxSecret is the size in bytes of the largest secret or token.
	MaxSecret = 16 << 10
)

// Service is an HTTP system that menus may reach.
type Service struct {
	Name string
	// URL is the address to which a step's path is added.
	URL string
	// Timeout and MaxConcurrent are 0 for their defaults.
	Timeout       time.Duration
	Headers       map[string]string
	MaxConcurrent int
	// Secrets are what requests to this service read with secret("name").
	Secrets map[string]string
	// Token is nil for a service that needs none.
	Token *TokenCall
	TLS   TLS
}

var ownHeaders = []string{"connection", "content-length", "transfer-encoding", "upgrade", "te", "trailer"}

// Validate returns the service's faults as invalid.Fields, or nil.
func (s Service) Validate() error {
	var faults invalid.Fields
	faults.CheckName("name", s.Name)
	switch address, err := url.Parse(s.URL); {
	case err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "":
		faults.Add("url", "write an address that starts with http:// or https://")
	case address.User != nil:
		faults.Add("url", "put the password in an Authorization header, where it is kept secret")
	case strings.ContainsAny(s.URL, "?#"):
		faults.Add("url", "leave out the ? or # and what follows; put keys in headers, and parameters in the menu")
	}
	if s.Timeout < 0 || s.Timeout > MaxTimeout {
		faults.Add("timeout", "write a time of up to %s", MaxTimeout)
	}
	if s.MaxConcurrent < 0 {
		faults.Add("max_concurrent", "write a number above 0")
	}
	checkHeaders(&faults, "headers", s.Headers)
	for _, name := range s.SecretNames() {
		if !secretName.MatchString(name) {
			// What is not a name may be the secret itself, so it is not repeated.
			faults.Add("secrets", "a secret's name is 1 to 64 letters, digits, dots, - and _")
		} else if value := s.Secrets[name]; value == "" || len(value) > MaxSecret {
			faults.Add("secrets", "give %s a value, of up to %d KB", name, MaxSecret>>10)
		}
	}
	if s.Token != nil {
		s.Token.validate(&faults)
	}
	s.TLS.validate(&faults)
	checkText(&faults, "secrets", slices.Collect(maps.Values(s.Secrets))...)
	return faults.Err()
}

// checkText refuses what would not be stored as it was written.
func checkText(faults *invalid.Fields, field string, texts ...string) {
	if refused, ok := errors.AsType[invalid.Fields](invalid.Text(field, strings.Join(texts, " "))); ok {
		*faults = append(*faults, refused...)
	}
}

var secretName = regexp.MustCompile(`^[\w.-]{1,64}$`)

// SecretNames lists the service's secrets, sorted.
func (s Service) SecretNames() []string { return slices.Sorted(maps.Keys(s.Secrets)) }

func checkHeaders(faults *invalid.Fields, field string, headers map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		switch {
		case !httpguts.ValidHeaderFieldName(name):
			faults.Add(field, "%q cannot name a header; use letters, digits and -", name)
		case slices.Contains(ownHeaders, strings.ToLower(name)):
			faults.Add(field, "%s is set by Starhash; remove it", name)
		case !httpguts.ValidHeaderFieldValue(headers[name]):
			faults.Add(field, "the value of %s has a line break or a control character; remove it", name)
		}
	}
}
