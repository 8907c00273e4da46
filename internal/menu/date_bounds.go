package menu

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/menu/answers"
	"github.com/starhash/starhash/internal/menu/formula"
)

// DateBounds are those of a date input that are worked out when it is answered. One that is left out is nil.
type DateBounds struct {
	Earliest, Latest *formula.Template
	// Order is that in which the input takes a date's parts.
	Order string
}

// daysFromDate matches a bound such as today + 280 or start-7, which needs no braces.
var daysFromDate = regexp.MustCompile(`^[\pL_][\pL\p{Nd}_.]*\s*[+-]\s*[0-9]+$`)

func isWorkedOut(bound string) bool {
	return strings.Contains(bound, "{{") || daysFromDate.MatchString(bound)
}

// dateBounds takes the bounds over from a spec, if either has to be worked out. Otherwise it gives nil.
func (c *compiler) dateBounds(spec *answers.Spec) *DateBounds {
	if spec.Kind != "date" || !isWorkedOut(spec.Min) && !isWorkedOut(spec.Max) {
		return nil
	}
	bounds := &DateBounds{Earliest: c.dateBound("expect.min", spec.Min), Latest: c.dateBound("expect.max", spec.Max), Order: spec.Order}
	earliest, earliestKnown := daysFromToday(spec.Min)
	latest, latestKnown := daysFromToday(spec.Max)
	if earliestKnown && latestKnown && latest < earliest {
		c.errorf("expect.max", answers.Crossed)
	}
	spec.Min = ""
	spec.Max = ""
	return bounds
}

func (c *compiler) dateBound(field, bound string) *formula.Template {
	switch _, err := time.Parse(time.DateOnly, bound); {
	case bound == "":
		return nil
	case bound == "today" || daysFromDate.MatchString(bound):
		bound = "{{ " + bound + " }}"
	case err != nil && !isWorkedOut(bound):
		c.errorf(field, answers.NoDateBound)
	}
	return c.template(field, bound)
}

// daysFromToday reads a bound that is today, or a number of days from it.
func daysFromToday(bound string) (days int, is bool) {
	offset, fromToday := strings.CutPrefix(strings.Trim(strings.ReplaceAll(bound, " ", ""), "{}"), "today")
	days, err := strconv.Atoi(cmp.Or(offset, "0"))
	return days, fromToday && err == nil
}

// sampleDate gives a bound as a date, where that needs no variable.
func sampleDate(bound string, now time.Time) string {
	if days, fromToday := daysFromToday(bound); fromToday {
		return now.AddDate(0, 0, days).Format(time.DateOnly)
	}
	return bound
}

// boundWords holds the complaints about a date that is too early, and too late.
var boundWords = map[string][2]string{
	"en": {"The earliest date is %s.", "The latest date is %s."},
	"fr": {"Pas avant le %s.", "Pas après le %s."},
	"es": {"La primera fecha posible es %s.", "La fecha tope es %s."},
	"pt": {"A primeira data aceite é %s.", "A data limite é %s."},
	"de": {"Frühestens %s.", "Spätestens %s."},
	"sw": {"Tarehe isiwe kabla ya %s.", "Tarehe isiwe baada ya %s."},
	"id": {"Paling awal %s.", "Paling lambat %s."},
	"ar": {"أقرب تاريخ هو %s.", "آخر تاريخ هو %s."},
	"am": {"ከ%s በፊት መሆን የለበትም።", "ከ%s በኋላ መሆን የለበትም።"},
	"hi": {"तारीख %s से पहले न हो।", "तारीख %s के बाद न हो।"},
	"ru": {"Не раньше %s.", "Не позже %s."},
	"zh": {"最早为%s。", "最晚为%s。"},
}

// BoundComplaint names the bound that a date has passed, in the language with an index.
func (p *Program) BoundComplaint(language int, late bool, bound string) string {
	words, known := boundWords[baseLanguage(p.Languages[language])]
	if !known {
		return p.Word(WordInvalid, language) + map[bool]string{false: " >= ", true: " <= "}[late] + bound
	}
	if late {
		return fmt.Sprintf(words[1], bound)
	}
	return fmt.Sprintf(words[0], bound)
}
