package admin

import (
	"cmp"
	"maps"
	"strings"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/store"
)

// Services are the HTTP systems that menus call.
var Services = &Kind[setup.Service, Service]{
	Noun:   "service",
	Key:    "name",
	Name:   func(spec *setup.Service) *string { return &spec.Name },
	Spec:   func(stored Service) setup.Service { return setup.ServiceOf(stored.Service) },
	View:   auth.ViewNetwork,
	Manage: auth.ManageNetwork,
	Secret: "headers",

	all:    store.Config.Services,
	one:    store.Config.Service,
	save:   (*store.Tx).SaveService,
	delete: deleteService,
	check:  (*change).checkService,
	listed: func(file *setup.File) *[]setup.Service { return &file.Services },
	taken:  "there is already a service with this name",

	usedBy: store.Menus.MenusUsingService,
	users:  "the live version of",
	sameSecret: func(before, after Service) bool {
		return before.Unusable == nil && len(changedSecrets(before.Service, after.Service)) == 0
	},
	secretWords: func(before, after Service) string {
		return cmp.Or(strings.Join(changedSecrets(before.Service, after.Service), ", "), "secrets")
	},
}

func (c *change) checkService(spec setup.Service, before Service) (Service, error) {
	switch {
	case before.LostHeaders && spec.Headers == nil:
		return Service{}, invalid.New("headers", "%v", before.Unusable)
	case before.LostSecrets && !spec.HasSecrets():
		return Service{}, invalid.New("secrets", "the secrets cannot be read; %v", auth.ErrWrongKey)
	}
	service := spec.Over(before.Service)
	return Service{Service: service}, service.Validate()
}

// changedSecrets names the kinds of secret in which two services differ.
func changedSecrets(before, after backend.Service) (kinds []string) {
	oldToken := cmp.Or(before.Token, new(backend.TokenCall))
	newToken := cmp.Or(after.Token, new(backend.TokenCall))
	note := func(kind string, same bool) {
		if !same {
			kinds = append(kinds, kind)
		}
	}
	note("headers", maps.Equal(before.Headers, after.Headers))
	note("secrets", maps.Equal(before.Secrets, after.Secrets))
	note("token credentials", oldToken.ClientSecret == newToken.ClientSecret && maps.Equal(oldToken.Headers, newToken.Headers))
	note("client certificate", before.TLS.Certificate == after.TLS.Certificate && before.TLS.Key == after.TLS.Key)
	return kinds
}
