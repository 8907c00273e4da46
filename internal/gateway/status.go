package gateway

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"syscall"
	"time"

	"github.com/starhash/starhash/internal/gateway/wire"
)

// State is the condition of an account, or of one of its connections.
type State string

// The states. Disabled, Invalid, Standby and Degraded are for accounts only.
const (
	Disabled State = "disabled"
	// Invalid is an account that fails Validate.
	Invalid State = "invalid"
	// Standby is an account that is left to other nodes.
	Standby State = "standby"
	// Connecting lasts until the first bind succeeds or fails.
	Connecting State = "connecting"
	Bound      State = "bound"
	// Degraded is an account with some of its connections bound.
	Degraded State = "degraded"
	// Down is a gateway that cannot be reached or does not answer.
	Down State = "down"
	// Refused is a gateway that refuses the bind.
	Refused State = "refused"
	// Mismatched is a gateway that speaks another dialect or byte order than the account's.
	Mismatched State = "mismatched"
)

// Up reports whether an account in this state can carry sessions.
func (s State) Up() bool { return s == Bound || s == Degraded }

// Status is the condition of an account.
type Status struct {
	Account string `json:"account"`
	State   State  `json:"state"`
	// Problem says what is wrong now, if anything, in words for an operator.
	Problem     string             `json:"problem,omitempty"`
	Connections []ConnectionStatus `json:"connections"`
}

// ConnectionStatus is the condition of one connection.
type ConnectionStatus struct {
	// Node is the node that has the connection, where there are several.
	Node string `json:"node,omitempty"`
	// Role is transceiver, transmitter or receiver.
	Role  string `json:"role"`
	State State  `json:"state"`
	// Address is the one in use or last tried, which may be the standby.
	Address string `json:"address"`
	// Gateway is the name that the gateway gave for itself.
	Gateway    string    `json:"gateway,omitempty"`
	BoundSince time.Time `json:"bound_since,omitzero"`
	// RoundTrip is that of the latest keep-alive, or of the bind.
	RoundTrip time.Duration `json:"round_trip"`
	// In and Out count messages, and Binds counts binds, since the account last changed.
	In    uint64 `json:"in"`
	Out   uint64 `json:"out"`
	Binds uint64 `json:"binds"`
	// LastError stays after the connection has recovered.
	LastError   string    `json:"last_error,omitempty"`
	LastErrorAt time.Time `json:"last_error_at,omitzero"`
}

func (l *link) status() Status {
	s := Status{Account: l.account.Name, State: Bound}
	switch {
	case l.account.Disabled:
		s.State = Disabled
	case l.invalid != "":
		s.State, s.Problem = Invalid, l.invalid
	case l.standby:
		s.State = Standby
	}
	for _, c := range l.connections {
		s.Connections = append(s.Connections, c.snapshot())
	}
	return s.WithConnections(s.Connections)
}

// WithConnections returns the status of the account if it had these connections, which may be on several nodes.
func (s Status) WithConnections(connections []ConnectionStatus) Status {
	if len(connections) == 0 {
		return s
	}
	s = Status{Account: s.Account, State: Bound, Connections: connections}
	urgency := map[State]int{Connecting: 1, Down: 2, Refused: 3, Mismatched: 4}
	sends, receives := false, false
	for _, cs := range connections {
		if urgency[cs.State] > urgency[s.State] {
			s.State, s.Problem = cs.State, cs.LastError
		}
		sends = sends || cs.State == Bound && cs.Role != "receiver"
		receives = receives || cs.State == Bound && cs.Role != "transmitter"
	}
	if sends && receives && s.State != Bound && s.State != Mismatched {
		s.State = Degraded
	}
	return s
}

// explain turns the end of a connection into a state, and words for an operator.
func explain(err error) (State, string) {
	var (
		refused     wire.RefusedError
		mismatch    wire.MismatchError
		lookup      *net.DNSError
		certificate *tls.CertificateVerificationError
		record      tls.RecordHeaderError
		network     net.Error
	)
	switch {
	case errors.As(err, &refused):
		return Refused, err.Error()
	case errors.As(err, &mismatch):
		return Mismatched, err.Error()
	case errors.As(err, &lookup):
		return Down, "the name " + lookup.Name + " cannot be resolved: check the address"
	case errors.As(err, &certificate):
		return Down, "the gateway's certificate is not trusted (" + certificate.Err.Error() + "): check tls_ca and tls_server_name"
	case errors.As(err, &record):
		return Down, "the gateway does not speak TLS on this port: check the port, or turn tls off"
	case errors.Is(err, syscall.ECONNREFUSED):
		return Down, "nothing is listening at this address: check the host and port, and that the gateway is up"
	case errors.As(err, &network) && network.Timeout():
		return Down, "the address does not answer: check the route, VPN and firewall to the gateway"
	case hungUp(err):
		return Down, "the gateway closed the connection"
	}
	return Down, err.Error()
}

func hungUp(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE)
}
