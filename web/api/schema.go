package api

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
)

// object is a part of the OpenAPI document.
type object = map[string]any

// described holds the schemas of types whose JSON does not follow from their fields.
var described = map[reflect.Type]object{
	reflect.TypeFor[time.Time](): {"type": "string", "format": "date-time"},
	reflect.TypeFor[uuid.UUID](): {"type": "string", "format": "uuid"},
}

// describe gives a type's schema. It belongs in an init function.
func describe[T any](schema object) { described[reflect.TypeFor[T]()] = schema }

func oneOf[T ~string](values ...T) object { return object{"type": "string", "enum": values} }

// schemas derives schemas from Go types, and collects those of objects by name.
type schemas map[string]object

// names replaces the names of Go types that say too little outside their package.
var names = map[reflect.Type]string{
	reflect.TypeFor[menu.Document]():     "Menu",
	reflect.TypeFor[billing.RuleSpec]():  "Rule",
	reflect.TypeFor[billing.PriceSpec](): "Price",
	reflect.TypeFor[menu.Test]():         "MenuTest",
	reflect.TypeFor[menu.Turn]():         "MenuTestTurn",
	reflect.TypeFor[invalid.Field]():     "FieldError",
}

// of returns the schema of a type, or a reference to it.
func (s schemas) of(t reflect.Type) object {
	schema := s.spell(t)
	if t.Kind() != reflect.Struct || schema["type"] != "object" || t.Name() == "" || strings.Contains(t.Name(), "[") {
		return schema
	}
	name := cmp.Or(names[t], strings.ToUpper(t.Name()[:1])+t.Name()[1:])
	if other, taken := s[name]; taken && !reflect.DeepEqual(other, schema) {
		return schema
	}
	s[name] = schema
	return object{"$ref": "#/components/schemas/" + name}
}

func (s schemas) spell(t reflect.Type) object {
	switch zero := reflect.Zero(t); {
	case described[t] != nil:
		return described[t]
	case t.Kind() == reflect.Pointer:
		return object{"anyOf": []object{s.of(t.Elem()), {"type": "null"}}}
	case t.Implements(reflect.TypeFor[json.Marshaler]()):
		return object{}
	case t.Kind() == reflect.String:
		return object{"type": "string"}
	case t.Kind() == reflect.Bool:
		return object{"type": "boolean"}
	case zero.CanInt() || zero.CanUint():
		return object{"type": "integer"}
	case zero.CanFloat():
		return object{"type": "number"}
	case t.Kind() == reflect.Slice:
		return object{"type": "array", "items": s.of(t.Elem())}
	case t.Kind() == reflect.Map:
		return object{"type": "object", "additionalProperties": s.of(t.Elem())}
	case t.Kind() == reflect.Struct:
		return object{"type": "object", "properties": s.properties(t), "additionalProperties": false}
	}
	return object{}
}

func (s schemas) properties(t reflect.Type) object {
	properties := object{}
	for _, field := range reflect.VisibleFields(t) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if secret := field.Tag.Get("yaml"); key == "-" && secret != "" && secret != "-" {
			properties[secret] = object{"allOf": []object{s.of(field.Type)}, "writeOnly": true}
		} else if key != "" && key != "-" {
			properties[key] = s.of(field.Type)
		}
	}
	return properties
}
