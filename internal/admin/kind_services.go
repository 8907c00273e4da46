package admin

import (
	"maps"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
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
		return before.Unusable == nil && maps.Equal(before.Headers, after.Headers)
	},
}

func (c *change) checkService(spec setup.Service, before Service) (Service, error) {
	if spec.Headers == nil {
		if before.Unusable != nil {
			return Service{}, invalid.New("headers", "%v", before.Unusable)
		}
		spec.Headers = before.Headers
	}
	service := spec.Service()
	return Service{Service: service}, service.Validate()
}
