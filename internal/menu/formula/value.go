// Package formula compiles and evaluates the conditions and {{ }} templates of menus.
//
// Values are those of JSON: nil, bool, string, json.Number, []any and map[string]any.
// A number keeps its spelling until arithmetic touches it, so 1.50 is shown as 1.50
// and a long id loses no digit. Arithmetic is decimal. Values are shared, and never changed in place.
package formula

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
)

// MaxSize is the size in bytes of the largest value that an expression may make.
const MaxSize = 128 << 10

var errTooLarge = errors.New("the result is larger than 128 KB")

var numberPattern = regexp.MustCompile(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?$`)

// IsNumber reports whether text is a plain decimal that JSON takes for a number.
func IsNumber(text string) bool { return numberPattern.MatchString(text) }

// Text returns a value as a screen shows it.
func Text(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case string:
		return value
	case json.Number:
		return numberText(value)
	case bool:
		return strconv.FormatBool(value)
	case int:
		return strconv.Itoa(value)
	case float64:
		// Fifteen digits hide the noise of binary fractions, as in 0.1 + 0.2.
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
		return withoutNegativeZero(strconv.FormatFloat(rounded, 'f', -1, 64))
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = Text(item)
		}
		return strings.Join(items, ", ")
	}
	text, _ := json.Marshal(value)
	return string(text)
}

// Size is about the length of a value's JSON. It stops counting past MaxSize.
func Size(value any) int { return (*Meter)(nil).Size(value) }

// Size is the function Size, and counts its work.
func (m *Meter) Size(value any) int { return m.sizeWithin(value, MaxSize) }

func (m *Meter) sizeWithin(value any, limit int) int {
	m.Spend(1)
	size := 2
	switch value := value.(type) {
	case string:
		size += len(value)
	case json.Number:
		size = len(value) + 1
	case []any:
		for _, item := range value {
			size += m.sizeWithin(item, limit)
			if size > limit {
				break
			}
		}
	case map[string]any:
		m.Spend(2)
		for key, item := range value {
			size += len(key) + 3 + m.sizeWithin(item, limit)
			if size > limit {
				break
			}
		}
	}
	return size
}

// Truthy reports whether a value counts as yes: all but nil, false, 0 and what is empty.
func Truthy(value any) bool {
	switch value := value.(type) {
	case nil:
		return false
	case bool:
		return value
	case string:
		return value != ""
	case int:
		return value != 0
	case json.Number:
		rest := strings.TrimLeft(string(value), "-0.")
		return rest != "" && rest[0] != 'e' && rest[0] != 'E'
	default:
		return reflect.ValueOf(value).Len() > 0
	}
}

// Normalise turns Go's strings, numbers, slices and maps into a value.
func Normalise(value any) (any, error) {
	room := MaxSize
	return normalise(value, &room)
}

func normalise(value any, room *int) (_ any, err error) {
	*room--
	if *room < 0 {
		return nil, errTooLarge
	}
	switch from := reflect.ValueOf(value); {
	case value == nil || from.Kind() == reflect.Bool:
		return value, nil
	case from.Kind() == reflect.String:
		*room -= from.Len()
		if *room < 0 {
			return nil, errTooLarge
		}
		if text, ok := value.(string); ok {
			return strings.ToValidUTF8(text, "\uFFFD"), nil
		}
		return value, nil
	case from.CanInt():
		return json.Number(strconv.FormatInt(from.Int(), 10)), nil
	case from.CanFloat():
		if math.IsInf(from.Float(), 0) || math.IsNaN(from.Float()) {
			return nil, errNotANumber
		}
		return json.Number(Text(from.Float())), nil
	case from.Kind() == reflect.Slice:
		items := make([]any, from.Len())
		for i := 0; i < len(items) && err == nil; i++ {
			items[i], err = normalise(from.Index(i).Interface(), room)
		}
		return items, err
	case from.Kind() == reflect.Map:
		fields := make(map[string]any, from.Len())
		for entry := from.MapRange(); err == nil && entry.Next(); {
			fields[Text(entry.Key().Interface())], err = normalise(entry.Value().Interface(), room)
		}
		return fields, err
	}
	return nil, fmt.Errorf("a menu cannot hold a %T", value)
}
