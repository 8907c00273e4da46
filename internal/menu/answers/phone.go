package answers

import (
	"strings"

	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// phoneReader saves numbers as gateways give them: international, with no +.
func phoneReader(spec Spec, complain Complain) Reader {
	if spec.Country != "" && !msisdn.KnownCountry(strings.ToUpper(spec.Country)) {
		complain("country", "write a country's two letters, such as KE")
	}
	return func(answer string, context Context) (any, bool) {
		country := spec.Country
		if country == "" {
			country = msisdn.Country(context.MSISDN())
		}
		number, err := msisdn.Parse(Tidy(answer), country)
		return number, err == nil
	}
}
