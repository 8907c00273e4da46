package smpp

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/starhash/starhash/internal/gateway/wire"
)

// maxString allows for the dial strings that some gateways put in an address.
const maxString = 200

// Length reads command_length, and refuses one that no PDU can have.
func Length(prefix []byte) (int, error) {
	length := binary.BigEndian.Uint32(prefix)
	if length < headerLength || length > wire.MaxFrame {
		return 0, fmt.Errorf("the gateway sent an impossible length of %d octets: check that this port speaks SMPP, and whether it needs TLS", length)
	}
	return int(length), nil
}

// Decode reads a whole frame into p. It returns StatusOK, or the status that
// describes what is malformed; the header is good whenever the frame holds one.
func (p *PDU) Decode(frame []byte) uint32 {
	*p = PDU{}
	if len(frame) < headerLength {
		return StatusCommandLength
	}
	p.Command = Command(binary.BigEndian.Uint32(frame[4:]))
	p.Status = binary.BigEndian.Uint32(frame[8:])
	p.Sequence = binary.BigEndian.Uint32(frame[12:])
	body := cursor{rest: frame[headerLength:]}
	switch p.Command {
	case BindReceiver, BindTransmitter, BindTransceiver:
		p.SystemID, p.Password, p.SystemType = body.text(), body.text(), body.text()
		p.Version = body.octet()
		body.address()
	case BindReceiver | Response, BindTransmitter | Response, BindTransceiver | Response:
		if p.Status == StatusOK {
			p.SystemID = beforeNUL(body.rest)
		}
	case SubmitSM, DeliverSM:
		p.decodeMessage(&body)
		if !body.short {
			return p.decodeOptional(body.rest)
		}
	case SubmitSM | Response:
		if _, optional, found := bytes.Cut(body.rest, []byte{0}); found && p.Status == StatusOK {
			return p.decodeOptional(optional)
		}
	case GenericNack, DeliverSM | Response, Unbind, Unbind | Response, EnquireLink, EnquireLink | Response:
	default:
		return StatusCommandID
	}
	if body.short {
		return StatusMessageLength
	}
	return StatusOK
}

func (p *PDU) decodeMessage(body *cursor) {
	p.ServiceType = body.text()
	p.Source, p.Destination = body.address(), body.address()
	p.Class, p.Protocol, p.Priority = body.octet(), body.octet(), body.octet()
	p.Schedule, p.Validity = body.text(), body.text()
	p.Receipt, p.Replace, p.Coding, p.ID = body.octet(), body.octet(), body.octet(), body.octet()
	p.Text = body.take(int(body.octet()))
}

func (p *PDU) decodeOptional(rest []byte) uint32 {
	for len(rest) > 0 {
		if len(rest) < 4 {
			return StatusOptionalStream
		}
		tag, length := binary.BigEndian.Uint16(rest), int(binary.BigEndian.Uint16(rest[2:]))
		if length > len(rest)-4 {
			return StatusOptionalStream
		}
		if !p.setOptional(tag, rest[4:4+length]) {
			return StatusOptionalLength
		}
		rest = rest[4+length:]
	}
	return StatusOK
}

// setOptional takes one parameter, and reports whether its length was possible.
// The length is checked only for the session, the operation and message_payload.
func (p *PDU) setOptional(tag uint16, value []byte) bool {
	var number uint32
	for _, octet := range value[:min(len(value), 4)] {
		number = number<<8 | uint32(octet)
	}
	switch tag {
	case tagOp:
		p.Has |= HasOp
		p.Op = Op(number)
		return len(value) == 1
	case tagSessionID:
		p.Has |= HasSessionID
		p.SessionID = number
		return len(value) >= 1 && len(value) <= 4
	case tagInfo:
		p.Has |= HasInfo
		p.Info = uint16(number)
		return len(value) == 2
	case tagReference:
		p.Has |= HasReference
		p.Reference = uint16(number)
		return len(value) == 1 || len(value) == 2
	case tagPayload:
		if len(p.Text) == 0 {
			p.Text = value
		}
		return len(value) <= 255
	case tagLanguage:
		p.Language = byte(number)
	case tagIMSI:
		p.IMSI = beforeNUL(value)
	case tagHLRTON:
		p.HLR.TON = byte(number)
	case tagHLRNPI:
		p.HLR.NPI = byte(number)
	case tagHLR:
		p.HLR.Number = beforeNUL(value)
	case tagVLRTON:
		p.VLR.TON = byte(number)
	case tagVLRNPI:
		p.VLR.NPI = byte(number)
	case tagVLR:
		p.VLR.Number = beforeNUL(value)
	}
	return true
}

func beforeNUL(value []byte) string {
	text, _, _ := bytes.Cut(value[:min(len(value), maxString)], []byte{0})
	return string(text)
}

// cursor reads a body. Past its end it gives zeros and sets short.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) []byte {
	if n > len(c.rest) {
		c.rest, c.short = nil, true
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) octet() byte {
	if taken := c.take(1); len(taken) == 1 {
		return taken[0]
	}
	return 0
}

func (c *cursor) text() string {
	end := bytes.IndexByte(c.rest, 0)
	if end < 0 || end > maxString {
		c.rest, c.short = nil, true
		return ""
	}
	text := c.take(end + 1)[:end]
	if string(text) == "USSD" {
		// Nearly every message has it, and the constant saves an allocation.
		return "USSD"
	}
	return string(text)
}

func (c *cursor) address() Address { return Address{TON: c.octet(), NPI: c.octet(), Number: c.text()} }
