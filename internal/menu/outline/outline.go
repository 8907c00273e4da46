// Package outline owns the reading of a menu from an indented list, as it is pasted from a document.
package outline

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/menu"
)

// MaxLines is the length of the longest outline.
const MaxLines = 2000

// marker matches a bullet, or a number such as 1. or 2.1 or b), before a label.
var marker = regexp.MustCompile(`^(?:[•◦▪▫■●○‣·\x{F0A7}\x{F0B7}]\s*|[-–—*+]\s+|o\t|(\d{1,2}(?:\.\d{1,2})+)\.?\t|(\d{1,2}(?:\.\d{1,2})+)\.? +|` +
	`\d{1,2}\t|\(?(?:\d{1,2}|[a-zA-Z]|[ivx]{2,4})[.)](?:\s+|$))\s*`)

// tight matches a number with no space after it, as in 1.Balance.
var tight = regexp.MustCompile(`^\d{1,2}[.)](\pL.*)`)

type line struct {
	text     string
	depth    int
	marked   bool
	children []*line
}

// Read makes a menu of an outline. A line with lines under it is a screen of options. In an
// outline with bullets or numbers, a line without one is the text of the screen that it is under,
// or, after that screen's options, of the screen that follows. Every answer is saved.
func Read(text, title string) (*menu.Document, error) {
	lines := split(text)
	if len(lines) == 0 || len(lines) > MaxLines {
		return nil, invalid.New("outline", "paste an outline of 1 to %d lines", MaxLines)
	}
	root := &line{text: title, depth: -1}
	b := builder{doc: &menu.Document{Format: menu.Format, Title: title}, saved: map[string]bool{}}
	path := []*line{root}
	for _, l := range lines {
		b.marked = b.marked || l.marked
		for path[len(path)-1].depth >= l.depth {
			path = path[:len(path)-1]
		}
		parent := path[len(path)-1]
		parent.children = append(parent.children, l)
		path = append(path, l)
	}
	if len(root.children) == 1 && !root.children[0].marked {
		root = root.children[0]
	}
	b.doc.Start = b.screens(root, "")
	return b.doc, nil
}

func split(text string) (lines []*line) {
	text = strings.NewReplacer("\uFEFF", "", "\u200B", "", "\u00A0", " ").Replace(text)
	numbers := map[string]*line{}
	for raw := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("\r\n\v\u2028", r) }) {
		body := strings.TrimLeftFunc(raw, unicode.IsSpace)
		indent := strings.ReplaceAll(raw[:len(raw)-len(body)], "\t", "    ")
		l := &line{text: strings.TrimSpace(body), depth: len(indent)}
		found := marker.FindStringSubmatch(body)
		if found == nil {
			found = tight.FindStringSubmatch(l.text)
			if found != nil {
				numbers[strings.TrimRight(strings.TrimSuffix(l.text, found[1]), ".)")] = l
				l.text = found[1]
				l.marked = true
			}
		} else if dotted := cmp.Or(found[1], found[2]); dotted == "" {
			numbers[strings.Trim(found[0], "(.) \t")] = l
			l.text = strings.TrimSpace(body[len(found[0]):])
			l.marked = true
		} else if parent := numbers[dotted[:strings.LastIndexByte(dotted, '.')]]; parent != nil && follows(dotted, numbers) {
			numbers[dotted] = l
			l.text = strings.TrimSpace(body[len(found[0]):])
			l.marked = true
			l.depth = max(l.depth, parent.depth+1)
		}
		if l.text != "" {
			lines = append(lines, l)
		}
	}
	return lines
}

// follows reports whether a number such as 1.2 continues the numbering. If not, it is text, as in "1.5 GB".
func follows(dotted string, numbers map[string]*line) bool {
	at := strings.LastIndexByte(dotted, '.') + 1
	last, _ := strconv.Atoi(dotted[at:])
	return last == 1 || numbers[dotted[:at]+strconv.Itoa(last-1)] != nil
}
