package check

import (
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// fit pages each screen as a dialogue would, on the usual screen. Apart from the rows of
// tables, what variables add is unknown here, and is cut short when it runs.
func (c *check) fit() {
	env := &dialog.Env{Subscriber: ussd.Subscriber{MSISDN: StandInMSISDN}, Limits: ussd.DefaultLimits, Now: standInTime, Catalog: c.catalog}
	withRows := realFit{c, map[string][]table.Row{}}
	for _, language := range c.program.Languages {
		env.Memory.Language = language
		crowded := false
		for _, node := range c.program.Nodes {
			if !node.Screen {
				continue
			}
			preview := dialog.PreviewStep(env, node)
			crowded = crowded || preview.Crowded
			for _, field := range preview.Cut {
				if field != "names" {
					field += ".label"
				}
				c.report(menu.Error, node, field, "in %s this option cannot fit on a screen with the lines for More and Back; shorten it", language)
			}
			c.complaintFits(node, language)
			withRows.judge(*env, node, preview)
		}
		if crowded {
			c.report(menu.Error, nil, "words", "in %s the words for More, Back and Home leave too little of a screen; shorten them", language)
		}
	}
}

func (c *check) complaintFits(node *menu.Node, language string) {
	if node.Complaint != nil {
		text := node.Complaint[c.program.Language(language)].Outline("")
		if size := ussd.DefaultLimits.Measure(ussd.DefaultLimits.Prepare(text)); !size.Fits() {
			c.report(menu.Error, node, "invalid", "in %s this takes %d of a screen's %d characters; shorten it", language, size.Used, size.Max)
		}
	}
}

// alphabets warns of a character that halves a screen. A text in another script
// has no choice, and gets no warning.
func (c *check) alphabets() {
	limits := ussd.DefaultLimits
	var formulas formula.Compiler
	c.doc.EachText(func(step *menu.Step, field string, text menu.Text) {
		for _, language := range c.program.Languages {
			source := text.In(language, c.program.Languages[0])
			if limits.Alphabet.Carries(source) || len(source) > menu.MaxText {
				continue
			}
			shown := limits.Prepare(formulas.Template(source).Outline(""))
			forced := limits.Measure(shown).ForcedWide
			if forced == 0 || inOtherScript(shown) {
				continue
			}
			advice := "remove or replace it"
			if nearest := limits.Alphabet.Nearest(forced); nearest != "?" && nearest != "" {
				advice = "write " + nearest + " instead"
			}
			message := "the character " + string(forced) + " makes this screen go as UCS-2, which holds 80 characters rather than 160; " + advice + " if you can"
			c.problems = append(c.problems, c.doc.Problem(menu.Warning, step, menu.TextField(field, text, language), message))
		}
	})
}

// inOtherScript reports whether at least a quarter of the letters are not Latin.
func inOtherScript(text string) bool {
	var letters, others int
	for _, r := range strings.ToLower(text) {
		if unicode.IsLetter(r) {
			letters++
			if !unicode.Is(unicode.Latin, r) {
				others++
			}
		}
	}
	return others > 0 && others*4 >= letters
}
