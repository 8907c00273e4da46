package menu

import (
	"maps"
	"regexp"
	"slices"
)

// stepTypes is in the order in which the builder offers them.
var stepTypes = []*StepType{
	ChoiceType,
	InputType,
	EndType,
	ChargeType,
	BranchType,
	NoticeType,
	LanguageType,
	FindType,
	RecordType,
	ClaimType,
	CallType,
	SetType,
	SplitType,
	OptOutType,
	SubmenuType,
	ReturnType,
	ForwardType,
	SwitchType,
}

var stepTypesByName = func() map[string]*StepType {
	byName := map[string]*StepType{}
	for i, t := range stepTypes {
		t.Index = i + 1
		byName[t.Type] = t
	}
	return byName
}()

// StepTypes lists the names of the step types.
func StepTypes() []string { return slices.Sorted(maps.Keys(stepTypesByName)) }

// Descriptions lists the step types in the order in which the builder offers them.
func Descriptions() []*StepType { return stepTypes }

// unknownType describes a draft's step whose type is misspelt.
var unknownType = new(StepType)

// TypeNamed returns a step type. An unknown one has no words and no keys.
func TypeNamed(name string) *StepType {
	if t := stepTypesByName[name]; t != nil {
		return t
	}
	return unknownType
}

// StepType describes a type of step to all that handles steps. The builder gets it as JSON.
type StepType struct {
	// Type is what a file calls it.
	Type string `json:"type"`
	// Name, Help and Icon make its tile in the builder. Icon is an SVG path on a grid of 24.
	Name string `json:"name"`
	Help string `json:"help"`
	Icon string `json:"icon"`
	// Note stands above its form.
	Note string `json:"note,omitempty"`
	// OutlineName and ReportName replace Name where a step with no title or text is named:
	// in the builder's outline, and in lists of changes, insight and translators' sheets.
	OutlineName string `json:"outlineName,omitempty"`
	ReportName  string `json:"-"`
	// Effect is empty unless the step waits for something outside the menu, which can fail.
	Effect Effect `json:"effect,omitempty"`
	// Keys has every key but type and title. Their order is that of the form, and of the exits in the outline.
	Keys []Key `json:"keys"`
	// New returns an empty body.
	New func() Body `json:"-"`
	// Index numbers the types from 1, for tables. It is 0 for an unknown type.
	Index int `json:"-"`
}

// Effect is what a step waits for. The builder's phone has a switch to make each fail.
type Effect string

// The effects.
const (
	EffectCharge Effect = "charges"
	EffectCall   Effect = "calls"
	EffectTable  Effect = "tables"
)

var listIndex = regexp.MustCompile(`\.\d+\b`)

// KeyIndex returns the place in Keys of a field such as options.2.next, or -1.
func (t *StepType) KeyIndex(field string) int {
	path := listIndex.ReplaceAllString(field, ".*")
	return slices.IndexFunc(t.Keys, func(key Key) bool { return key.Path == path })
}

// HasScreen reports whether the author writes a screen's text in the step.
func (t *StepType) HasScreen() bool {
	return slices.ContainsFunc(t.Keys, func(key Key) bool { return key.Kind == KindScreen })
}
