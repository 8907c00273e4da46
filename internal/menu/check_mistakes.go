package menu

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// This file warns of what is valid, but is seldom what its author meant.

var (
	singleBraces = regexp.MustCompile(`\$?\{ *([\pL_][\pL\p{Nd}_.]*|price\([^(){}]*\)) *\}`)
	ownNumber    = regexp.MustCompile(`^\p{Nd}{1,2}[.)] `)
	secretName   = regexp.MustCompile(`(?i)(^|_)(m?pin|otp|cvv|password|passcode)\d*($|_)`)
)

// checkBraces takes the parts of a text that are outside {{ }}.
func (c *compiler) checkBraces(field, literal string) {
	if !strings.Contains(literal, "{") {
		return
	}
	if found := singleBraces.FindStringSubmatch(literal); found != nil {
		c.report(Warning, c.node, field, "%s stays as it is written; for a value, write {{ %s }}", found[0], found[1])
	}
}

func (c *compiler) checkTexts() {
	c.doc.EachText(func(step *Step, field string, text Text) {
		for _, language := range slices.Sorted(maps.Keys(text)) {
			at := join(field, language)
			source := text[language]
			warn := func(message string) { c.problems = append(c.problems, c.doc.Problem(Warning, step, at, message)) }
			if node := c.doc.sourceAt(step, at); node != nil && node.Comment != "" {
				warn(yamlfile.Quote(node.Comment) + " is a comment, so subscribers see only " + yamlfile.Quote(source) + "; put the text in quotes")
			}
			if strings.Contains(source, `\n`) && strings.Contains(c.formulas.Template(source).Outline(""), `\n`) {
				warn(`\n is shown as it is written; start a new line in the text, or put the text in "double quotes"`)
			}
			if strings.HasSuffix(field, ".label") && ownNumber.MatchString(source) {
				warn("each option is shown with its key, so this one gets two numbers; remove the number from its label")
			}
		}
	})
}

func (c *compiler) checkSecretName(name string) {
	if secretName.MatchString(name) {
		c.report(Warning, c.node, "save", "%s looks like a secret, and will be in the records of sessions; make the input secret, or choose another name", name)
	}
}
