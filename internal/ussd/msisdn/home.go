package msisdn

import (
	"strings"

	"github.com/nyaruka/phonenumbers"
)

// Home is the country by which a gateway's numbers are read. The zero Home leaves them as they are.
type Home struct {
	// Country is an ISO 3166 code.
	Country string
	// Assumed is set if the country is only the installation's: nobody has said that the gateway sends local numbers.
	Assumed bool
}

func (h Home) plan() *plan { return plans()[strings.ToUpper(h.Country)] }

// International returns a gateway's number as routes, menus and the ledger should
// have it. Another country's number stays as given, and so does what is no number.
func (h Home) International(number string) string {
	home := h.plan()
	if home == nil {
		return number
	}
	own := planOf(number)
	if own != nil && !home.mayBeLocal(number) && !hasTrunk(number, own) {
		return number
	}
	parsed, err := Parse(number, h.Country)
	if err != nil || own != nil && own != home && h.isForeign(number, parsed) {
		return number
	}
	return parsed
}

func hasTrunk(number string, p *plan) bool {
	return p.trunk != "" && strings.HasPrefix(number[len(p.code):], p.trunk)
}

// isForeign decides about digits that have the length both of another country's
// number and of a local one, by which of the two is in an assigned range.
func (h Home) isForeign(number, asLocal string) bool {
	if h.Assumed {
		return IsAssigned(number) || !IsAssigned(asLocal)
	}
	return IsAssigned(number) && !IsAssigned(asLocal)
}

// IsAssigned reports whether an international number is in a range of mobile numbers.
func IsAssigned(number string) bool {
	parsed, err := phonenumbers.Parse("+"+number, "")
	if err != nil {
		return false
	}
	kind := phonenumbers.GetNumberType(parsed)
	return kind == phonenumbers.MOBILE || kind == phonenumbers.FIXED_LINE_OR_MOBILE
}
