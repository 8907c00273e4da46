package setup

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Account is a gateway account as a file writes it: its settings stand beside
// its other keys. Its JSON form never holds the password.
type Account struct {
	gateway.Account
	Charging carrier.Settings
	// HasPassword is false where the stored password is to be kept.
	HasPassword bool
	// Overlap is how long the password that this one replaces goes on working, where the gateway calls us.
	// EndOverlap stops such a password now. No file sets them.
	Overlap    time.Duration
	EndOverlap bool
}

var accountKeys = []string{"name", "protocol", "dialect", "address", "login", "password", "disabled", "charge_via", "charge_api", "charge_request"}

// UnmarshalNode implements yamlfile.Unmarshaler.
func (a *Account) UnmarshalNode(d *yamlfile.Decoder, n *yamlfile.Node) {
	if !d.Expect(n, yamlfile.Map) {
		return
	}
	targets := []any{
		&a.Name, &a.Protocol, &a.Dialect, &a.Address, &a.Login, &a.Password, &a.Disabled,
		&a.Charging.Via, &a.Charging.API, &a.Charging.Request,
	}
	for i, key := range accountKeys {
		d.DecodeAt(key, n.Get(key), targets[i])
	}
	a.HasPassword = n.Get("password") != nil && n.Get("password").Kind != yamlfile.Null

	settings := gateway.Settings(a.Protocol, a.Dialect)
	known := slices.Clone(accountKeys)
	for _, setting := range settings {
		known = append(known, setting.Key)
	}
	a.Settings = map[string]string{}
	for _, field := range n.Fields {
		switch {
		case slices.Contains(accountKeys, field.Key):
		case slices.Contains(known, field.Key):
			var value string
			d.DecodeAt(field.Key, field.Value, &value)
			if strings.TrimSpace(value) != "" {
				a.Settings[field.Key] = strings.TrimSpace(value)
			}
		case len(settings) > 0 && yamlfile.Nearest(field.Key, known) == "":
			d.ErrorfAt(field.Key, field.Line, "unknown key %s; it is not a setting of %s accounts", yamlfile.Quote(field.Key), a.Protocol)
		case yamlfile.Nearest(field.Key, known) != "":
			// With no settings the protocol or dialect is wrong, which is reported instead.
			d.ErrorfAt(field.Key, field.Line, "unknown key %s; %s", yamlfile.Quote(field.Key), yamlfile.Suggest(field.Key, known))
		}
	}
}

// MarshalJSON writes the account's keys in the order in which people read them.
func (a Account) MarshalJSON() ([]byte, error) {
	head, err := json.Marshal(struct {
		Name     string `json:"name"`
		Protocol string `json:"protocol"`
		Dialect  string `json:"dialect,omitempty"`
		Address  string `json:"address,omitempty"`
		Login    string `json:"login,omitempty"`
		Disabled bool   `json:"disabled,omitempty"`
		carrier.Settings
	}{a.Name, a.Protocol, a.Dialect, a.Address, a.Login, a.Disabled, a.Charging})
	if err != nil || len(a.Settings) == 0 {
		return head, err
	}
	settings, err := json.Marshal(a.Settings)
	return slices.Concat(bytes.TrimSuffix(head, []byte("}")), []byte(","), bytes.TrimPrefix(settings, []byte("{"))), err
}
