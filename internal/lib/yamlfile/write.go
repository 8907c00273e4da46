package yamlfile

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// lineWidth is the longest line on which a whole map or list is put.
const lineWidth = 100

// Marshal writes a value as tidy YAML, with the keys and order of its JSON form.
func Marshal(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	root, parseErr := parseJSON(text)
	if parseErr != nil {
		return nil, parseErr
	}
	var out bytes.Buffer
	if len(root.Fields)+len(root.Items) == 0 {
		return []byte(flow(root) + "\n"), nil
	}
	writeBlock(&out, root, "", "")
	return out.Bytes(), nil
}

// writeBlock starts its first line with lead, which holds the dash of a list item.
func writeBlock(out *bytes.Buffer, n *Node, lead, indent string) {
	for _, field := range n.Fields {
		head := lead + quoteIfNeeded(field.Key) + ":"
		if line, ok := oneLine(field.Value, len(head)); ok {
			out.WriteString(head + " " + line + "\n")
		} else {
			out.WriteString(head + "\n")
			writeBlock(out, field.Value, indent+"  ", indent+"  ")
		}
		lead = indent
	}
	for _, item := range n.Items {
		if line, ok := oneLine(item, len(lead)+1); ok {
			out.WriteString(lead + "- " + line + "\n")
		} else {
			writeBlock(out, item, lead+"- ", indent+"  ")
		}
		lead = indent
	}
}

func oneLine(n *Node, used int) (string, bool) {
	if len(n.Fields)+len(n.Items) == 0 {
		return flow(n), true
	}
	if !shallow(n, 2) {
		return "", false
	}
	line := flow(n)
	return line, used+1+utf8.RuneCountInString(line) <= lineWidth
}

// shallow reports whether a node has at most so many levels, and no list of collections.
func shallow(n *Node, levels int) bool {
	if n.Kind == Scalar || n.Kind == Null {
		return true
	}
	for _, item := range n.Items {
		if !shallow(item, 0) {
			return false
		}
	}
	for _, field := range n.Fields {
		if !shallow(field.Value, levels-1) {
			return false
		}
	}
	return levels > 0
}

func flow(n *Node) string {
	var parts []string
	switch n.Kind {
	case Null:
		return "null"
	case Scalar:
		if n.Quoted {
			return quoteIfNeeded(n.Text)
		}
		return n.Text
	case List:
		for _, item := range n.Items {
			parts = append(parts, flow(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		for _, field := range n.Fields {
			parts = append(parts, quoteIfNeeded(field.Key)+": "+flow(field.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
}

var (
	// plainText is what every YAML reader takes for text, in brackets or out of them.
	plainText = regexp.MustCompile(`^([\pL/_][\pL\pM\pN ./_()'!+=<>%-]*|[0-9]+[hms])$`)
	keyword   = regexp.MustCompile(`^(?i:null|true|false|yes|no|on|off|y|n)$`)
)

func quoteIfNeeded(text string) string {
	if plainText.MatchString(text) && !keyword.MatchString(text) && strings.TrimRightFunc(text, unicode.IsSpace) == text {
		return text
	}
	// Go's escapes are all YAML's too.
	return strconv.Quote(text)
}
