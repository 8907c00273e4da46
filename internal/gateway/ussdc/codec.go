package ussdc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"github.com/starhash/starhash/internal/gateway/bind"
)

const (
	headerLength = 20
	// maxLength is well above the longest message, so that a text too long costs
	// one session and not the link.
	maxLength = 4096

	accountWidth    = MaxLogin + 1
	passwordWidth   = MaxPassword + 1
	systemTypeWidth = 13
	numberWidth     = 21
	sourceWidth     = 21
)

// Errors of Decode.
var (
	ErrShort   = errors.New("the message is shorter than its fields")
	ErrCommand = errors.New("the command is not known")
)

// Format is the layout of messages on one gateway.
type Format struct {
	// Wide is cuap: service codes of 21 octets, not 4.
	Wide   bool
	Little bool
}

// CodeWidth is the size of a ServiceCode field.
func (f Format) CodeWidth() int {
	if f.Wide {
		return 21
	}
	return 4
}

// ByteOrder names the byte order as the setting does.
func (f Format) ByteOrder() string {
	if f.Little {
		return "little"
	}
	return "big"
}

func (f Format) otherByteOrder() string { return Format{Little: !f.Little}.ByteOrder() }

func (f Format) ordered(n uint32) uint32 {
	if f.Little {
		return bits.ReverseBytes32(n)
	}
	return n
}

// Length reads CommandLength, and refuses one that no message can have.
func (f Format) Length(prefix []byte) (int, error) {
	possible := func(length uint32) bool { return length >= headerLength && length <= maxLength }
	length := f.ordered(binary.BigEndian.Uint32(prefix))
	switch {
	case possible(length):
		return int(length), nil
	case possible(bits.ReverseBytes32(length)):
		return 0, bind.MismatchError{Words: fmt.Sprintf("this gateway sends %s-endian numbers: set “Byte order” (byte_order) to %[1]s", f.otherByteOrder())}
	}
	return 0, fmt.Errorf("the gateway sent an impossible length of %d octets: check that this port speaks USSDC, and whether it needs TLS", length)
}

// Append encodes a message onto dst. A string longer than its field is cut.
func (f Format) Append(dst []byte, m *Message) []byte {
	c := coder{format: f, data: dst}
	c.walk(m)
	binary.BigEndian.PutUint32(c.data[len(dst):], f.ordered(uint32(len(c.data)-len(dst))))
	return c.data
}

// Decode reads a whole frame into m. After an error, the header is still good
// whenever the frame holds one.
func (f Format) Decode(frame []byte, m *Message) error {
	*m = Message{}
	c := coder{format: f, data: frame, reading: true}
	c.walk(m)
	return c.err
}

// coder reads or writes fields, so that each layout is written down once.
type coder struct {
	format  Format
	reading bool
	data    []byte
	err     error
}

func (c *coder) walk(m *Message) {
	var length uint32
	for _, field := range [...]*uint32{&length, (*uint32)(&m.Command), &m.Status, &m.Sender, &m.Receiver} {
		c.number(field)
	}
	switch m.Command {
	case Bind:
		c.fixed(&m.Account, accountWidth)
		c.fixed(&m.Password, passwordWidth)
		c.fixed(&m.SystemType, systemTypeWidth)
		c.number(&m.Interface)
	case BindResp:
		c.fixed(&m.Account, accountWidth)
	case Begin, Continue, End, SwitchBegin:
		c.octet(&m.Version)
		c.octet((*byte)(&m.Op))
		c.parties(m, m.Command == SwitchBegin)
		c.octet(&m.Scheme)
		c.rest(&m.Text)
	case Switch:
		c.octet(&m.Mode)
		c.parties(m, c.format.Wide)
		c.rest(&m.Text)
	case ChargeInd:
		c.number(&m.Ratio)
		c.number(&m.ChargeType)
		c.fixed(&m.Source, sourceWidth)
		c.octet(&m.Location)
	case UnBind, UnBindResp, Abort, ChargeIndResp, Shake, ShakeResp:
	default:
		c.err = ErrCommand
	}
}

func (c *coder) parties(m *Message, withOrigin bool) {
	c.fixed(&m.MSISDN, numberWidth)
	if withOrigin {
		c.fixed(&m.Origin, c.format.CodeWidth())
	}
	c.fixed(&m.Code, c.format.CodeWidth())
}

func (c *coder) take(n int) []byte {
	if n > len(c.data) {
		c.data, c.err = nil, ErrShort
		return nil
	}
	field := c.data[:n]
	c.data = c.data[n:]
	return field
}

func (c *coder) number(n *uint32) {
	if !c.reading {
		c.data = binary.BigEndian.AppendUint32(c.data, c.format.ordered(*n))
	} else if field := c.take(4); field != nil {
		*n = c.format.ordered(binary.BigEndian.Uint32(field))
	}
}

func (c *coder) octet(octet *byte) {
	if !c.reading {
		c.data = append(c.data, *octet)
	} else if field := c.take(1); field != nil {
		*octet = field[0]
	}
}

func (c *coder) fixed(text *string, width int) {
	if c.reading {
		// Gateways leave garbage after the NUL.
		field, _, _ := bytes.Cut(c.take(width), []byte{0})
		*text = string(field)
		return
	}
	var padding [numberWidth]byte
	used := min(len(*text), width)
	c.data = append(append(c.data, (*text)[:used]...), padding[:width-used]...)
}

func (c *coder) rest(text *[]byte) {
	if c.reading {
		*text = c.data
	} else {
		c.data = append(c.data, *text...)
	}
}
