// Package protocol is the contract between package gateway and each protocol. It
// assumes no transport: a protocol may bind to a gateway, or wait to be called.
package protocol

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

// Protocol describes one way to talk to gateways. Its functions are given only valid accounts, except for Limits.
type Protocol struct {
	Name, Title string
	// Called says that the gateway calls us for each key press. Every node then takes the account's requests, and it cannot push.
	Called bool
	// Dialects has at least one, and the default first.
	Dialects []setting.Dialect
	// Fields lists the fields of an account that the protocol uses. The others must be empty.
	Fields []Field
	// Settings includes those of setting.Common.
	Settings []setting.Setting
	// Conflicts, if set, returns by key what is wrong with settings that are each valid alone.
	Conflicts func(setting.Values) map[string]string
	// Limits returns the room on an account's screens.
	Limits func(dialect string, values setting.Values) ussd.Limits
	// Open makes an account's link, and the connector that serves it. It does no I/O.
	Open func(Options) (ussd.Link, Connector)
	// Probe tests an account for a person who is waiting.
	Probe func(context.Context, Options) ProbeResult
}

// The fields of an account that a protocol may use.
const (
	Address  = "address"
	Login    = "login"
	Password = "password"
)

// Field is one of those fields, with the protocol's rule for it.
type Field struct {
	Key string
	// Check's error continues a sentence that starts with the key, and never quotes the value.
	Check func(value string) error
}

// Uses reports whether the protocol's accounts have a field.
func (p Protocol) Uses(key string) bool {
	return slices.ContainsFunc(p.Fields, func(f Field) bool { return f.Key == key })
}

// Options is an account, and where its link reports.
type Options struct {
	// Account is the account's name.
	Account, Dialect         string
	Address, Login, Password string
	Previous                 PreviousPassword
	// Earlier is the link of the account's last version, or nil.
	Earlier ussd.Link
	// Values has every setting, with the defaults filled in.
	Values  setting.Values
	Handler ussd.Handler
	Tap     *wire.Tap
	Log     *slog.Logger
}

// PreviousPassword is a password that has been replaced, and that callers may go on using until a time.
type PreviousPassword struct {
	Password string
	Until    time.Time
}

// Equal reports whether both parts are the same.
func (p PreviousPassword) Equal(q PreviousPassword) bool {
	return p.Password == q.Password && p.Until.Equal(q.Until)
}

// Connector carries one link's messages to and from the gateway.
type Connector interface {
	// Run serves until stopping ends, and then sends what is queued unless aborted ends too.
	// Nothing reaches the handler after it returns. It is called at most once, and only
	// after the Run of the account's previous version has returned.
	Run(stopping, aborted context.Context)
	// Status may be called at any time. The caller fills in Account.
	Status() Status
}

// ProbeResult is the outcome of testing an account.
type ProbeResult struct {
	// OK says that the account works as it is.
	OK bool `json:"ok"`
	// Words says what happened, and what to do about it.
	Words string `json:"words"`
	// ByteOrder is the order in which a USSDC gateway answered, if it did.
	ByteOrder string        `json:"byte_order,omitempty"`
	RoundTrip time.Duration `json:"round_trip"`
}
