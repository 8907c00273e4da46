package api

import (
	"reflect"

	"github.com/starhash/starhash/internal/admin/setup"
	"github.com/starhash/starhash/internal/engine/carrier"
	"github.com/starhash/starhash/internal/gateway"
)

func init() { describe[setup.Account](accountSchema()) }

// accountSchema lists the settings of every dialect beside the keys that all accounts have.
func accountSchema() object {
	text := object{"type": "string"}
	properties := object{
		"name": text, "dialect": text, "address": text, "login": text,
		"password": object{"type": "string", "writeOnly": true}, "disabled": object{"type": "boolean"},
	}
	properties["charge_via"] = object{"type": "string", "description": "The service that takes the account's charges."}
	properties["charge_api"] = oneOf(carrier.CAMARA, carrier.Custom)
	properties["charge_request"] = schemas{}.spell(reflect.TypeFor[carrier.Request]())
	var protocols []string
	for _, protocol := range gateway.Protocols() {
		protocols = append(protocols, protocol.Name)
		for _, dialect := range protocol.Dialects {
			for _, setting := range gateway.Settings(protocol.Name, dialect.Name) {
				properties[setting.Key] = object{"type": "string", "description": setting.Help}
			}
		}
	}
	properties["protocol"] = oneOf(protocols...)
	return object{"type": "object", "properties": properties, "additionalProperties": false}
}
