package protocol

import "time"

// State is the condition of an account, or of one of its connections.
type State string

// The states. Disabled, Invalid, Standby and Degraded are for accounts only.
const (
	Disabled State = "disabled"
	// Invalid is an account that has a fault in a field or a setting.
	Invalid State = "invalid"
	// Standby is an account that is left to other nodes.
	Standby State = "standby"
	// Connecting lasts until the first bind succeeds or fails.
	Connecting State = "connecting"
	Bound      State = "bound"
	// Waiting is an account whose gateway calls us, before its first request. It is then Bound.
	Waiting State = "waiting"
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
func (s State) Up() bool { return s == Bound || s == Degraded || s == Waiting }

// Well reports whether nothing is wrong with an account in this state.
func (s State) Well() bool { return s == Bound || s == Waiting }

// Status is the condition of an account.
type Status struct {
	Account string `json:"account"`
	State   State  `json:"state"`
	// Problem says what is wrong now, if anything, in words for an operator.
	Problem     string             `json:"problem,omitempty"`
	Connections []ConnectionStatus `json:"connections"`
	// LastRequest is the latest of the connections'.
	LastRequest time.Time `json:"last_request,omitzero"`
}

// The roles of a connection.
const (
	Transceiver = "transceiver"
	Transmitter = "transmitter"
	Receiver    = "receiver"
	// Endpoint is one node's address for a gateway that calls us.
	Endpoint = "endpoint"
)

// ConnectionStatus is the condition of one connection.
type ConnectionStatus struct {
	// Node is the node that has the connection, where there are several.
	Node  string `json:"node,omitempty"`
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
	// LastRequest is when an Endpoint last had a request with the right secret.
	LastRequest time.Time `json:"last_request,omitzero"`
	// LastError stays after the connection has recovered.
	LastError   string    `json:"last_error,omitempty"`
	LastErrorAt time.Time `json:"last_error_at,omitzero"`
}

// WithConnections returns the status of the account if it had these connections, which may be on several nodes.
func (s Status) WithConnections(connections []ConnectionStatus) Status {
	if len(connections) == 0 {
		return s
	}
	if connections[0].Role == Endpoint {
		return s.withEndpoints(connections)
	}
	s = Status{Account: s.Account, State: Bound, Connections: connections}
	urgency := map[State]int{Connecting: 1, Down: 2, Refused: 3, Mismatched: 4}
	sends, receives := false, false
	for _, cs := range connections {
		if urgency[cs.State] > urgency[s.State] {
			s.State = cs.State
			s.Problem = cs.LastError
		}
		sends = sends || cs.State == Bound && cs.Role != Receiver
		receives = receives || cs.State == Bound && cs.Role != Transmitter
	}
	if sends && receives && s.State != Bound && s.State != Mismatched {
		s.State = Degraded
	}
	return s
}

// withEndpoints takes the state of the endpoint that had the latest request, since a load balancer may pass some by.
func (s Status) withEndpoints(endpoints []ConnectionStatus) Status {
	s = Status{Account: s.Account, State: Waiting, Connections: endpoints}
	for _, e := range endpoints {
		if e.LastRequest.After(s.LastRequest) {
			s.LastRequest = e.LastRequest
			s.State = e.State
			s.Problem = ""
			if e.State == Mismatched {
				s.Problem = e.LastError
			}
		}
	}
	return s
}
