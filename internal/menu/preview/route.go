package preview

import (
	"slices"
	"strconv"

	"github.com/starhash/starhash/internal/menu"
)

// maxReplayed bounds the moves that one search replays.
const maxReplayed = 20_000

// distances counts the links from each step that leads to a target, and lists those steps, the nearest first.
func distances(program *menu.Program, target *menu.Node) (map[string]int, []*menu.Node) {
	into := map[*menu.Node][]*menu.Node{}
	for _, node := range program.Nodes {
		for _, edge := range node.Edges {
			into[edge.To] = append(into[edge.To], node)
		}
	}
	distance := map[string]int{target.ID: 0}
	queue := []*menu.Node{target}
	for i := 0; i < len(queue); i++ {
		for _, from := range into[queue[i]] {
			if _, seen := distance[from.ID]; !seen {
				distance[from.ID] = distance[queue[i].ID] + 1
				queue = append(queue, from)
			}
		}
	}
	return distance, queue
}

func showsScreen(node *menu.Node) bool { return node.Screen || node.Type.HasScreen() }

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

// route tries answers, the shortest walks first, until the interpreter stands at a target. If conditions block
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
	visited := map[string]bool{}
	queue := [][]Move{{{Fail: fail}}}
	for budget := maxReplayed; len(queue) > 0 && budget > 0 && len(queue[0]) < MaxMoves; queue = queue[1:] {
		walk.Moves = queue[0]
		budget = budget - len(queue[0])
		phone, turns := s.play(program, walk)
		at := turns[len(turns)-1]
		if at.Step == target.ID {
			return walk
		}
		// A list that asks for its first letters is two screens.
		screen := at.Step + " " + strconv.FormatBool(phone.State.Narrowed())
		if _, leads := distance[at.Step]; !leads || at.Over || visited[screen] {
			continue
		}
		visited[screen] = true
		for _, answer := range s.sampleAnswers(program.Node(at.Step), walk.Language) {
			queue = append(queue, append(slices.Clip(walk.Moves), Move{answer, fail}))
		}
	}
	walk.From = target.ID
	walk.Moves = []Move{{}}
	return walk
}

func nearestIsFailure(node *menu.Node, distance map[string]int) (fails bool) {
	if node.Screen && node.Table == nil || distance[node.ID] == 0 {
		return false
	}
	for _, edge := range node.Edges {
		if edge.To == nil {
			continue
		}
		if far, leads := distance[edge.To.ID]; leads && far < distance[node.ID] {
			if edge.Field != "failed" && edge.Field != "list.failed" {
				return false
			}
			fails = true
		}
	}
	return fails
}

// sampleAnswers lists what is worth typing at a screen.
func (s Stage) sampleAnswers(node *menu.Node, language string) []string {
	if question, ok := s.Document.Steps[node.Index].Body.(menu.Question); ok {
		index := max(node.Program.Language(language), 0)
		return append(s.tableAnswers(node, index), question.SampleAnswers(index, s.Now)...)
	}
	return []string{""}
}
