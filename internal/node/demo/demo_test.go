package demo_test

import (
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/rig"
	"github.com/starhash/starhash/internal/node/demo"
)

func TestTheDemoSetsACountryOnlyWhereThereIsNone(t *testing.T) {
	r := rig.Open(t)
	for _, c := range [][2]string{{"", "254712345678"}, {"TZ", "255712345678"}} {
		settings, err := r.Store.Config.Installation(t.Context())
		r.Must(err)
		settings.Country = c[0]
		r.Must(r.Admin.SaveInstallation(t.Context(), auth.CommandLine, settings))
		d, err := demo.Start(t.Context(), r.Store, r.Admin, r.USSDURL())
		r.Must(err)
		d.Close()
		if number, err := r.Admin.Number(t.Context(), "0712 345678"); number != c[1] {
			t.Errorf("with the country %q, a local number is %q: %v", c[0], number, err)
		}
	}
}
