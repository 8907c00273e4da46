package services

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

func add(r *page.Request) error { return r.Show("New service", addView()) }

// storedAs gives the zero service for an empty name.
func storedAs(r *page.Request, name string) (admin.Service, error) {
	if name == "" {
		return admin.Service{}, nil
	}
	return admin.Services.Get(r.Context(), r.Admin, r.Actor, name)
}

func save(r *page.Request) error {
	stored, err := storedAs(r, r.Param("name"))
	if err != nil {
		return err
	}
	spec, err := posted(r, cmp.Or(stored.Name, r.Field("name")), stored.Service)
	if err == nil {
		err = page.Save(r, admin.Services, spec)
	}
	if form, refused := r.Refused(err); refused {
		return r.Fragment(editor(stored, form))
	}
	if err != nil {
		return err
	}
	return r.Redirect("/services/"+spec.Name, "Saved "+spec.Name+".")
}

// probe sends one GET with what the form holds.
func probe(r *page.Request) error {
	// What is typed is not mixed with stored secrets here: only admin may decide where those go.
	spec, err := posted(r, "", backend.Service{})
	if err != nil {
		return r.Fragment(probeView(ui.Bad, err.Error()))
	}
	began := time.Now()
	status, failure, err := r.Admin.TestService(r.Context(), r.Actor, r.Field("existing"), spec)
	switch {
	case err != nil:
		return err
	case failure == nil:
		return r.Fragment(probeView(ui.Good, fmt.Sprintf("the service answered %d in %d ms", status, time.Since(began).Milliseconds())))
	case status == http.StatusNotFound || status == http.StatusMethodNotAllowed:
		return r.Fragment(probeView(ui.Warn, failure.Error()+". It can be reached, and may answer only on the paths that menus add"))
	}
	return r.Fragment(probeView(ui.Bad, failure.Error()))
}
