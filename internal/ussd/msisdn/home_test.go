package msisdn

import (
	"slices"
	"testing"

	"github.com/nyaruka/phonenumbers"
)

func TestAGatewaysNumbers(t *testing.T) {
	for _, c := range []struct{ country, given, stated, assumed string }{
		{"KE", "0712345678", "254712345678", "254712345678"},
		{"ke", "712345678", "254712345678", "254712345678"},
		{"KE", "00255712345678", "255712345678", "255712345678"},
		{"KE", "255712345678", "255712345678", "255712345678"},
		{"KE", "alias-17", "alias-17", "alias-17"},
		{"KE", "", "", ""},
		{"", "0712345678", "0712345678", "0712345678"},
		// A French number has the length of a German one without its zero.
		{"DE", "33612345678", "33612345678", "33612345678"},
		// This is a mobile number both in Peru and, without a calling code, in Brazil.
		{"BR", "51987654321", "5551987654321", "51987654321"},
	} {
		if got := (Home{Country: c.country}).International(c.given); got != c.stated {
			t.Errorf("an account in %s reads %s as %s", c.country, c.given, got)
		}
		if got := (Home{Country: c.country, Assumed: true}).International(c.given); got != c.assumed {
			t.Errorf("an installation in %s reads %s as %s", c.country, c.given, got)
		}
	}
}

func exampleNumbers() map[string]*phonenumbers.PhoneNumber {
	examples := map[string]*phonenumbers.PhoneNumber{}
	for country := range phonenumbers.GetSupportedRegions() {
		if example := phonenumbers.GetExampleNumberForType(country, phonenumbers.MOBILE); example != nil {
			examples[country] = example
		}
	}
	return examples
}

func TestNoInstallationChangesAnInternationalNumber(t *testing.T) {
	examples := exampleNumbers()
	for _, example := range examples {
		number := phonenumbers.Format(example, phonenumbers.E164)[1:]
		for country := range examples {
			if got := (Home{Country: country, Assumed: true}).International(number); got != number {
				t.Errorf("an installation in %s reads %s as %s", country, number, got)
			}
		}
	}
}

func TestEveryCountrysLocalSpellingsAreFoundAgain(t *testing.T) {
	for country, example := range exampleNumbers() {
		number := phonenumbers.Format(example, phonenumbers.E164)[1:]
		national := phonenumbers.GetNationalSignificantNumber(example)
		countries := NewCountries("", map[string]string{"net": country})
		for _, spelling := range []string{national, phonenumbers.GetNddPrefixForRegion(country, true) + national, "00" + number} {
			read := countries.Of("net").International(spelling)
			if read != spelling && !slices.Contains(countries.OtherSpellings(read), spelling) {
				t.Errorf("in %s, %s becomes %s, whose other spellings are %v", country, spelling, read, countries.OtherSpellings(read))
			}
		}
	}
}

func BenchmarkInternational(b *testing.B) {
	home := Home{Country: "KE", Assumed: true}
	for _, number := range []string{"254712345678", "255712345678", "0712345678"} {
		b.Run(number, func(b *testing.B) {
			for b.Loop() {
				home.International(number)
			}
		})
	}
}

func BenchmarkOtherSpellings(b *testing.B) {
	for b.Loop() {
		OtherSpellings("254712345678")
	}
}
