package ussdc

import (
	"fmt"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// The values of CommandStatus that Starhash or its simulator sends or acts on.
const (
	StatusUnsupported     uint32 = 21
	StatusAbsent          uint32 = 27
	StatusBusy            uint32 = 29
	StatusSystemFailure   uint32 = 34
	StatusNoAccount       uint32 = 1001
	StatusAccountInUse    uint32 = 1007
	StatusCredentials     uint32 = 1009
	statusNoDialogue      uint32 = 1021
	StatusChargeRefused   uint32 = 1076
	StatusBillingTimeout  uint32 = 1079
	StatusTooMany         uint32 = 2003
	StatusNoSession       uint32 = 2004
	StatusSwitchFailed    uint32 = 2005
	StatusSubscriberSlow  uint32 = 2006
	StatusApplicationSlow uint32 = 2007
	StatusHandsetReleased uint32 = 2017
	StatusVersion         uint32 = 2019
	StatusLowBalance      uint32 = 2020
)

var meanings = func() map[uint32]wire.Meaning {
	table := map[uint32]wire.Meaning{}
	add := func(reason ussd.Reason, words string, codes ...uint32) {
		for _, code := range codes {
			table[code] = wire.Meaning{Reason: reason, Words: words}
		}
	}
	add(ussd.Failed, "no error", 0)
	add(ussd.Failed, "the login is not known", StatusNoAccount, 1005)
	add(ussd.Failed, "this login has too many binds; lower connections", 1003)
	add(ussd.Failed, "this login is already bound; stop the other client or lower connections", StatusAccountInUse)
	add(ussd.Failed, "the login or password is wrong", StatusCredentials, 1050, 2002)
	add(ussd.Failed, "the network has blocked this login", 1056)
	add(ussd.Failed, "the provider id is not accepted", 2001)
	add(ussd.Failed, "the interface version is not accepted", StatusVersion)

	add(ussd.Failed, "the network does not know this number", 1)
	add(ussd.Failed, "the subscriber is barred", 13)
	add(ussd.Failed, "the handset or network does not support this operation", StatusUnsupported)
	add(ussd.Absent, "the handset is off or out of reach", StatusAbsent)
	add(ussd.Busy, "the handset is in another dialogue", StatusBusy)
	add(ussd.Failed, "there was a system failure", StatusSystemFailure)
	add(ussd.HungUp, wire.HungUp.Words, 254, StatusHandsetReleased)
	add(ussd.Failed, "the mobile network failed", 2018)

	add(ussd.Failed, "there are too many sessions", 1020, StatusTooMany)
	add(ussd.Failed, "there is no such session", statusNoDialogue, StatusNoSession)
	add(ussd.Failed, "the switch to another service failed", 1024, StatusSwitchFailed)
	add(ussd.Failed, "the gateway has no route for this code", 1043, 2009)
	add(ussd.TimedOut, "the session timed out", 1057, 2008)
	add(ussd.TimedOut, "the gateway timed out", 1034)
	add(ussd.TimedOut, "the subscriber did not answer in time", StatusSubscriberSlow)
	add(ussd.TimedOut, "the application did not answer in time", StatusApplicationSlow)

	add(ussd.Failed, "the charge was refused", StatusChargeRefused, 1077)
	add(ussd.Failed, "the subscriber's balance is too low", StatusLowBalance)
	add(ussd.Failed, "the network's billing is down", 1078)
	add(ussd.TimedOut, "the network's billing timed out", StatusBillingTimeout)
	add(ussd.Failed, "the gateway refused the charge as a repeat", 1085)
	return table
}()

// Cause puts a CommandStatus in words.
func Cause(status uint32) ussd.Cause {
	meaning, known := meanings[status]
	if !known {
		meaning.Words = "the gateway reported an error"
	}
	words := fmt.Sprintf("%s (status %d)", meaning.Words, status)
	return ussd.Cause{Reason: meaning.Reason, Code: status, Words: words, ByHandset: meaning.Reason == ussd.HungUp}
}
