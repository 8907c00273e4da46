package menu

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// gap counts the missing translations behind a warning, so that warnings can be summed.
type gap struct {
	// languages is joined by spaces, so that problems can be compared.
	languages string
	texts     int
}

func (c *compiler) checkTranslations() {
	languages := c.program.Languages
	c.doc.EachText(func(step *Step, field string, text Text) {
		// The menu's words fall back on the built-in ones, and have their own warning.
		if step == nil {
			return
		}
		var missing []string
		for _, language := range languages[1:] {
			if strings.TrimSpace(text[language]) == "" {
				missing = append(missing, language)
			}
		}
		source := text.In(languages[0], languages[0])
		if len(missing) == 0 || !strings.ContainsFunc(c.formulas.Template(source).Outline(""), unicode.IsLetter) {
			return
		}
		problem := c.doc.Problem(Warning, step, field,
			yamlfile.Quote(source)+" has no translation into "+strings.Join(missing, ", ")+"; add it, or "+languages[0]+" is shown")
		problem.gap = gap{strings.Join(missing, " "), 1}
		c.problems = append(c.problems, problem)
	})
}

// Summary returns the problems as a terminal lists them: the others as they are,
// and then one warning for each language that lacks translations.
func (ps Problems) Summary() Problems {
	var summary Problems
	for _, p := range ps {
		if p.gap.texts == 0 {
			summary = append(summary, p)
		}
	}
	for _, total := range ps.gapsByLanguage() {
		message := fmt.Sprintf("%s no translation into %s%s; the default language fills in",
			counted(total.texts, "text has", "texts have"), total.languages, someLines(total.lines))
		summary = append(summary, total.problem(message))
	}
	return summary
}

// gapTotal is what one language lacks, and on which lines.
type gapTotal struct {
	gap
	lines []int
}

func (t gapTotal) problem(message string) Problem {
	problem := Problem{Severity: Warning, Message: message, gap: t.gap}
	if len(t.lines) > 0 {
		problem.Line = t.lines[0]
	}
	return problem
}

func (ps Problems) gapsByLanguage() []gapTotal {
	var totals []gapTotal
	for _, p := range ps {
		for language := range strings.FieldsSeq(p.gap.languages) {
			at := slices.IndexFunc(totals, func(total gapTotal) bool { return total.languages == language })
			if at < 0 {
				at = len(totals)
				totals = append(totals, gapTotal{gap: gap{languages: language}})
			}
			totals[at].texts += p.gap.texts
			if p.Line > 0 {
				totals[at].lines = append(totals[at].lines, p.Line)
			}
		}
	}
	return totals
}

func someLines(lines []int) string {
	const most = 5
	lines = slices.Compact(slices.Clone(lines))
	var listed []string
	for _, line := range lines[:min(len(lines), most)] {
		listed = append(listed, strconv.Itoa(line))
	}
	switch {
	case len(lines) == 0:
		return ""
	case len(lines) == 1:
		return " (line " + listed[0] + ")"
	case len(lines) > most:
		listed = append(listed, "...")
	}
	return " (lines " + strings.Join(listed, ", ") + ")"
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
