package yamlfile

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// maxErrors keeps a file that is wrong throughout from burying its first mistakes.
const maxErrors = 200

// Unmarshaler is a type that reads itself from a node, which is never Null.
type Unmarshaler interface {
	UnmarshalNode(d *Decoder, n *Node)
}

// Decoder fills Go values from nodes, and collects the mistakes.
type Decoder struct {
	path   []string
	errors []*Error
}

// Decode fills the value that into points to, and returns the mistakes. What is
// absent or null keeps the value that it had.
//
// A struct's keys are its fields' yaml tags, or else their json tags, and any other
// key is a mistake. Embedded structs are flattened. Decode knows strings, booleans,
// numbers, time.Duration, slices, maps with string keys, pointers, Unmarshaler and
// encoding.TextUnmarshaler. A *Node receives the node itself.
func Decode(n *Node, into any) []*Error {
	var d Decoder
	d.Decode(n, into)
	return d.errors
}

// Decode fills a value from within an Unmarshaler.
func (d *Decoder) Decode(n *Node, into any) { d.value(n, reflect.ValueOf(into).Elem()) }

// DecodeAt is Decode for a node under a key or index of the present one.
func (d *Decoder) DecodeAt(key string, n *Node, into any) {
	d.valueAt(key, n, reflect.ValueOf(into).Elem())
}

// Errorf reports a mistake in the present node.
func (d *Decoder) Errorf(line int, format string, args ...any) {
	if len(d.errors) < maxErrors {
		d.errors = append(d.errors, &Error{line, slices.Clone(d.path), fmt.Sprintf(format, args...)})
	}
}

// ErrorfAt reports a mistake under a key or index of the present node.
func (d *Decoder) ErrorfAt(key string, line int, format string, args ...any) {
	d.path = append(d.path, key)
	d.Errorf(line, format, args...)
	d.path = d.path[:len(d.path)-1]
}

// Expect reports whether the node is of a kind, and makes it a mistake if not.
func (d *Decoder) Expect(n *Node, kind Kind) bool {
	if n.Kind != kind {
		words := [...]string{"nothing", "a single value", "a list", "keys with values"}
		d.Errorf(n.Line, "write %s here, not %s", words[kind], words[n.Kind])
	}
	return n.Kind == kind
}

func (d *Decoder) valueAt(key string, n *Node, into reflect.Value) {
	d.path = append(d.path, key)
	d.value(n, into)
	d.path = d.path[:len(d.path)-1]
}

func (d *Decoder) value(n *Node, into reflect.Value) {
	if n == nil || n.Kind == Null {
		return
	}
	switch target := into.Addr().Interface().(type) {
	case **Node:
		*target = n
	case Unmarshaler:
		target.UnmarshalNode(d, n)
	case encoding.TextUnmarshaler:
		if d.Expect(n, Scalar) {
			if err := target.UnmarshalText([]byte(n.Text)); err != nil {
				d.Errorf(n.Line, "%v", err)
			}
		}
	case *time.Duration:
		if d.Expect(n, Scalar) {
			var err error
			if *target, err = time.ParseDuration(strings.ReplaceAll(n.Text, " ", "")); err != nil {
				d.Errorf(n.Line, "%s is not a length of time; write it with its unit, such as 30s or 5m", Quote(n.Text))
			}
		}
	default:
		d.byKind(n, into)
	}
}

func (d *Decoder) byKind(n *Node, into reflect.Value) {
	switch into.Kind() {
	case reflect.Pointer:
		if into.IsNil() {
			into.Set(reflect.New(into.Type().Elem()))
		}
		d.value(n, into.Elem())
	case reflect.Struct:
		if d.Expect(n, Map) {
			d.fields(n, into)
		}
	case reflect.Slice:
		items := n.Items
		// One value without brackets can only mean a list of one.
		if n.Kind == Scalar && into.Type().Elem().Kind() == reflect.String {
			items = []*Node{n}
		} else if !d.Expect(n, List) {
			return
		}
		into.Set(reflect.MakeSlice(into.Type(), len(items), len(items)))
		for i, item := range items {
			d.valueAt(strconv.Itoa(i), item, into.Index(i))
		}
	case reflect.Map:
		if !d.Expect(n, Map) {
			return
		}
		into.Set(reflect.MakeMapWithSize(into.Type(), len(n.Fields)))
		for _, field := range n.Fields {
			value := reflect.New(into.Type().Elem()).Elem()
			d.valueAt(field.Key, field.Value, value)
			into.SetMapIndex(reflect.ValueOf(field.Key).Convert(into.Type().Key()), value)
		}
	default:
		if d.Expect(n, Scalar) {
			d.scalar(n, into)
		}
	}
}

func (d *Decoder) scalar(n *Node, into reflect.Value) {
	text := strings.TrimSpace(n.Text)
	var err error
	want := "a whole number within range"
	switch {
	case into.Kind() == reflect.String:
		into.SetString(n.Text)
	case into.Kind() == reflect.Bool:
		switch strings.ToLower(text) {
		case "true", "yes", "on":
			into.SetBool(true)
		case "false", "no", "off":
			into.SetBool(false)
		default:
			want = "true or false"
			err = strconv.ErrSyntax
		}
	case into.CanInt():
		var number int64
		number, err = strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, into.Type().Bits())
		into.SetInt(number)
	case into.CanUint():
		var number uint64
		number, err = strconv.ParseUint(strings.TrimSuffix(text, ".0"), 10, into.Type().Bits())
		into.SetUint(number)
	case into.CanFloat():
		var number float64
		number, err = strconv.ParseFloat(text, 64)
		into.SetFloat(number)
		want = "a number such as 1.5"
	default:
		panic("yamlfile: cannot decode into " + into.Type().String())
	}
	if err != nil {
		d.Errorf(n.Line, "write %s here, not %s", want, Quote(n.Text))
	}
}

func (d *Decoder) fields(n *Node, into reflect.Value) {
	layout := layoutOf(into.Type())
	for _, field := range n.Fields {
		at := slices.Index(layout.keys, field.Key)
		switch {
		case at >= 0:
			d.valueAt(field.Key, field.Value, into.FieldByIndex(layout.indexes[at]))
		case len(d.errors) >= maxErrors:
		case field.Value.Kind == Null && Nearest(field.Key, layout.keys) == "":
			d.ErrorfAt(field.Key, field.Line, "unknown key %s; if it belongs to the text before it, put that text in quotes", Quote(field.Key))
		default:
			d.ErrorfAt(field.Key, field.Line, "unknown key %s; %s", Quote(field.Key), suggestKey(field.Key, layout.keys, n))
		}
	}
}

// suggestKey is Suggest, but never suggests a key that the map already has.
func suggestKey(key string, valid []string, n *Node) string {
	if nearest := Nearest(key, valid); nearest != "" && n.Get(nearest) != nil {
		return "remove it, or use one of " + strings.Join(valid, ", ")
	}
	return Suggest(key, valid)
}

type layout struct {
	keys    []string
	indexes [][]int
}

var layouts sync.Map

func layoutOf(t reflect.Type) *layout {
	if known, ok := layouts.Load(t); ok {
		return known.(*layout)
	}
	l := new(layout)
	for _, field := range reflect.VisibleFields(t) {
		tag, tagged := field.Tag.Lookup("yaml")
		if !tagged {
			tag = field.Tag.Get("json")
		}
		if key, _, _ := strings.Cut(tag, ","); key != "" && key != "-" && field.IsExported() {
			l.keys = append(l.keys, key)
			l.indexes = append(l.indexes, field.Index)
		}
	}
	layouts.Store(t, l)
	return l
}
