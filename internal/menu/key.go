package menu

import (
	"reflect"
	"strings"
)

// Key describes one key of a step type.
type Key struct {
	// Path is such as next or list.from. A * stands for each entry of a list: options.*.label.
	Path string  `json:"path"`
	Kind KeyKind `json:"kind"`

	// Label and Help are those of its field in the builder. A key with no label is left to the type's script.
	Label string `json:"label,omitempty"`
	Help  string `json:"help,omitempty"`
	// Advanced folds the field away, and Beside puts it on the row of the one before.
	Advanced bool `json:"advanced,omitempty"`
	Beside   bool `json:"beside,omitempty"`
	// Empty says what happens if an exit is left out. An exit without it is required.
	// For a rule, a service or a table it replaces Help while there are none.
	Empty string `json:"empty,omitempty"`
	// Choices holds a value and its words for each entry of a drop-down.
	Choices [][2]string `json:"choices,omitempty"`
	// On marks a flag that is on unless it is turned off.
	On bool `json:"on,omitempty"`
	// Start is the value in a new step. For a variable it gets a number if the name is taken.
	Start any `json:"start,omitempty"`
	// Way labels an exit in the outline and on the map.
	Way string `json:"way,omitempty"`

	// Subject makes the value part of the step's name, as in "Charge daily".
	Subject bool `json:"subject,omitempty"`
	// Words is what a list of changes calls the key, if "the" and its spelling will not do.
	// For entries it is what one of them is called.
	Words string `json:"-"`
	// Part is what a translator's sheet calls a text, if not "Text".
	Part string `json:"-"`
}

// KeyKind says what a key holds.
type KeyKind string

// The kinds of key.
const (
	KindScreen        KeyKind = "screen"         // The Text of the step's screen
	KindText          KeyKind = "text"           // Any other Text, which is also translated
	KindLine          KeyKind = "line"           // A string that is taken as it is
	KindTemplate      KeyKind = "template"       // A string with {{ }}
	KindCondition     KeyKind = "condition"      // An expression that holds or does not
	KindExpression    KeyKind = "expression"     // Any other expression with no {{ }}
	KindFlag          KeyKind = "flag"           // On or off
	KindCount         KeyKind = "count"          // A whole number from 0
	KindChoice        KeyKind = "choice"         // One of Choices
	KindYesNo         KeyKind = "yes-no"         // One of Choices, which are true, false and left out
	KindExit          KeyKind = "exit"           // The id of a step that this one leads to
	KindVariable      KeyKind = "variable"       // The name of a variable that the step sets
	KindAssignments   KeyKind = "assignments"    // Templates by the variables that they set
	KindValues        KeyKind = "values"         // Templates by any names
	KindData          KeyKind = "data"           // Any Value
	KindSample        KeyKind = "sample"         // An example of what the step puts in its save variable
	KindRule          KeyKind = "rule"           // The name of a charging rule
	KindService       KeyKind = "service"        // The name of a service
	KindMenu          KeyKind = "menu"           // The name of another menu
	KindTable         KeyKind = "table"          // The name of a table
	KindColumn        KeyKind = "column"         // A column of the step's table
	KindOrder         KeyKind = "order"          // An Order of such columns
	KindCells         KeyKind = "cells"          // Templates by such columns
	KindLanguageNames KeyKind = "language-names" // A string for each of the menu's languages
	KindGroup         KeyKind = "group"          // A map whose keys are described in turn
	KindEntries       KeyKind = "entries"        // A list of such maps
)

// The keys that several types share.
var (
	complaintKey = Key{
		Path: "invalid", Kind: KindText, Advanced: true, Words: "the complaint", Part: "After a wrong answer",
		Label: "After a wrong answer", Help: "Shown above the screen. Leave it empty for the usual words.",
	}
	longDialKey = Key{
		Path: "long_dial", Kind: KindFlag, On: true, Advanced: true, Words: "answering from the dial string",
		Label: "A long dial may answer this screen", Help: "Such as *123*1*2#, which skips screens.",
	}
	serviceKey = Key{
		Path: "service", Kind: KindService, Start: "", Subject: true,
		Label: "Service", Help: "Operators define these.", Empty: "There are none yet. Ask an operator to add one.",
	}
)

const (
	saySorry = "Say sorry and end"
	saySo    = "Say so and end"
)

func screenKey(help string) Key {
	return Key{Path: "text", Kind: KindScreen, Label: "Text", Help: help}
}

func nextKey(label string) Key { return Key{Path: "next", Kind: KindExit, Label: label} }

// Values returns what a step has written under its keys of one kind. Of a list, only the first entry is read.
func (s Step) Values(kind KeyKind) (values []string) {
	for _, key := range s.Type().Keys {
		if key.Kind == kind {
			values = append(values, s.Value(key))
		}
	}
	return values
}

// Value returns the string at a key, or "". Of a list, only the first entry is read.
func (s Step) Value(key Key) string {
	value := reflect.ValueOf(s.Body)
	for name := range strings.SplitSeq(key.Path, ".") {
		value = childOf(reflect.Indirect(value), name)
	}
	if value.Kind() != reflect.String {
		return ""
	}
	return value.String()
}

func childOf(parent reflect.Value, name string) reflect.Value {
	if parent.Kind() == reflect.Slice && parent.Len() > 0 {
		return parent.Index(0)
	}
	if parent.Kind() == reflect.Struct {
		for i := range parent.NumField() {
			if keyOf(parent.Type().Field(i)) == name {
				return parent.Field(i)
			}
		}
	}
	return reflect.Value{}
}

func keyOf(field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return key
}
