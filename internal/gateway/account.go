package gateway

import (
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const maxName = 64

// Account is our login at one gateway.
type Account struct {
	Name, Protocol string
	// Dialect may be empty, for the protocol's default.
	Dialect                  string
	Address, Login, Password string
	Disabled                 bool
	// Settings holds the keys that Settings describes. One that is missing or
	// empty has its default.
	Settings map[string]string
}

// FieldError is a fault in one field of an account.
type FieldError struct {
	// Field is name, protocol, dialect, address, login, password or a setting's key.
	Field string
	// Message continues a sentence that starts with the field. It never quotes a value.
	Message string
}

func (e FieldError) Error() string { return e.Field + " " + e.Message }

// Validate returns every fault of the account.
func (a Account) Validate() []FieldError {
	var faults []FieldError
	refuse := func(field, format string, args ...any) {
		faults = append(faults, FieldError{field, fmt.Sprintf(format, args...)})
	}
	switch {
	case strings.TrimSpace(a.Name) == "":
		refuse("name", "is required")
	case utf8.RuneCountInString(a.Name) > maxName || !utf8.ValidString(a.Name) || strings.ContainsFunc(a.Name, unicode.IsControl):
		refuse("name", "must be one line of at most %d characters", maxName)
	}
	if err := setting.CheckAddress(a.Address); err != nil {
		refuse("address", "%v", err)
	}
	protocol, ok := findProtocol(a.Protocol)
	if !ok {
		refuse("protocol", "must be %s or %s", SMPP, USSDC)
		return faults
	}
	credential := func(field, value string, limit int) {
		if err := setting.CheckPrintable(value); err != nil {
			refuse(field, "%v", err)
		} else if len(value) > limit {
			refuse(field, "must be at most %d characters in %s", limit, protocol.Title)
		}
	}
	if a.Login == "" {
		refuse("login", "is required")
	}
	credential("login", a.Login, protocol.MaxLogin)
	credential("password", a.Password, protocol.MaxPassword)
	if _, ok := protocol.dialect(a.Dialect); !ok {
		var names []string
		for _, d := range protocol.Dialects {
			names = append(names, d.Name)
		}
		refuse("dialect", "must be one of %s", strings.Join(names, ", "))
		return faults
	}
	return append(faults, a.checkSettings(protocol)...)
}

func (a Account) checkSettings(protocol Protocol) []FieldError {
	var faults []FieldError
	for _, key := range slices.Sorted(maps.Keys(a.Settings)) {
		i := slices.IndexFunc(protocol.settings, func(s Setting) bool { return s.Key == key })
		if i < 0 {
			faults = append(faults, FieldError{key, "is not a setting of " + protocol.Title + " accounts"})
		} else if err := protocol.settings[i].Check(a.Settings[key]); err != nil {
			faults = append(faults, FieldError{key, err.Error()})
		}
	}
	if len(faults) == 0 && protocol.conflicts != nil {
		conflicts := protocol.conflicts(a.Values())
		for _, key := range slices.Sorted(maps.Keys(conflicts)) {
			faults = append(faults, FieldError{key, conflicts[key]})
		}
	}
	return faults
}

// Values returns every setting of the account, with the defaults filled in.
func (a Account) Values() setting.Values {
	return setting.Resolve(Settings(a.Protocol, a.Dialect), a.Settings)
}

func (a Account) equal(b Account) bool {
	return a.Name == b.Name && a.Protocol == b.Protocol && a.Dialect == b.Dialect && a.Address == b.Address &&
		a.Login == b.Login && a.Password == b.Password && a.Disabled == b.Disabled && maps.Equal(a.Settings, b.Settings)
}

// adapter makes the adapter of a valid account.
func (a Account) adapter(handler ussd.Handler, tap *wire.Tap) wire.Adapter {
	protocol, _ := findProtocol(a.Protocol)
	return protocol.newAdapter(wire.Options{
		Account: a.Name, Dialect: a.Dialect, Login: a.Login, Password: a.Password, Values: a.Values(), Handler: handler, Tap: tap,
	})
}

// LogValue keeps the password out of logs.
func (a Account) LogValue() slog.Value { return slog.StringValue(a.Name) }
