package smpp

import (
	"fmt"

	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// The values of command_status that Starhash or its simulator sends or acts on.
const (
	StatusOK              uint32 = 0x00
	StatusMessageLength   uint32 = 0x01
	StatusCommandLength   uint32 = 0x02
	StatusCommandID       uint32 = 0x03
	StatusBindState       uint32 = 0x04
	StatusAlreadyBound    uint32 = 0x05
	StatusSource          uint32 = 0x0A
	StatusDestination     uint32 = 0x0B
	StatusBindFailed      uint32 = 0x0D
	StatusPassword        uint32 = 0x0E
	StatusSystemID        uint32 = 0x0F
	StatusQueueFull       uint32 = 0x14
	StatusThrottled       uint32 = 0x58
	StatusOptionalStream  uint32 = 0xC0
	StatusOptionalLength  uint32 = 0xC2
	StatusOptionalMissing uint32 = 0xC3
	StatusOptionalValue   uint32 = 0xC4
	StatusLogic           uint32 = 0x4B1
	StatusAlphabet        uint32 = 0x4B6
	StatusAbsent          uint32 = 0x4B7
	StatusBusy            uint32 = 0x4BA
	StatusUnsupported     uint32 = 0x4BE
	StatusTerminated      uint32 = 0x4C1
)

// firstVendorStatus starts the block that holds the errors of the network and its subscribers.
const firstVendorStatus = 0x400

// dialectErrors are the refusals of a reply that say that it was not in the gateway's dialect.
var dialectErrors = []uint32{StatusSource, StatusDestination, StatusOptionalMissing, StatusOptionalValue}

var meanings = map[uint32]wire.Meaning{
	StatusOK:              {Words: "no error"},
	StatusMessageLength:   {Words: "the message has a wrong length"},
	StatusCommandLength:   {Words: "the PDU has a wrong length"},
	StatusCommandID:       {Words: "the command is not supported"},
	StatusBindState:       {Words: "the command is not allowed on this kind of bind"},
	StatusAlreadyBound:    {Words: "this login is already bound; stop the other client or lower connections"},
	0x08:                  {Words: "the gateway had an internal error"},
	StatusSource:          {Words: "the source address is not accepted"},
	StatusDestination:     {Words: "the subscriber's number is not accepted"},
	StatusBindFailed:      {Words: "the bind failed; check the login and password, and that the network allows our address"},
	StatusPassword:        {Words: "the password is wrong"},
	StatusSystemID:        {Words: "the login is not known"},
	StatusQueueFull:       {Words: "the gateway's queue is full"},
	0x15:                  {Words: "the service type is not accepted"},
	0x45:                  {Words: "the gateway could not take the message"},
	0x48:                  {Words: "the source's type of number is not accepted"},
	0x49:                  {Words: "the source's numbering plan is not accepted"},
	0x50:                  {Words: "the subscriber's type of number is not accepted; check push_ton"},
	0x51:                  {Words: "the subscriber's numbering plan is not accepted; check push_npi"},
	0x53:                  {Words: "the system type is not accepted"},
	StatusThrottled:       {Words: "we are sending faster than the gateway allows"},
	StatusOptionalStream:  {Words: "the optional parameters are malformed"},
	0xC1:                  {Words: "an optional parameter is not allowed"},
	StatusOptionalLength:  {Words: "an optional parameter has a wrong length"},
	StatusOptionalMissing: {Words: "a needed optional parameter is missing"},
	StatusOptionalValue:   {Words: "an optional parameter has a wrong value"},
	0xFF:                  {Words: "the gateway gave no reason"},

	StatusLogic:       {Words: "the operation is not allowed at this point of the dialogue"},
	0x4B2:             {Words: "the gateway does not support this PDU"},
	0x4B3:             {Words: "the mobile network had a system failure"},
	0x4B4:             {Words: "the mobile network found data missing"},
	0x4B5:             {Words: "the mobile network met a value that it did not expect"},
	StatusAlphabet:    {Words: "the handset or network does not know this alphabet"},
	StatusAbsent:      {Reason: ussd.Absent, Words: "the handset is off or out of reach"},
	0x4B8:             {Words: "the subscriber failed the network's authentication"},
	0x4B9:             {Words: "the handset is blocked on the network"},
	StatusBusy:        {Reason: ussd.Busy, Words: "the handset is in another dialogue"},
	0x4BB:             {Words: "the subscriber is barred"},
	0x4BC:             {Words: "the mobile network failed"},
	0x4BD:             {Reason: ussd.TimedOut, Words: "the mobile network timed out"},
	StatusUnsupported: {Words: "the handset or network does not support this operation"},
	0x4BF:             {Words: "the network does not know this number"},
	0x4C0:             {Words: "the subscriber's plan does not include this service"},
	StatusTerminated:  {Words: "the gateway ended the session abnormally"},
}

// Cause puts a command_status in words.
func Cause(status uint32) ussd.Cause {
	meaning, known := meanings[status]
	if !known {
		meaning.Words = "the gateway reported an error"
	}
	return ussd.Cause{Reason: meaning.Reason, Code: status, Words: fmt.Sprintf("%s (status 0x%02X)", meaning.Words, status)}
}
