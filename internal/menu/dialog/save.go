package dialog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/starhash/starhash/internal/menu"
)

// ErrChanged is Load's error for a state of another version of a menu.
var ErrChanged = errors.New("the menu has changed since the dialogue was saved")

var errDamaged = errors.New("the saved dialogue is damaged")

type savedState struct {
	// Menus holds the fingerprints of the menus that the places are in, by name.
	Menus     map[string]string `json:"menus"`
	At        savedPlace        `json:"at"`
	History   []savedPlace      `json:"history,omitempty"`
	Variables []variable        `json:"variables,omitempty"`
	Language  string            `json:"language"`
	// First holds the menu and id of the first screen.
	First  [2]string `json:"first,omitzero"`
	Clock  int64     `json:"clock"`
	Steps  uint16    `json:"steps,omitempty"`
	Tries  uint8     `json:"tries,omitempty"`
	Phase  phase     `json:"phase"`
	Extras *extras   `json:"more,omitempty"`
	flags
}

type savedPlace struct {
	// Path holds the ids of the submenu steps that led here, and then of the step.
	Path    []string `json:"path,omitempty"`
	Letters string   `json:"letters,omitempty"`
	Logged  int32    `json:"logged,omitempty"`
	Page    uint16   `json:"page,omitempty"`
	Private bool     `json:"private,omitempty"`
}

// MarshalJSON writes the whole state, secrets included, so it must be stored encrypted.
func (s State) MarshalJSON() ([]byte, error) {
	saved := savedState{
		Menus:     map[string]string{s.root.Name: s.root.Fingerprint},
		Variables: s.variables, Language: s.language, Clock: s.clock,
		Steps: s.steps, Tries: s.tries, Phase: s.phase, Extras: s.extras, flags: s.flags,
	}
	saved.At = saved.savePlace(s.place)
	for _, p := range s.history {
		saved.History = append(saved.History, saved.savePlace(p))
	}
	if s.first != nil {
		saved.First = [2]string{s.first.Program.Name, s.first.ID}
	}
	return json.Marshal(saved)
}

func (saved *savedState) savePlace(p place) savedPlace {
	out := savedPlace{Letters: p.letters, Logged: p.logged, Page: p.page, Private: p.private}
	for _, node := range p.callers.with(p.node).all() {
		if node != nil {
			out.Path = append(out.Path, node.ID)
			saved.Menus[node.Program.Name] = node.Program.Fingerprint
		}
	}
	return out
}

// Load reads a state's JSON, for the program that Start was given.
func Load(data []byte, program *menu.Program, catalog Catalog) (State, error) {
	var saved savedState
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if err := decoder.Decode(&saved); err != nil {
		return State{}, fmt.Errorf("%w: %w", errDamaged, err)
	}
	if saved.Menus[program.Name] != program.Fingerprint {
		return State{}, ErrChanged
	}
	s := State{
		root: program, variables: saved.Variables, language: saved.Language, clock: saved.Clock,
		extras: saved.Extras, steps: saved.Steps, tries: saved.Tries, phase: saved.Phase, flags: saved.flags,
	}
	for i, v := range s.variables {
		s.variables[i].size = sizeOf(v.Name, v.Value, nil)
	}
	for _, from := range append(saved.History, saved.At) {
		p, err := saved.loadPlace(from, program, catalog)
		if err != nil {
			return State{}, err
		}
		s.history = append(s.history, p)
	}
	s.place = s.history[len(saved.History)]
	s.history = s.history[:len(saved.History)]
	if saved.First[0] == program.Name {
		s.first = program.Node(saved.First[1])
	} else if submenu := catalog.Menu(saved.First[0]); submenu != nil {
		s.first = submenu.Node(saved.First[1])
	}
	if !s.consistent() {
		return State{}, errDamaged
	}
	return s, nil
}

func (saved *savedState) loadPlace(from savedPlace, program *menu.Program, catalog Catalog) (place, error) {
	p := place{letters: from.Letters, logged: from.Logged, page: from.Page, private: from.Private}
	for _, id := range from.Path {
		if p.node != nil {
			plan := p.node.Submenu
			if plan == nil {
				return p, errDamaged
			}
			program = catalog.Menu(plan.Menu)
			if program == nil || saved.Menus[program.Name] != program.Fingerprint {
				return p, ErrChanged
			}
			p.callers = p.callers.with(p.node)
		}
		p.node = program.Node(id)
		if p.node == nil {
			return p, errDamaged
		}
	}
	return p, nil
}

// consistent reports whether Step can rely on a state that came from outside.
func (s *State) consistent() bool {
	var logged int32
	for _, p := range s.history {
		if p.node == nil || p.logged < logged || int(p.logged) > len(s.variables) {
			return false
		}
		logged = p.logged
	}
	if s.extras != nil && (s.extras.Dialled < 0 || s.extras.Dialled > len(s.extras.Dial)) || s.HomeReached && s.root.Home == nil {
		return false
	}
	switch {
	case s.phase == over || s.phase == offering:
		return true
	case s.node == nil || s.root.Start.To == nil || len(s.history) > maxHistory:
		return false
	case s.phase == asking:
		_, ok := behaviourOf(s.node).(screenStep)
		return ok
	}
	_, ok := behaviourOf(s.node).(effectStep)
	return ok
}
