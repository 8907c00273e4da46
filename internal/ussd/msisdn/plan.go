package msisdn

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/nyaruka/phonenumbers"

	"github.com/starhash/starhash/internal/ussd"
)

const maxCallingCode = 3

// plan is how the numbers of one calling code are dialled. Asking it is much quicker than parsing.
type plan struct {
	// code is the calling code, such as 254.
	code string
	// trunk comes before a national number, such as 0. Some countries have none.
	trunk string
	// exit comes before an international number, such as 000.
	exit string
	// lengths are those of national mobile numbers.
	lengths []int32
}

// plans holds each plan under its calling code, and under the ISO 3166 codes of its countries.
var plans = sync.OnceValue(func() map[string]*plan {
	collection, err := phonenumbers.MetadataCollection()
	if err != nil {
		panic(err) // the data is compiled in
	}
	all := map[string]*plan{}
	for _, region := range collection.GetMetadata() {
		code := region.GetCountryCode()
		if phonenumbers.GetRegionCodeForCountryCode(int(code)) != region.GetId() {
			continue
		}
		p := &plan{code: strconv.Itoa(int(code)), trunk: region.GetNationalPrefix(), exit: "00", lengths: mobileLengths()[code]}
		for _, exit := range []string{region.GetPreferredInternationalPrefix(), region.GetInternationalPrefix()} {
			if ussd.IsDigits(exit) {
				p.exit = exit
			}
		}
		all[p.code] = p
		for _, country := range phonenumbers.GetRegionCodesForCountryCode(int(code)) {
			if KnownCountry(country) {
				all[country] = p
			}
		}
	}
	return all
})

// planOf returns the plan of a number that is a calling code and then the digits of a mobile number, or nil.
func planOf(number string) *plan {
	if !ussd.IsDigits(number) {
		return nil
	}
	for size := 1; size <= maxCallingCode && size < len(number); size++ {
		if p := plans()[number[:size]]; p != nil && p.fits(number[size:]) {
			return p
		}
	}
	return nil
}

func (p *plan) fits(national string) bool { return slices.Contains(p.lengths, int32(len(national))) }

// mayBeLocal reports whether digits could be a number as it is dialled inside the country.
func (p *plan) mayBeLocal(digits string) bool {
	return p.fits(digits) || p.fits(strings.TrimPrefix(digits, p.trunk)) || strings.HasPrefix(digits, p.exit)
}

// OtherSpellings returns the ways in which a gateway may write an international
// number: for 254712345678 they include 0712345678, 712345678 and 00254712345678.
func OtherSpellings(number string) []string {
	p := planOf(number)
	if p == nil {
		return nil
	}
	national := number[len(p.code):]
	spellings := append(make([]string, 0, 5), "00"+number, national)
	if p.exit != "00" {
		spellings = append(spellings, p.exit+number)
	}
	// In North America the trunk prefix is the calling code.
	if p.trunk != "" && p.trunk != p.code {
		withBoth := p.code + p.trunk + national
		spellings = append(spellings, withBoth[len(p.code):], withBoth)
	}
	return spellings
}
