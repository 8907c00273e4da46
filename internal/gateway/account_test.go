package gateway_test

import (
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/gateway"
)

func TestValidateNamesTheFieldAndTheCause(t *testing.T) {
	set := func(pairs ...string) func(*gateway.Account) {
		return func(a *gateway.Account) {
			for ; len(pairs) > 0; pairs = pairs[2:] {
				a.Settings[pairs[0]] = pairs[1]
			}
		}
	}
	for _, c := range []struct {
		protocol string
		change   func(*gateway.Account)
		want     string
	}{
		{"smpp", set("bind", "pair", "connections", "010", "tls", "Yes", "keepalive", " 30s ", "rate", ""), ""},
		{"ussdc", set("byte_order", "little"), ""},
		{"ss7", set(), "protocol must be smpp, ussdc or http"},
		{"smpp", func(a *gateway.Account) { a.Name = " " }, "name is required"},
		{"smpp", func(a *gateway.Account) { a.Address = "gateway" }, "address must be a host and a port"},
		{"smpp", func(a *gateway.Account) { a.Address = "gateway:70000" }, "address must end in a port"},
		{"smpp", func(a *gateway.Account) { a.Dialect = "cuap" }, "dialect must be one of comverse, eyeline"},
		{"smpp", func(a *gateway.Account) { a.Login = "elevenchars" }, ""},
		{"ussdc", func(a *gateway.Account) { a.Login = "elevenchars" }, "login must be at most 10"},
		{"smpp", func(a *gateway.Account) { a.Password = "ninechars" }, "password must be at most 8"},
		{"smpp", func(a *gateway.Account) { a.Password = "a\x00b" }, "password must hold only"},
		{"smpp", set("byte_order", "big"), "byte_order is not a setting of SMPP+"},
		{"smpp", set("keepalive", "30"), "keepalive must be a time with its unit, from 10ms to 1h"},
		{"ussdc", set("keepalive", "6s"), "keepalive must be a time with its unit, from 10ms to 5s"},
		{"smpp", set("connections", "0"), "connections must be a whole number from 1 to 32"},
		{"smpp", set("bind", "both"), "bind must be one of transceiver, pair"},
		{"smpp", set("tls", "maybe"), "tls must be true or false"},
		{"smpp", set("tls_ca", "ca.pem"), "tls_ca must hold a certificate"},
		{"smpp", set("input_ops", "18,300"), "input_ops must be numbers from 0 to 255"},
		{"smpp", set("input_ops", "1"), "input_ops must not share a value with begin_ops"},
		{"smpp", set("end_op", "2"), "end_op must differ from ask_op"},
		{"smpp", set("inactivity_timeout", "20s"), "inactivity_timeout must be longer than keepalive"},
	} {
		account := gateway.Account{Name: "north", Protocol: c.protocol, Address: "127.0.0.1:2775", Login: "app", Settings: map[string]string{}}
		c.change(&account)
		faults := account.Validate()
		if c.want == "" && len(faults) > 0 || c.want != "" && (len(faults) != 1 || !strings.HasPrefix(faults[0].Error(), c.want)) {
			t.Errorf("got %v, want %q", faults, c.want)
		}
	}
}

func TestEveryPresetIsValid(t *testing.T) {
	for _, protocol := range gateway.Protocols() {
		for _, dialect := range protocol.Dialects {
			account := gateway.Account{Name: "a", Protocol: protocol.Name, Dialect: dialect.Name, Address: "127.0.0.1:1", Login: "a"}
			if protocol.Called {
				account.Address, account.Login, account.Password = "", "", "sixteen-characters"
			}
			for _, account.Settings = range []map[string]string{dialect.Preset, account.Values()} {
				if faults := account.Validate(); len(faults) > 0 {
					t.Errorf("%s: %v", dialect.Name, faults)
				}
			}
		}
	}
}
