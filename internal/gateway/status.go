package gateway

import "github.com/starhash/starhash/internal/gateway/protocol"

type (
	// State is the condition of an account, or of one of its connections.
	State = protocol.State
	// Status is the condition of an account.
	Status = protocol.Status
	// ConnectionStatus is the condition of one connection.
	ConnectionStatus = protocol.ConnectionStatus
)

// The states, which package protocol describes.
const (
	Disabled   = protocol.Disabled
	Invalid    = protocol.Invalid
	Standby    = protocol.Standby
	Connecting = protocol.Connecting
	Bound      = protocol.Bound
	Waiting    = protocol.Waiting
	Degraded   = protocol.Degraded
	Down       = protocol.Down
	Refused    = protocol.Refused
	Mismatched = protocol.Mismatched
)
