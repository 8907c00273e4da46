package ussd

// ChargeType is the kind of fee that a gateway bills.
type ChargeType string

// The charge types.
const (
	Free            ChargeType = "free"
	PerMessage      ChargeType = "per-message"
	Monthly         ChargeType = "monthly"
	MonthlyDownlink ChargeType = "monthly-downlink"
)

// ChargeLocation says which of the operator's nodes writes the bill.
type ChargeLocation string

// The charge locations.
const (
	AtBoth     ChargeLocation = "both"
	AtGateway  ChargeLocation = "gateway"
	AtPlatform ChargeLocation = "platform"
)

// MaxChargeSource is the length in octets of the longest charge source.
const MaxChargeSource = 20

// Charge asks a gateway to bill the subscriber of a dialogue.
type Charge struct {
	// Amount is in minor units.
	Amount   uint32
	Type     ChargeType
	Location ChargeLocation
	Source   string
}

// ChargeVerdict is what became of a charge.
type ChargeVerdict uint8

// The verdicts.
const (
	ChargeUnknown ChargeVerdict = iota
	ChargeConfirmed
	ChargeRefused
)

// ChargeAnswer is a gateway's answer to a charge, or the lack of one.
type ChargeAnswer struct {
	Verdict ChargeVerdict
	// Code is the protocol's own status, and Words says it for a person.
	Code  uint32
	Words string
	// Reference is the id that an operator's API gave the payment, if it did.
	Reference string
	// AboutSubscriber marks an API's refusal that concerns that subscriber alone, such as for a low balance.
	AboutSubscriber bool
}
