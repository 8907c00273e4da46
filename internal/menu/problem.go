package menu

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a problem blocks publishing.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Problem is a fault in a menu, where it is, and what to do about it.
type Problem struct {
	// Line is 0 if the document came from no file, or the whole file is at fault.
	Line     int      `json:"line,omitempty"`
	Severity Severity `json:"severity"`
	Step     string   `json:"step,omitempty"`
	// Field is a path of keys and list indexes from 0, such as options.1.next. It
	// starts at the step, or at the document if Step is empty.
	Field   string `json:"field,omitempty"`
	Message string `json:"message"`

	gap gap
}

// String gives the problem without its line.
func (p Problem) String() string {
	place := strings.Trim(p.Step+"."+p.Field, ".")
	if place != "" {
		place += ": "
	}
	return fmt.Sprintf("%s: %s%s", p.Severity, place, p.Message)
}

// In gives the problem as file:line: problem.
func (p Problem) In(file string) string {
	return fmt.Sprintf("%s:%d: %s", file, max(p.Line, 1), p)
}

// Problems is a list of problems, and the error that Compile returns.
type Problems []Problem

// Errors returns the problems that block publishing.
func (ps Problems) Errors() Problems {
	var errors Problems
	for _, p := range ps {
		if p.Severity == Error {
			errors = append(errors, p)
		}
	}
	return errors
}

// Err returns the problems that block publishing as an error, or nil.
func (ps Problems) Err() error {
	if errors := ps.Errors(); len(errors) > 0 {
		return errors
	}
	return nil
}

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
		if p.Line > 0 {
			lines[i] = fmt.Sprintf("line %d: %s", p.Line, p)
		}
	}
	return strings.Join(lines, "\n")
}

// Sorted returns the problems in the order of the file, each once.
func (ps Problems) Sorted() Problems {
	seen := make(map[Problem]bool, len(ps))
	sorted := slices.DeleteFunc(slices.Clone(ps), func(p Problem) bool {
		repeated := seen[p]
		seen[p] = true
		return repeated
	})
	slices.SortStableFunc(sorted, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	return sorted
}

// Capped keeps the first errors, missing translations and other warnings, up to a
// limit for each, and says how many it left out. A new language thus hides no other warning.
func (ps Problems) Capped(limit int) Problems {
	var kept, untranslated Problems
	counts := map[Severity]int{}
	gaps := 0
	for _, p := range ps {
		if p.gap.texts == 0 {
			counts[p.Severity]++
			if counts[p.Severity] <= limit {
				kept = append(kept, p)
			}
			continue
		}
		gaps++
		if gaps <= limit {
			kept = append(kept, p)
		} else {
			untranslated = append(untranslated, p)
		}
	}
	for _, severity := range []Severity{Error, Warning} {
		if more := counts[severity] - limit; more > 0 {
			kept = append(kept, Problem{Severity: severity, Message: fmt.Sprintf("%d more are not listed; fix these and check again", more)})
		}
	}
	for _, total := range untranslated.gapsByLanguage() {
		message := counted(total.texts, "more text has", "more texts have") + " no translation into " + total.languages
		kept = append(kept, total.problem(message))
	}
	return kept
}
