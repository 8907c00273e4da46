// Package aggregator takes sessions from aggregators and gateways that call us over HTTP for each key press.
//
// A Handler checks the secret, and reads the request by the account's format into a Press. The account's Link,
// on the one node that has its sessions, turns that into an event for the engine and waits for the Answer.
// The dialects are presets over the settings that describe a format.
package aggregator

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/ussd"
)

// Name is the protocol's name in an account.
const Name = "http"

// Prefix begins the path of every account's address.
const Prefix = "/ussd/"

// The lengths of a secret.
const (
	MinSecret = 16
	MaxSecret = 128
)

// Protocol describes HTTP accounts to package gateway.
var Protocol = protocol.Protocol{
	Name:      Name,
	Title:     "HTTP",
	Called:    true,
	Dialects:  Dialects,
	Fields:    []protocol.Field{{Key: protocol.Password, Check: checkSecret}},
	Settings:  Settings,
	Conflicts: conflicts,
	Limits:    func(_ string, values setting.Values) ussd.Limits { return limitsOf(values) },
	Open: func(options protocol.Options) (ussd.Link, protocol.Connector) {
		link := newLink(options)
		return link, link
	},
	Probe: func(context.Context, protocol.Options) protocol.ProbeResult {
		return protocol.ProbeResult{OK: true, Words: "The settings are valid. There is no connection to test, because the aggregator calls us."}
	},
}

// Path returns the path of an account's address.
func Path(account, secret string) string { return Prefix + account + "/" + secret }

// NewSecret returns a random secret for an account.
func NewSecret() string { return auth.NewToken() }

func checkSecret(secret string) error {
	if len(secret) < MinSecret || len(secret) > MaxSecret {
		return fmt.Errorf("must be %d to %d characters, because it is the secret in the account's address", MinSecret, MaxSecret)
	}
	if strings.ContainsFunc(secret, func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(unsafeInPath, r) }) {
		return errors.New("stands in an address, so it must hold no space, no accented letter and none of " + unsafeInPath)
	}
	return nil
}

const unsafeInPath = `/\?#%"<>[]^{|}` + "`"
