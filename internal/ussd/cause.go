package ussd

// Reason sorts the causes of all protocols into those that Starhash treats differently.
type Reason uint8

// The reasons for which a dialogue ends early.
const (
	// Failed is any fault that has no reason of its own.
	Failed Reason = iota
	// HungUp is the subscriber leaving.
	HungUp
	// TimedOut is a timer of ours or of the network.
	TimedOut
	// Busy is a handset that is in another dialogue.
	Busy
	// Absent is a handset that is off or out of reach.
	Absent
	// LinkLost is the loss of the connection to the gateway.
	LinkLost
)

// Cause says why a dialogue ended early.
type Cause struct {
	Reason Reason
	// Code is the protocol's own status, or 0.
	Code uint32
	// Words says it for a person.
	Words string
	// ByHandset is set if the handset itself reported the hang-up, which shows that the subscriber was there until now.
	ByHandset bool
}
