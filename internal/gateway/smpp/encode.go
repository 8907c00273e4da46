package smpp

import "encoding/binary"

// Append encodes the PDU onto dst. Its Text is at most 255 octets, and its
// strings hold no NUL.
func (p *PDU) Append(dst []byte) []byte {
	start := len(dst)
	for _, field := range [...]uint32{0, uint32(p.Command), p.Status, p.Sequence} {
		dst = binary.BigEndian.AppendUint32(dst, field)
	}
	switch p.Command {
	case BindReceiver, BindTransmitter, BindTransceiver:
		dst = appendString(appendString(appendString(dst, p.SystemID), p.Password), p.SystemType)
		dst = append(dst, p.Version, 0, 0, 0)
	case BindReceiver | Response, BindTransmitter | Response, BindTransceiver | Response:
		if p.Status == StatusOK {
			dst = appendString(dst, p.SystemID)
			if p.Version != 0 {
				dst = append(appendTag(dst, tagVersion, 1), p.Version)
			}
		}
	case SubmitSM, DeliverSM:
		dst = p.appendOptional(p.appendMessage(dst))
	case SubmitSM | Response:
		if p.Status == StatusOK {
			dst = p.appendOptional(append(dst, 0))
		}
	case DeliverSM | Response:
		dst = append(dst, 0)
	}
	binary.BigEndian.PutUint32(dst[start:], uint32(len(dst)-start))
	return dst
}

func (p *PDU) appendMessage(dst []byte) []byte {
	dst = appendString(dst, p.ServiceType)
	dst = appendString(append(dst, p.Source.TON, p.Source.NPI), p.Source.Number)
	dst = appendString(append(dst, p.Destination.TON, p.Destination.NPI), p.Destination.Number)
	dst = append(dst, p.Class, p.Protocol, p.Priority)
	dst = appendString(appendString(dst, p.Schedule), p.Validity)
	dst = append(dst, p.Receipt, p.Replace, p.Coding, p.ID, byte(len(p.Text)))
	return append(dst, p.Text...)
}

func (p *PDU) appendOptional(dst []byte) []byte {
	if p.Has&HasOp != 0 {
		dst = append(appendTag(dst, tagOp, 1), byte(p.Op))
	}
	if p.Has&HasSessionID != 0 {
		dst = binary.BigEndian.AppendUint32(appendTag(dst, tagSessionID, 4), p.SessionID)
	}
	if p.Has&HasInfo != 0 {
		dst = binary.BigEndian.AppendUint16(appendTag(dst, tagInfo, 2), p.Info)
	}
	if p.Has&HasReference != 0 {
		dst = binary.BigEndian.AppendUint16(appendTag(dst, tagReference, 2), p.Reference)
	}
	if p.Language != 0 {
		dst = append(appendTag(dst, tagLanguage, 1), p.Language)
	}
	if p.IMSI != "" {
		dst = appendString(appendTag(dst, tagIMSI, len(p.IMSI)+1), p.IMSI)
	}
	return appendRegister(appendRegister(dst, tagHLRTON, p.HLR), tagVLRTON, p.VLR)
}

// appendRegister encodes an HLR or VLR, whose three tags are consecutive.
func appendRegister(dst []byte, tag uint16, address Address) []byte {
	if address == (Address{}) {
		return dst
	}
	dst = append(appendTag(dst, tag, 1), address.TON)
	dst = append(appendTag(dst, tag+1, 1), address.NPI)
	return appendString(appendTag(dst, tag+2, len(address.Number)+1), address.Number)
}

func appendTag(dst []byte, tag uint16, length int) []byte {
	return append(dst, byte(tag>>8), byte(tag), byte(length>>8), byte(length))
}

func appendString(dst []byte, text string) []byte { return append(append(dst, text...), 0) }
