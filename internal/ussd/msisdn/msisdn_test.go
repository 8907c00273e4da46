package msisdn

import (
	"errors"
	"testing"

	"github.com/nyaruka/phonenumbers"
)

func TestSpellings(t *testing.T) {
	for _, text := range []string{
		"0712345678", "712345678", "+254712345678", "00254712345678", "254712345678", "000254712345678",
		" 0712 345-678 ", "(+254) 712\u00a0345–678", "+254 (0) 712 345 678", "2540712345678", "٠٧١٢٣٤٥٦٧٨", "۰۷۱۲۳۴۵۶۷۸",
		"๐๗๑๒๓๔๕๖๗๘", "၀၇၁၂၃၄၅၆၇၈", "（＋２５４）７１２－３４５６７８",
		"254712345678.0", "712345678,00", "254,712,345,678.00", "'0712345678", "\u202a+254712345678\u202c", "tel:+254712345678",
	} {
		if got, err := Parse(text, "ke"); got != "254712345678" {
			t.Errorf("%q gave %q, %v", text, got, err)
		}
	}
	for _, c := range [][3]string{
		{"255712345678", "KE", "255712345678"},
		{"0999999999", "KE", "254999999999"},
		{"254712345678", "", "254712345678"},
		{"00254712345678", "US", "254712345678"},
		{"06.12.34.56.00", "FR", "33612345600"},
		{"07 01 23 45 67", "CI", "2250701234567"},
		{"9123456789", "IN", "919123456789"},
	} {
		if got, err := Parse(c[0], c[1]); got != c[2] {
			t.Errorf("%q gave %q, %v", c, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]error{
		" ": ErrEmpty, "2.547E+11": ErrRounded, "2,54712e11": ErrRounded, "071234567": ErrLength, "07123456789": ErrLength,
		"71234567890": ErrLength, "25471234567": ErrLength, "0712345678/0722345678": ErrLength, "0712E45678x": ErrNotNumber,
		"71234567.8": ErrNotNumber, "-": ErrNotNumber, "07+12345678": ErrNotNumber, "+999123456789": ErrCountry,
	} {
		if got, err := Parse(text, "KE"); !errors.Is(err, want) {
			t.Errorf("%q gave %q, %v; want %v", text, got, err, want)
		}
	}
	if _, err := Parse("0712345678", ""); !errors.Is(err, ErrCountry) {
		t.Errorf("a local number without a country gave %v", err)
	}
	if _, err := Parse("+254712345678", "Kenya"); err == nil {
		t.Error("an unknown country passed")
	}
}

func TestEveryCountry(t *testing.T) {
	for country := range phonenumbers.GetSupportedRegions() {
		example := phonenumbers.GetExampleNumberForType(country, phonenumbers.MOBILE)
		if example == nil {
			continue
		}
		want := phonenumbers.Format(example, phonenumbers.E164)[1:]
		local := phonenumbers.Format(example, phonenumbers.NATIONAL)
		if country == "AR" {
			local = "011 15-2345-6789" // the library's own spelling drops the area code
		}
		for _, text := range []string{want, "+" + want, "00" + want, local} {
			if got, err := Parse(text, country); got != want {
				t.Errorf("%s: %q gave %q, %v; want %s", country, text, got, err, want)
			}
		}
	}
}

func TestCountryAndMask(t *testing.T) {
	for _, c := range [][3]string{
		{"254712345678", "KE", "2547*****678"},
		{"14165550123", "CA", "141*****123"},
		{"6771234567", "SB", "677*****67"},
		{"999", "", "***"},
		{"", "", ""},
	} {
		if country, masked := Country(c[0]), Mask(c[0]); country != c[1] || masked != c[2] {
			t.Errorf("%q gave %q and %q", c, country, masked)
		}
	}
}
