package preview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/formula"
)

const (
	// maxReplayed bounds the moves that one search replays.
	maxReplayed = 20_000
	// listEntries is how many entries a list is assumed to put before a choice's own options.
	listEntries = 12
)

// distances counts the links from each step that leads to a target, and lists those steps, the nearest first.
func distances(program *menu.Program, target *menu.Node) (map[string]int, []*menu.Node) {
	into := map[*menu.Node][]*menu.Node{}
	for _, node := range program.Nodes {
		for _, edge := range node.Edges {
			into[edge.To] = append(into[edge.To], node)
		}
	}
	distance, queue := map[string]int{target.ID: 0}, []*menu.Node{target}
	for i := 0; i < len(queue); i++ {
		for _, from := range into[queue[i]] {
			if _, seen := distance[from.ID]; !seen {
				distance[from.ID], queue = distance[queue[i].ID]+1, append(queue, from)
			}
		}
	}
	return distance, queue
}

func showsScreen(node *menu.Node) bool {
	switch node.Plan.(type) {
	case *menu.EndPlan, *menu.ReturnPlan, *menu.ForwardPlan:
		return true
	}
	return node.Screen
}

// screenAt returns a step if it has a screen, and otherwise the nearest screen before it, or nil.
func screenAt(program *menu.Program, node *menu.Node) *menu.Node {
	if node == nil || showsScreen(node) {
		return node
	}
	_, nearest := distances(program, node)
	if at := slices.IndexFunc(nearest, showsScreen); at >= 0 {
		return nearest[at]
	}
	return nil
}

// route tries answers, the shortest walks first, until the interpreter stands at a target. If conditions bar
// every way that it tries, the walk begins at the target.
func (s Stage) route(program *menu.Program, walk Walk, target *menu.Node) Walk {
	distance, leading := distances(program, target)
	var fail []string
	for _, node := range leading {
		if nearestIsFailure(node, distance) {
			fail = append(fail, node.ID)
		}
	}
	walk.From = ""
	visited, queue := map[string]bool{}, [][]Move{{{Fail: fail}}}
	for budget := maxReplayed; len(queue) > 0 && budget > 0 && len(queue[0]) < MaxMoves; queue = queue[1:] {
		walk.Moves, budget = queue[0], budget-len(queue[0])
		_, turns := s.play(program, walk)
		at := turns[len(turns)-1]
		if at.Step == target.ID {
			return walk
		}
		if _, leads := distance[at.Step]; !leads || at.Over || visited[at.Step] {
			continue
		}
		visited[at.Step] = true
		for _, answer := range s.answers(program.Node(at.Step), walk.Language) {
			queue = append(queue, append(slices.Clip(walk.Moves), Move{answer, fail}))
		}
	}
	walk.From, walk.Moves = target.ID, []Move{{}}
	return walk
}

func nearestIsFailure(node *menu.Node, distance map[string]int) (fails bool) {
	if node.Screen || distance[node.ID] == 0 {
		return false
	}
	for _, edge := range node.Edges {
		if edge.To == nil {
			continue
		}
		if far, leads := distance[edge.To.ID]; leads && far < distance[node.ID] {
			if edge.Field != "failed" {
				return false
			}
			fails = true
		}
	}
	return fails
}

// answers lists what is worth typing at a screen.
func (s Stage) answers(node *menu.Node, language string) (answers []string) {
	switch body := s.Document.Steps[node.Index].Body.(type) {
	case *menu.Choice:
		count := len(body.Options)
		if body.List != nil {
			count += listEntries
		}
		for n := range count {
			answers = append(answers, strconv.Itoa(n+1))
		}
		for _, option := range body.Options {
			if option.Key != "" {
				answers = append(answers, option.Key)
			}
		}
		return answers
	case *menu.Language:
		return []string{strconv.Itoa(max(node.Program.Language(language), 0) + 1)}
	case *menu.Input:
		return s.examples(body.Expect)
	}
	return []string{""}
}

func (s Stage) examples(expect menu.Expect) []string {
	least, most := formula.Text(expect.Min.Data()), formula.Text(expect.Max.Data())
	length, _ := strconv.Atoi(least)
	length = min(max(length, 0), 200)
	switch expect.Kind {
	case "number", "money":
		return []string{"50", cmp.Or(least, "1"), cmp.Or(most, "100000")}
	case "phone":
		return []string{"+254712345678"}
	case "date":
		return []string{s.Now.Format("2006-01-02"), least, most}
	case "digits", "pattern":
		return []string{strings.Repeat("1234567890", 20)[:cmp.Or(length, 4)], "1"}
	}
	return []string{"Example", strings.Repeat("x", max(length, 1))}
}
