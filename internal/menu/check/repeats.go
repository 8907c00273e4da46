package check

import (
	"maps"
	"slices"

	"github.com/starhash/starhash/internal/menu"
)

// repeats finds the steps that could take money or change something twice for one key
// press: in this menu and its submenus, and in the menus that run this one.
func (c *check) repeats() {
	proposed := func(name string) *menu.Program {
		if name == c.program.Name {
			return c.program
		}
		return c.catalog.Menu(name)
	}
	// A loop with no screen at all has an error of its own.
	if !c.program.Loops {
		for _, r := range newKeylessPaths(proposed, c.program).repeatsIn(c.program) {
			c.report(menu.Error, r.from, "", "a loop with no question leads from here to %s again, so it could run twice for one key press; "+
				"add a question to the loop, or lead elsewhere", c.nameOf(r.step))
		}
	}
	if c.catalog == nil {
		return
	}
	// A loop is this menu's doing if it goes away with the live version of this menu.
	live := func(name string) *menu.Program {
		if replaced, proposed := c.catalog.Replaced[name]; proposed && name == c.program.Name {
			return replaced
		}
		return c.catalog.Menu(name)
	}
	for _, name := range slices.Sorted(maps.Keys(c.catalog.Menus)) {
		caller := c.catalog.Menus[name]
		_, hasOwnCheck := c.catalog.Replaced[name]
		if name == c.program.Name || hasOwnCheck || caller == nil || len(caller.Submenus) == 0 {
			continue
		}
		after := newKeylessPaths(proposed, caller).repeatsIn(caller)
		if len(after) > 0 && len(newKeylessPaths(live, caller).repeatsIn(caller)) == 0 {
			c.report(menu.Error, nil, "start", "with this change, the menu %s could run %s twice for one key press; ask a question here, or change its step %s first",
				name, c.nameOf(after[0].step), after[0].from.ID)
		}
	}
}

func (c *check) nameOf(step *menu.Node) string {
	if step.Program == c.program {
		return "the step " + step.ID
	}
	return "the step " + step.ID + " of " + step.Program.Name
}

// keylessPaths knows what can happen in some menus with no key press.
type keylessPaths struct {
	find  func(name string) *menu.Program
	menus map[*menu.Program]*summary
}

// summary is what a menu can do with no key press, as the menus that run it see it.
type summary struct {
	// passes is set if it can return straight from its start.
	passes bool
	// first holds the changing steps that can follow its start, and last those that its return can follow.
	first, last steps
}

type steps map[*menu.Node]bool

// newKeylessPaths works out the summaries of a menu and all its submenus. Menus may run
// each other, so it goes round until no summary grows.
func newKeylessPaths(find func(string) *menu.Program, root *menu.Program) keylessPaths {
	k := keylessPaths{find, map[*menu.Program]*summary{root: {}}}
	programs := []*menu.Program{root}
	for i := 0; i < len(programs); i++ {
		for _, name := range programs[i].Submenus {
			if submenu := find(name); submenu != nil && k.menus[submenu] == nil {
				k.menus[submenu] = &summary{}
				programs = append(programs, submenu)
			}
		}
	}
	for grown := len(root.Submenus) > 0; grown; {
		grown = false
		for _, program := range slices.Backward(programs) {
			old := k.menus[program]
			next := k.summarise(program)
			grown = grown || next.passes != old.passes || len(next.first) > len(old.first) || len(next.last) > len(old.last)
			k.menus[program] = next
		}
	}
	return k
}

func (k keylessPaths) summarise(program *menu.Program) *summary {
	s := &summary{last: steps{}}
	s.first, s.passes = k.follow(program.Start)
	for _, node := range program.Nodes {
		if done := k.doneBy(node); len(done) > 0 {
			if _, returns := k.follow(node.Edges...); returns {
				maps.Copy(s.last, done)
			}
		}
	}
	return s
}

// submenuOf returns the summary of the menu that a step runs, or nil if it is no submenu step.
func (k keylessPaths) submenuOf(node *menu.Node) *summary {
	if node.Submenu == nil {
		return nil
	}
	if known := k.menus[k.find(node.Submenu.Menu)]; known != nil {
		return known
	}
	return &summary{}
}

// doneBy returns the changing steps that may have run since the last key press when a step is left.
func (k keylessPaths) doneBy(node *menu.Node) steps {
	if submenu := k.submenuOf(node); submenu != nil {
		return submenu.last
	}
	if node.Changes {
		return steps{node: true}
	}
	return nil
}

// follow returns the changing steps that some edges lead to with no key press, and whether they lead to a return.
func (k keylessPaths) follow(edges ...*menu.Edge) (reached steps, returns bool) {
	reached = steps{}
	seen := steps{}
	for queue := slices.Clone(edges); len(queue) > 0; queue = queue[1:] {
		node := queue[0].To
		if node == nil || seen[node] || queue[0].NeedsKey() {
			continue
		}
		seen[node] = true
		if node.Changes {
			reached[node] = true
		}
		if node.Returns {
			returns = true
		}
		submenu := k.submenuOf(node)
		if submenu != nil {
			maps.Copy(reached, submenu.first)
		}
		if submenu == nil || submenu.passes {
			queue = append(queue, node.Edges...)
		}
	}
	return reached, returns
}

// repeat is a changing step that can run again after the step from, which is itself or runs its menu.
type repeat struct{ from, step *menu.Node }

func (k keylessPaths) repeatsIn(program *menu.Program) (repeats []repeat) {
	for _, node := range program.Nodes {
		done := k.doneBy(node)
		if len(done) == 0 {
			continue
		}
		next, _ := k.follow(node.Edges...)
		var first *menu.Node
		for step := range done {
			if next[step] && (first == nil || step.Program.Name+" "+step.ID < first.Program.Name+" "+first.ID) {
				first = step
			}
		}
		if first != nil {
			repeats = append(repeats, repeat{node, first})
		}
	}
	return repeats
}
