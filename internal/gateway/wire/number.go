package wire

import "github.com/starhash/starhash/internal/ussd/msisdn"

// NoNumberAdvice is the problem of a gateway whose dials name no subscriber.
const NoNumberAdvice = "this gateway sends dials without the subscriber's number: ask the network to pass the MSISDN"

// International returns a subscriber's number as routes, menus and the ledger
// should have it. With no country, or if it is no number there, it stays as given.
func International(number, country string) string {
	return msisdn.Home{Country: country}.International(number)
}
