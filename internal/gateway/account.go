package gateway

import (
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/gateway/protocol"
	"github.com/starhash/starhash/internal/gateway/setting"
	"github.com/starhash/starhash/internal/gateway/wire"
	"github.com/starhash/starhash/internal/ussd"
)

const maxName = 64

// Account is our connection to one gateway or aggregator.
type Account struct {
	Name, Protocol string
	// Dialect may be empty, for the protocol's default.
	Dialect string
	// Protocol.Uses says which of these an account has.
	Address, Login, Password string
	// Previous is zero unless the protocol is Called.
	Previous PreviousPassword
	Disabled bool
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
	p, ok := FindProtocol(a.Protocol)
	if !ok {
		var names []string
		for _, p := range protocols {
			names = append(names, p.Name)
		}
		refuse("protocol", "must be %s or %s", strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
		return faults
	}
	faults = append(faults, a.checkFields(p)...)
	if _, ok := findDialect(p, a.Dialect); !ok {
		var names []string
		for _, d := range p.Dialects {
			names = append(names, d.Name)
		}
		refuse("dialect", "must be one of %s", strings.Join(names, ", "))
		return faults
	}
	return append(faults, a.checkSettings(p)...)
}

func (a Account) checkFields(p Protocol) []FieldError {
	var faults []FieldError
	values := map[string]string{protocol.Address: a.Address, protocol.Login: a.Login, protocol.Password: a.Password}
	for _, field := range p.Fields {
		if err := field.Check(values[field.Key]); err != nil {
			faults = append(faults, FieldError{field.Key, err.Error()})
		}
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if values[key] != "" && !p.Uses(key) {
			faults = append(faults, FieldError{key, "is not used by " + p.Title + " accounts"})
		}
	}
	return faults
}

func (a Account) checkSettings(p Protocol) []FieldError {
	var faults []FieldError
	for _, key := range slices.Sorted(maps.Keys(a.Settings)) {
		i := slices.IndexFunc(p.Settings, func(s Setting) bool { return s.Key == key })
		if i < 0 {
			faults = append(faults, FieldError{key, "is not a setting of " + p.Title + " accounts"})
		} else if err := p.Settings[i].Check(a.Settings[key]); err != nil {
			faults = append(faults, FieldError{key, err.Error()})
		}
	}
	if len(faults) == 0 && p.Conflicts != nil {
		conflicts := p.Conflicts(a.Values())
		for _, key := range slices.Sorted(maps.Keys(conflicts)) {
			faults = append(faults, FieldError{key, conflicts[key]})
		}
	}
	return faults
}

// Called reports whether the account's gateway calls us, where others are bound to.
func (a Account) Called() bool {
	p, _ := FindProtocol(a.Protocol)
	return p.Called
}

// Values returns every setting of the account, with the defaults filled in.
func (a Account) Values() setting.Values {
	return setting.Resolve(Settings(a.Protocol, a.Dialect), a.Settings)
}

// Limits returns the room on the account's screens, whether or not its link is up.
func (a Account) Limits() ussd.Limits {
	p, ok := FindProtocol(a.Protocol)
	if !ok {
		return ussd.DefaultLimits
	}
	return p.Limits(a.Dialect, a.Values())
}

func (a Account) options(handler ussd.Handler, tap *wire.Tap, log *slog.Logger) protocol.Options {
	return protocol.Options{
		Account: a.Name, Dialect: a.Dialect, Address: a.Address, Login: a.Login, Password: a.Password,
		Previous: a.Previous, Values: a.Values(), Handler: handler, Tap: tap, Log: log,
	}
}

func (a Account) equal(b Account) bool {
	return a.Name == b.Name && a.Protocol == b.Protocol && a.Dialect == b.Dialect && a.Address == b.Address &&
		a.Login == b.Login && a.Password == b.Password && a.Previous.Equal(b.Previous) &&
		a.Disabled == b.Disabled && maps.Equal(a.Settings, b.Settings)
}

// LogValue keeps the password out of logs.
func (a Account) LogValue() slog.Value { return slog.StringValue(a.Name) }
