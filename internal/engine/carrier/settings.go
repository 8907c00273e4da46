package carrier

import (
	"slices"

	"github.com/starhash/starhash/internal/lib/invalid"
)

// The kinds of API.
const (
	CAMARA = "camara"
	// Custom is the API that Settings.Request describes.
	Custom = "custom"
)

// Settings say how an account takes its charges. The zero Settings leaves them to its protocol.
type Settings struct {
	// Via names a service.
	Via     string   `json:"charge_via,omitempty"`
	API     string   `json:"charge_api,omitempty"`
	Request *Request `json:"charge_request,omitempty"`
}

// Check returns the faults of the settings, but for whether the service exists. secrets names those that it has.
func (s Settings) Check(secrets []string) (faults invalid.Fields) {
	switch {
	case s == Settings{}:
	case s.Via == "":
		faults.Add("charge_via", "name the service that takes the charges, or leave out charge_api and charge_request")
	case s.API != CAMARA && s.API != Custom:
		faults.Add("charge_api", "say which API the service has: camara, or custom for one that you describe in charge_request")
	case s.API == CAMARA && s.Request != nil:
		faults.Add("charge_request", "camara needs no description; leave this out, or set charge_api to custom")
	case s.API == Custom && s.Request == nil:
		faults.Add("charge_request", "describe the request that takes a charge, and the answers that mean paid and refused")
	case s.API == Custom:
		var d *described
		d, faults = s.Request.compile()
		for _, e := range d.plan.Exprs {
			for _, name := range e.Secrets {
				if !slices.Contains(secrets, name) {
					faults.Add("charge_request."+s.Request.keyWith(e), "the service %s has no secret %q; store it there first", s.Via, name)
				}
			}
		}
	}
	return faults
}
