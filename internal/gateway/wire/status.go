package wire

import "github.com/starhash/starhash/internal/ussd"

// Meaning is what a protocol's status means.
type Meaning struct {
	Reason ussd.Reason
	Words  string
}

// Causes that both adapters report.
var (
	LinkLost  = ussd.Cause{Reason: ussd.LinkLost, Words: "the connection to the gateway was lost"}
	Overdue   = ussd.Cause{Reason: ussd.TimedOut, Words: "the screen could not be sent before the gateway's deadline"}
	Forgotten = ussd.Cause{Reason: ussd.TimedOut, Words: "nothing was said in the dialogue for too long"}
	Redialled = ussd.Cause{Reason: ussd.HungUp, Words: "a new dialogue took the place of this one"}
	Outlived  = ussd.Cause{Reason: ussd.HungUp, Words: "the dialogue ended before the screen could be sent"}
	HungUp    = ussd.Cause{Reason: ussd.HungUp, Words: "the subscriber hung up", ByHandset: true}
)
