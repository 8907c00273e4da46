package main

import (
	"context"
	"net"
	"time"

	"github.com/starhash/starhash/internal/gateway/smpp"
	"github.com/starhash/starhash/internal/gateway/wire"
)

// responder answers with fixed screens and keeps nothing: the most that the
// machine and the load generator allow.
type responder struct {
	conn     *wire.Conn
	sequence uint32
	frame    []byte
}

var fixedScreens = map[string][]byte{
	"*123#": []byte("Hello\n1. Get data\n2. My number\n3. Language"),
	"1":     []byte("Pick a bundle\n1. One day\n2. Price list\n0. Back"),
	"2":     []byte("One day is 1.50"),
}

func respond(ctx context.Context, address string) error {
	socket, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return err
	}
	r := &responder{conn: wire.NewConn(socket, time.Minute), sequence: 1}
	r.send(&smpp.PDU{Command: smpp.BindTransceiver, Sequence: 1, SystemID: login, Password: password, Version: smpp.InterfaceVersion})
	// The run ends by closing the connection.
	_ = r.conn.Serve(r)
	return nil
}

func (r *responder) send(pdu *smpp.PDU) {
	r.frame = pdu.Append(r.frame[:0])
	r.conn.Control(r.frame)
}

func (r *responder) Length(prefix []byte) (int, error) { return smpp.Length(prefix) }

func (r *responder) Handle(frame []byte) error {
	var in smpp.PDU
	if in.Decode(frame) != smpp.StatusOK || in.Command != smpp.DeliverSM {
		return nil
	}
	r.send(&smpp.PDU{Command: smpp.DeliverSM | smpp.Response, Sequence: in.Sequence})
	r.sequence++
	out := smpp.PDU{
		Command: smpp.SubmitSM, Sequence: r.sequence, ServiceType: "USSD", Text: fixedScreens[string(in.Text)],
		Has: smpp.HasOp | smpp.HasSessionID, Op: smpp.USSRRequest, SessionID: in.SessionID,
	}
	if string(in.Text) == "2" {
		out.Op = smpp.PSSRResponse
	}
	r.send(&out)
	return nil
}
