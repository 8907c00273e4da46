package smpp

import "fmt"

// Command is a command_id.
type Command uint32

// The commands of SMPP+.
const (
	BindReceiver    Command = 0x01
	BindTransmitter Command = 0x02
	SubmitSM        Command = 0x04
	DeliverSM       Command = 0x05
	Unbind          Command = 0x06
	BindTransceiver Command = 0x09
	EnquireLink     Command = 0x15
	// Response is the bit that turns a request into its response.
	Response    Command = 0x80000000
	GenericNack         = Response
)

var commandNames = map[Command]string{
	BindReceiver: "bind_receiver", BindTransmitter: "bind_transmitter", BindTransceiver: "bind_transceiver",
	SubmitSM: "submit_sm", DeliverSM: "deliver_sm", Unbind: "unbind", EnquireLink: "enquire_link",
}

func (c Command) String() string {
	name, known := commandNames[c&^Response]
	switch {
	case c == GenericNack:
		return "generic_nack"
	case !known:
		return fmt.Sprintf("command 0x%08X", uint32(c))
	case c&Response != 0:
		return name + "_resp"
	}
	return name
}

// Address is a number with its type (TON) and numbering plan (NPI).
type Address struct {
	TON, NPI byte
	Number   string
}

// Optional says which optional parameters are present, for those in which zero is a valid value.
type Optional uint8

// The members of Optional.
const (
	HasOp Optional = 1 << iota
	HasSessionID
	HasInfo
	HasReference
)

// EndBit is the end flag of its_session_info.
const EndBit = 1

// PDU is any message. Its command decides which fields count.
type PDU struct {
	Command  Command
	Status   uint32
	Sequence uint32

	// These are in binds. A response has SystemID, and a Version that Decode does not read.
	SystemID, Password, SystemType string
	Version                        byte

	// The body of submit_sm and deliver_sm.
	ServiceType                  string
	Source, Destination          Address
	Class, Protocol, Priority    byte
	Schedule, Validity           string
	Receipt, Replace, Coding, ID byte
	// Text shares the memory of the frame that it was decoded from.
	Text []byte

	Has       Optional
	Op        Op
	SessionID uint32
	// Info is its_session_info, and Reference is user_message_reference.
	Info, Reference uint16
	Language        byte
	IMSI            string
	HLR, VLR        Address
}

const (
	headerLength = 16
	// InterfaceVersion is SMPP 3.4.
	InterfaceVersion = 0x34
	maxAddress       = 20

	tagReference = 0x0204
	tagLanguage  = 0x020D
	tagVersion   = 0x0210
	tagPayload   = 0x0424
	tagOp        = 0x0501
	tagInfo      = 0x1383
	tagSessionID = 0x1501
	tagIMSI      = 0x1502
	tagVLRTON    = 0x1503
	tagVLRNPI    = 0x1504
	tagVLR       = 0x1505
	tagHLRTON    = 0x1800
	tagHLRNPI    = 0x1801
	tagHLR       = 0x1802
)
