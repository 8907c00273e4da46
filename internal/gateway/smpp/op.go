package smpp

import "strconv"

// Op is a value of ussd_service_op.
type Op uint8

// The operations of SMPP+.
const (
	PSSDIndication    Op = 0
	PSSRIndication    Op = 1
	USSRRequest       Op = 2
	USSNRequest       Op = 3
	PSSDResponse      Op = 16
	PSSRResponse      Op = 17
	USSRConfirm       Op = 18
	USSNConfirm       Op = 19
	ReleaseRequest    Op = 128
	ReleaseIndication Op = 129
	USSRRequestLast   Op = 130
	USSNRequestLast   Op = 131
	USSRConfirmLast   Op = 146

	// pssdAsDigit is PSSDIndication as Comverse's own example encodes it.
	pssdAsDigit Op = '0'
)

var opNames = map[Op]string{
	PSSDIndication: "PSSD indication", PSSRIndication: "PSSR indication",
	USSRRequest: "USSR request", USSNRequest: "USSN request",
	PSSDResponse: "PSSD response", PSSRResponse: "PSSR response",
	USSRConfirm: "USSR confirm", USSNConfirm: "USSN confirm",
	ReleaseRequest: "release request", ReleaseIndication: "release indication",
	USSRRequestLast: "last USSR request", USSNRequestLast: "last USSN request", USSRConfirmLast: "last USSR confirm",
}

func (o Op) String() string {
	if name, ok := opNames[o]; ok {
		return strconv.Itoa(int(o)) + " (" + name + ")"
	}
	return strconv.Itoa(int(o))
}
