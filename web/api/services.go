package api

import (
	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/store"
	"github.com/starhash/starhash/web/page"
)

func init() {
	spec := func(stored store.Service) setup.Service { return setup.ServiceOf(stored.Service) }
	register(named[setup.Service]{
		Noun: "service", Key: "name", View: auth.ViewNetwork, Manage: auth.ManageNetwork,
		Note: "Without headers, the stored ones are kept.",
		Name: func(service *setup.Service) *string { return &service.Name },
		All: func(r *page.Request) ([]setup.Service, error) {
			all, err := r.Store.Services(r.Context())
			return convert(all, spec), err
		},
		One: func(r *page.Request, name string) (setup.Service, error) {
			stored, err := r.Store.Service(r.Context(), name)
			return spec(stored), err
		},
		Save: (*admin.Admin).SaveService, Delete: (*admin.Admin).DeleteService,
	}.endpoints()...)
}
