package expect

import (
	"strings"

	"github.com/nyaruka/phonenumbers"

	"github.com/starhash/starhash/internal/ussd"
)

var phoneMarks = strings.NewReplacer(" ", "", "-", "", ".", "", "(", "", ")", "")

// phoneReader saves numbers as gateways give them: international, with no +.
func phoneReader(spec Spec, complain Complain) Reader {
	country := strings.ToUpper(spec.Country)
	if country != "" && phonenumbers.GetCountryCodeForRegion(country) == 0 {
		complain("country", "write a country's two letters, such as KE")
	}
	return func(answer string, context Context) (any, bool) {
		typed := phoneMarks.Replace(Tidy(answer))
		if !ussd.IsDigits(strings.TrimPrefix(typed, "+")) {
			return nil, false
		}
		region := country
		if region == "" {
			region = regionOf(context.MSISDN())
		}
		if number, ok := validPhone(typed, region); ok {
			return number, true
		}
		// People write 00 for + also where the network wants another prefix.
		if abroad, ok := strings.CutPrefix(typed, "00"); ok {
			return validPhone("+"+abroad, region)
		}
		return nil, false
	}
}

func regionOf(msisdn string) string {
	number, err := phonenumbers.Parse("+"+msisdn, phonenumbers.UNKNOWN_REGION)
	if err != nil {
		return phonenumbers.UNKNOWN_REGION
	}
	if region := phonenumbers.GetRegionCodeForNumber(number); region != "" && region != phonenumbers.UNKNOWN_REGION {
		return region
	}
	return phonenumbers.GetRegionCodeForCountryCode(int(number.GetCountryCode()))
}

func validPhone(typed, region string) (string, bool) {
	number, err := phonenumbers.Parse(typed, region)
	if err != nil || !phonenumbers.IsValidNumber(number) {
		return "", false
	}
	return strings.TrimPrefix(phonenumbers.Format(number, phonenumbers.E164), "+"), true
}
