package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu"
)

// The kinds of key that only this package tells apart.
const (
	kindType  menu.KeyKind = "type"
	kindWords menu.KeyKind = "words"
)

// documentKeys describes the menu's settings, and the keys that every step has.
var documentKeys = []menu.Key{
	{Path: "type", Kind: kindType, Words: "the kind of step"},
	{Path: "title", Words: "the name"},
	{Path: "languages", Words: "the list of languages"},
	{Path: "given", Words: "the given variables"},
	{Path: "resume", Words: "the time to continue"},
	{Path: "idle_timeout", Words: "the time for one screen"},
	{Path: "navigation", Kind: menu.KindGroup},
	{Path: "navigation.home_step", Kind: menu.KindExit, Words: "the home screen"},
	{Path: "words", Kind: kindWords},
	{Path: "start", Kind: menu.KindExit, Words: "the first step"},
	{Path: "tests", Kind: menu.KindEntries, Words: "test"},
}

// usualWords serves the keys that mean the same in every type of step.
var usualWords = map[string]string{
	"next":   "the next step",
	"failed": "the step after a failure",
	"when":   "the condition",
	"save":   "the variable",
}

// scope finds the descriptions of the keys under one path.
type scope struct {
	keys   []menu.Key
	prefix string
}

// scopeOf covers both versions of a step, since its type may have changed.
func scopeOf(old, now object) scope {
	return scope{keys: slices.Concat(typeOf(now["type"]).Keys, typeOf(old["type"]).Keys, documentKeys)}
}

func typeOf(value any) *menu.StepType {
	name, _ := value.(string)
	return menu.TypeNamed(name)
}

func (s scope) within(name string) scope { return scope{s.keys, s.prefix + name + "."} }

// key returns a description whose Words are filled in.
func (s scope) key(name string) (key menu.Key) {
	if at := slices.IndexFunc(s.keys, func(key menu.Key) bool { return key.Path == s.prefix+name }); at >= 0 {
		key = s.keys[at]
	}
	key.Words = cmp.Or(key.Words, usualWords[name], "the "+strings.ReplaceAll(name, "_", " "))
	return key
}
