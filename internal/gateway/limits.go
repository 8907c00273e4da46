package gateway

import (
	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/ussdc"
	"github.com/starhash/starhash/internal/ussd"
)

// Limits returns the room on the account's screens, whether or not it is bound.
func (a Account) Limits() ussd.Limits {
	if a.Protocol == USSDC {
		return ussdc.NewRules(a.Dialect, a.Values()).Limits
	}
	return smpp.NewRules(a.Values()).Limits
}
