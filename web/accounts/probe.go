package accounts

import (
	"cmp"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/web/page"
)

func probe(r *page.Request) error {
	account := posted(r, cmp.Or(r.Field("name"), "test"))
	if !account.HasPassword && r.Field("existing") != "" {
		stored, err := admin.Accounts.Get(r.Context(), r.Admin, r.Actor, r.Field("existing"))
		if err != nil {
			return err
		}
		// A test is not audited, so it must not carry the password to a host of the tester's choice.
		if stored.Password != "" && (account.Address != stored.Address || account.Settings["standby"] != stored.Settings["standby"]) {
			return r.Fragment(probeView(gateway.ProbeResult{Words: "the stored password is sent only to the stored address: type the password to test another"}))
		}
		if !stored.Called() {
			account.Password = stored.Password
		}
	}
	return r.Fragment(probeView(gateway.Probe(r.Context(), account.Account)))
}
