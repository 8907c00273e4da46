package page

import "github.com/starhash/starhash/internal/admin"

// Save stores what the form of an admin.Kind posted. If the address names a thing,
// that must exist. Otherwise the thing is new, and its name must be free.
func Save[Spec, Stored any](r *Request, kind *admin.Kind[Spec, Stored], spec Spec) error {
	name := r.Param(kind.Key)
	if name == "" {
		return kind.Add(r.Context(), r.Admin, r.Actor, spec)
	}
	if _, err := kind.Get(r.Context(), r.Admin, r.Actor, name); err != nil {
		return err
	}
	return kind.Save(r.Context(), r.Admin, r.Actor, spec)
}

// Deleting returns the handler that deletes the thing which the address names, and leads to the list.
func Deleting[Spec, Stored any](kind *admin.Kind[Spec, Stored]) func(*Request) error {
	return func(r *Request) error {
		name := r.Param(kind.Key)
		if err := kind.Delete(r.Context(), r.Admin, r.Actor, name); err != nil {
			return err
		}
		return r.Redirect("/"+kind.Noun+"s", "Deleted "+name+".")
	}
}
