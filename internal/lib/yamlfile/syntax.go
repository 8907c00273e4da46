package yamlfile

import "strings"

// syntaxError adds the usual cure to a parser's complaint about a line.
func syntaxError(text []byte, line int, complaint string) *Error {
	var source string
	if lines := strings.Split(string(text), "\n"); line >= 1 && line <= len(lines) {
		if line > 1 && runsOn(lines[line-2]) {
			line--
		}
		source = lines[line-1]
	}
	content := strings.TrimLeft(source, " \t\u00a0")
	indent := source[:len(source)-len(content)]
	_, value, _ := strings.Cut(content, ": ")
	cure := "check the indentation, quotes and brackets here"
	switch {
	case strings.ContainsAny(indent, "\t\u00a0"):
		cure = "indent with plain spaces, not tabs or no-break spaces"
	case strings.Contains(source, ":\u00a0"):
		cure = "put a plain space after the colon, not a no-break space"
	case isSlashComment(source):
		cure = "start a comment with #, not //"
	case strings.HasPrefix(content, "```"):
		cure = "remove the ``` lines around it"
	case strings.Contains(value, "{{"):
		cure = "put text that has {{ }} in quotes"
	case strings.HasPrefix(value, "*") || strings.Contains(value, ": *"):
		cure = "put text that starts with * in quotes"
	case hidesBrace(source):
		cure = "put text that has # in quotes"
	case strings.HasPrefix(value, "'") && strings.Count(value, "'") > 2:
		cure = `put text that has an apostrophe in "double quotes"`
	case strings.HasPrefix(value, `"`) && strings.Count(value, `"`) >= 2 && (strings.Count(value, `"`) > 2 || !strings.HasSuffix(value, `"`)):
		cure = `put text that has " in 'single quotes'`
	case strings.HasPrefix(value, "[") && strings.Contains(value, "] "):
		cure = "put text that starts with [ in quotes"
	case value != "" && strings.Contains("@%&`>|", value[:1]), strings.HasPrefix(value, "- "):
		cure = "put text that starts with " + value[:1] + " in quotes"
	case strings.HasSuffix(value, ":"), strings.Contains(value, ": ") && !strings.ContainsAny(content, "{["):
		cure = "put text that has a colon in quotes"
	}
	return errorAt(line, "this is not valid YAML (%s); %s", complaint, cure)
}

// runsOn reports a mistake that the parser reads as continuing text, and so blames on the next line.
func runsOn(line string) bool {
	return strings.Contains(line, ":\u00a0") || strings.HasPrefix(strings.TrimLeft(line, " "), "\u00a0") ||
		isSlashComment(line) || hidesBrace(line)
}

// hidesBrace reports a # that makes a comment of a closing brace.
func hidesBrace(line string) bool {
	code, comment, _ := strings.Cut(line, " #")
	return strings.Count(code, "{") > strings.Count(code, "}") && strings.Contains(comment, "}") && strings.Count(code, `"`)%2 == 0
}

func isSlashComment(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "//") }
