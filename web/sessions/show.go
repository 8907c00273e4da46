package sessions

import (
	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/web/page"
)

func show(r *page.Request) error {
	id, err := uuid.Parse(r.Param("id"))
	if err != nil || id.Version() != 7 {
		return admin.ErrNotFound
	}
	session, err := r.Admin.Sessions.Details(r.Context(), r.Actor, id)
	if err != nil {
		return err
	}
	return r.Show("Session", sessionView(r.Actor, session.Record, session.Charges, session.StepNames))
}
