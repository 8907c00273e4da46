package wire

import "time"

// TickEvery is how often an adapter's Tick is called. It stands in for a timer per session.
const TickEvery = 20 * time.Millisecond

// MaxSessions bounds each of an adapter's tables of open dialogues.
const MaxSessions = 4_000_000

// ForgetAfter is how long an adapter keeps a silent dialogue that nobody closed.
// It is longer than any timer of an account or a menu.
const ForgetAfter = 90 * time.Minute
