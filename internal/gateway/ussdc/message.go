package ussdc

import "fmt"

// Command is a CommandID.
type Command uint32

// The thirteen messages of the specification, and the one that cuap adds.
const (
	Bind          Command = 0x65
	UnBind        Command = 0x66
	BindResp      Command = 0x67
	UnBindResp    Command = 0x68
	Begin         Command = 0x6F
	Continue      Command = 0x70
	End           Command = 0x71
	Abort         Command = 0x72
	Switch        Command = 0x74
	ChargeInd     Command = 0x75
	ChargeIndResp Command = 0x76
	SwitchBegin   Command = 0x77
	Shake         Command = 0x83
	ShakeResp     Command = 0x84
)

var commandNames = map[Command]string{
	Bind: "Bind", UnBind: "UnBind", BindResp: "BindResp", UnBindResp: "UnBindResp",
	Begin: "Begin", Continue: "Continue", End: "End", Abort: "Abort", Switch: "Switch", SwitchBegin: "SwitchBegin",
	ChargeInd: "ChargeInd", ChargeIndResp: "ChargeIndResp", Shake: "Shake", ShakeResp: "ShakeResp",
}

func (c Command) String() string {
	if name, known := commandNames[c]; known {
		return "Ussd" + name
	}
	return fmt.Sprintf("command 0x%08X", uint32(c))
}

// Op is a UssdOpType.
type Op byte

// The operations.
const (
	Request  Op = 1
	Notify   Op = 2
	Response Op = 3
	Release  Op = 4
)

func (o Op) String() string {
	if o < Request || o > Release {
		return fmt.Sprint(byte(o))
	}
	return [...]string{"Request", "Notify", "Response", "Release"}[o-Request]
}

// The values of UssdVersion.
const (
	PhaseI      = 0x10
	PhaseII     = 0x20
	PhaseIIPlus = 0x25
)

// The values of CodeScheme.
const (
	Scheme7Bit  = 0x0F
	Scheme8Bit  = 0x44
	Scheme16Bit = 0x48
	schemeGBK   = 0x11
)

const (
	// NoSession stands in a SenderCB or ReceiverCB that names nothing.
	NoSession = 0xFFFFFFFF
	// InterfaceVersion is the only version of the protocol.
	InterfaceVersion = 0x10
	// MaxText is the length of the longest UssdString.
	MaxText = 182
)

// Message is any message. Its command decides which fields count.
type Message struct {
	Command                  Command
	Status, Sender, Receiver uint32

	// Account is in Bind and BindResp; the rest are in Bind.
	Account, Password, SystemType string
	Interface                     uint32

	// The fields of a dialogue's messages.
	Version byte
	Op      Op
	Scheme  byte
	// Mode is SwitchMode: 0 is global and 1 is local.
	Mode   byte
	MSISDN string
	// Code is ServiceCode, which in a switch is the target; cuap adds the Origin.
	Code, Origin string
	// Text shares the memory of the frame that it was decoded from.
	Text []byte

	// The fields of ChargeInd.
	Ratio, ChargeType uint32
	Source            string
	Location          byte
}
