package api

import (
	"context"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine/routing"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/web/page"
)

func init() {
	register(named[routing.Code]{
		Noun: "code", Key: "code", View: auth.ViewNetwork, Manage: auth.ManageNetwork,
		Note: "In the address, write # as %23.",
		Name: func(code *routing.Code) *string { return &code.Code },
		All:  func(r *page.Request) ([]routing.Code, error) { return r.Store.Codes(r.Context()) },
		One: func(r *page.Request, code string) (routing.Code, error) {
			return r.Store.Code(r.Context(), inFull(code))
		},
		Save: (*admin.Admin).SaveCode,
		Delete: func(a *admin.Admin, ctx context.Context, by auth.Actor, code string) error {
			return a.DeleteCode(ctx, by, inFull(code))
		},
	}.endpoints()...)
}

// inFull writes a code as it is stored. Clients drop a last # that is not escaped.
func inFull(code string) string {
	if dial, err := ussd.ParseDial(code); err == nil {
		return dial.String()
	}
	return code
}
