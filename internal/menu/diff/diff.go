// Package diff describes in words how one version of a menu differs from another.
package diff

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu"
)

// Kind says what became of something.
type Kind string

// The kinds of change.
const (
	Added   Kind = "Added"
	Changed Kind = "Changed"
	Removed Kind = "Removed"
)

// Change is what happened to one step, or to the menu's settings.
type Change struct {
	Kind    Kind
	Subject string
	Details []string
}

type object = map[string]any

// side is a document as plain data, so that a new key cannot be overlooked.
type side struct {
	settings, steps object
	names           map[string]string
	order           []string
	language        string
}

func sideOf(doc *menu.Document) (s side, err error) {
	data, err := json.Marshal(doc)
	if err != nil {
		return s, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if err := decoder.Decode(&s.settings); err != nil {
		return s, err
	}
	s.steps, _ = s.settings["steps"].(object)
	s.names = Names(doc)
	s.order = Order(doc)
	s.language = doc.LanguagesOrDefault()[0]
	var languages []string
	for _, code := range doc.LanguagesOrDefault() {
		languages = append(languages, menu.LanguageName(code))
	}
	s.settings["languages"] = strings.Join(languages, ", ")
	delete(s.settings, "steps")
	return s, nil
}

// Describe lists the changes from one document to another. Before is nil for a menu's first version.
func Describe(before, after *menu.Document) (changes []Change, err error) {
	var d differ
	if d.after, err = sideOf(after); err != nil {
		return nil, err
	}
	if before != nil {
		if d.before, err = sideOf(before); err != nil {
			return nil, err
		}
		if details := d.objects(scope{keys: documentKeys}, "", d.before.settings, d.after.settings); details != nil {
			changes = append(changes, Change{Changed, "Settings of the menu", details})
		}
	}
	for _, id := range d.after.order {
		now, _ := d.after.steps[id].(object)
		if old, existed := d.before.steps[id].(object); !existed {
			changes = append(changes, Change{Added, d.after.names[id], d.summary(now)})
		} else if details := d.objects(scopeOf(old, now), "", old, now); details != nil {
			changes = append(changes, Change{Changed, d.after.names[id], details})
		}
	}
	for _, id := range d.before.order {
		if d.after.steps[id] == nil {
			changes = append(changes, Change{Kind: Removed, Subject: d.before.names[id]})
		}
	}
	return changes, nil
}

type differ struct{ before, after side }

func (d *differ) summary(step object) []string {
	options, _ := step["options"].([]any)
	if len(options) == 0 {
		return nil
	}
	var labels []string
	for _, option := range options {
		labels = append(labels, d.after.entryName(option))
	}
	return []string{"offers " + strings.Join(labels, ", ")}
}

func keysOf(a, b object) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(a)), slices.Collect(maps.Keys(b))))))
}

// objects compares two sets of keys. Of is empty, or such as " of the option “Buy”".
func (d *differ) objects(in scope, of string, old, now object) (details []string) {
	for _, name := range keysOf(old, now) {
		a, b := old[name], now[name]
		if reflect.DeepEqual(a, b) {
			continue
		}
		key := in.key(name)
		what := key.Words + of
		oldParts, _ := a.(object)
		newParts, _ := b.(object)
		switch key.Kind {
		case menu.KindScreen, menu.KindText:
			details = append(details, d.text(what, a, b)...)
		case kindWords:
			for _, word := range keysOf(oldParts, newParts) {
				details = append(details, d.text("the wording for "+strings.ReplaceAll(word, "_", " "), oldParts[word], newParts[word])...)
			}
		case menu.KindEntries:
			details = append(details, d.list(in.within(name+".*"), key.Words, a, b)...)
		case menu.KindGroup:
			details = append(details, d.objects(in.within(name), " of "+what, oldParts, newParts)...)
		default:
			details = append(details, sentence(what, d.before.show(key.Kind, a), d.after.show(key.Kind, b)))
		}
	}
	return details
}

func sentence(what, old, now string) string {
	switch {
	case old == now:
		return what + " is changed"
	case old == "":
		return what + " is now " + now
	case now == "":
		return what + ", " + old + ", is removed"
	}
	return what + " changes from " + old + " to " + now
}

func (s side) show(kind menu.KeyKind, value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case bool:
		return map[bool]string{true: "on", false: "off"}[value]
	case string:
		switch kind {
		case menu.KindExit:
			value = s.names[value]
		case kindType:
			value = typeName(menu.TypeNamed(value))
		case menu.KindCondition:
			value = conditionInWords(value)
		case menu.KindText:
			value = menu.Plain(value)
		default:
		}
		return "“" + value + "”"
	case []any:
		var parts []string
		for _, item := range value {
			parts = append(parts, s.show("", item))
		}
		return strings.Join(parts, ", ")
	case object:
		var parts []string
		for _, name := range keysOf(value, nil) {
			parts = append(parts, name+": "+s.show("", value[name]))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return fmt.Sprint(value)
}

func (s side) byLanguage(text any) object {
	if only, ok := text.(string); ok {
		return object{s.language: only}
	}
	translations, _ := text.(object)
	return translations
}

func (d *differ) text(what string, a, b any) (details []string) {
	old, now := d.before.byLanguage(a), d.after.byLanguage(b)
	for _, code := range keysOf(old, now) {
		in := ""
		if code != d.after.language {
			in = " in " + menu.LanguageName(code)
		}
		if old[code] != now[code] {
			was, is := d.before.show(menu.KindText, old[code]), d.after.show(menu.KindText, now[code])
			if was == is {
				// The change is inside {{ }}, which Plain hides, so show the texts as they are written.
				was, is = d.before.show("", old[code]), d.after.show("", now[code])
			}
			details = append(details, sentence(what+in, was, is))
		}
	}
	return details
}

func (s side) entryName(entry any) string {
	keys, _ := entry.(object)
	return cmp.Or(s.show(menu.KindText, cmp.Or(s.byLanguage(keys["label"])[s.language], keys["name"])), s.show(menu.KindCondition, keys["when"]), "“unnamed”")
}

// list pairs entries by their names, and then those that are left by where they lead.
func (d *differ) list(in scope, noun string, a, b any) (details []string) {
	old, _ := a.([]any)
	now, _ := b.([]any)
	next := func(entry any) any {
		keys, _ := entry.(object)
		return keys["next"]
	}
	partner := slices.Repeat([]int{-1}, len(now))
	taken := make([]bool, len(old))
	for _, alike := range []func(x, y any) bool{
		func(x, y any) bool { return d.before.entryName(x) == d.after.entryName(y) },
		func(x, y any) bool { return next(x) != nil && next(x) == next(y) },
	} {
		for i := range now {
			for j := 0; j < len(old) && partner[i] < 0; j++ {
				if !taken[j] && alike(old[j], now[i]) {
					partner[i], taken[j] = j, true
				}
			}
		}
	}
	for i, j := range partner {
		if j < 0 {
			details = append(details, "the "+noun+" "+d.after.entryName(now[i])+" is added")
			continue
		}
		name := "the " + noun + " " + d.before.entryName(old[j])
		if i != j && noun != "test" {
			details = append(details, fmt.Sprintf("%s moves from place %d to %d", name, j+1, i+1))
		}
		was, _ := old[j].(object)
		is, _ := now[i].(object)
		of := " of " + name
		if noun == "condition" && was["when"] != is["when"] {
			// A condition is its own name, which would otherwise be said twice.
			of = ""
		}
		if inner := d.objects(in, of, was, is); noun != "test" {
			details = append(details, inner...)
		} else if inner != nil {
			details = append(details, name+" is changed")
		}
	}
	for j, kept := range taken {
		if !kept {
			details = append(details, "the "+noun+" "+d.before.entryName(old[j])+" is removed")
		}
	}
	return details
}
