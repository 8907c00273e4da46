package sheet

import (
	"fmt"
	"strings"

	"github.com/starhash/starhash/internal/ussd"
)

// AmbiguousError says that a person must choose how a column is read.
type AmbiguousError struct {
	// Value is a cell that shows the doubt.
	Value string
	// Other is set when the column mixes styles: no choice reads both it and Value.
	Other string
	// Choices are the values of DecimalMark or DateOrder to offer.
	Choices []string
}

func (e *AmbiguousError) Error() string {
	choices := strings.Join(e.Choices, " or ")
	if e.Other != "" {
		return fmt.Sprintf("%.40q and %.40q are written in different ways: choose %s", e.Value, e.Other, choices)
	}
	return fmt.Sprintf("%.40q can be read in more than one way: choose %s", e.Value, choices)
}

const maxChoices = 3

// survey finds the one way to read a column, from how each way reads each cell.
type survey struct {
	refutedBy [maxChoices]string
	differOn  [maxChoices][maxChoices]string
}

// add takes a cell's reading under each choice, or "" where there is none.
// A cell that no choice reads is evidence of nothing.
func (s *survey) add(cell string, readings ...string) {
	if strings.Join(readings, "") == "" {
		return
	}
	for i, reading := range readings {
		if reading == "" && s.refutedBy[i] == "" {
			s.refutedBy[i] = cell
		}
		for j, other := range readings[:i] {
			if reading != other && s.differOn[i][j] == "" {
				s.differOn[i][j] = cell
			}
		}
	}
}

// choose returns the only choice left, or "" if those left read every cell alike.
func (s *survey) choose(choices ...string) (string, error) {
	var left []string
	doubt := ""
	for i, choice := range choices {
		if s.refutedBy[i] != "" {
			continue
		}
		left = append(left, choice)
		for j := range i {
			if s.refutedBy[j] == "" && doubt == "" {
				doubt = s.differOn[i][j]
			}
		}
	}
	switch {
	case len(left) == 0:
		return "", &AmbiguousError{Value: s.refutedBy[0], Other: s.refutedBy[1], Choices: choices}
	case doubt != "":
		return "", &AmbiguousError{Value: doubt, Choices: left}
	case len(left) == 1:
		return left[0], nil
	}
	return "", nil
}

// plain gives a value ASCII digits and spaces, and drops direction marks.
func plain(text string) string {
	return trim(strings.Map(func(r rune) rune {
		switch r {
		case '−', '–':
			return '-'
		case '’', '٬':
			return '\''
		}
		return ussd.PlainRune(r)
	}, text))
}
