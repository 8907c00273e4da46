package admin

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/insight"
	"github.com/starhash/starhash/internal/outreach/campaign"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// numberLike finds seven or more digits, however a phone number is commonly grouped.
var numberLike = regexp.MustCompile(`\d+(?:\.\d{2,4}){2,}|\p{Nd}(?:(?:[ \x{A0}-]|\) ?| ?\()?\p{Nd}){6,}`)

func maskNumbers(text string) string {
	return numberLike.ReplaceAllStringFunc(text, func(number string) string {
		digits := strings.NewReplacer(" ", "", "\u00A0", "", "-", "", ".", "", "(", "", ")", "").Replace(number)
		if !ussd.IsDigits(digits) {
			return "*******"
		}
		return msisdn.Mask(digits)
	})
}

// SessionFor returns a session as an actor may see it. For one who may not see
// numbers, whatever could be a phone number is masked, wherever it stands.
func SessionFor(by auth.Actor, record engine.Record) engine.Record {
	if by.Can(auth.SeeNumbers) {
		return record
	}
	record.MSISDN = msisdn.Mask(record.MSISDN)
	record.Dial = maskNumbers(record.Dial)
	record.Detail = maskNumbers(record.Detail)
	record.Transcript = slices.Clone(record.Transcript)
	for i := range record.Transcript {
		record.Transcript[i].Text = maskNumbers(record.Transcript[i].Text)
	}
	return record
}

// answerFor returns an answer as an actor may see it: with whatever could be a
// phone number masked, unless they may see numbers.
func answerFor(by auth.Actor, answer string) string {
	if by.Can(auth.SeeNumbers) || isDate(answer) {
		return answer
	}
	return maskNumbers(answer)
}

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

// responseFor returns a response as an actor may see it.
func responseFor(by auth.Actor, response insight.Response) insight.Response {
	if by.Can(auth.SeeNumbers) {
		return response
	}
	answers := make(map[string]string, len(response.Answers))
	for variable, answer := range response.Answers {
		answers[variable] = answerFor(by, answer)
	}
	response.MSISDN = msisdn.Mask(response.MSISDN)
	response.Answers = answers
	return response
}

// numberFor returns a number as an actor may see it.
func numberFor(by auth.Actor, number string) string {
	if by.Can(auth.SeeNumbers) {
		return number
	}
	return msisdn.Mask(number)
}

// textFor returns text from a list as an actor may see it.
func textFor(by auth.Actor, text string) string {
	if by.Can(auth.SeeNumbers) {
		return text
	}
	return maskNumbers(text)
}

// pushFor returns a push as an actor may see it.
func pushFor(by auth.Actor, push campaign.Push) campaign.Push {
	variables := make(map[string]string, len(push.Variables))
	for name, value := range push.Variables {
		variables[name] = textFor(by, value)
	}
	push.Variables = variables
	push.MSISDN = numberFor(by, push.MSISDN)
	push.Message.Text = textFor(by, push.Message.Text)
	return push
}

// allFor replaces each item with what an actor may see of it.
func allFor[T any](by auth.Actor, items []T, itemFor func(auth.Actor, T) T) []T {
	for i, item := range items {
		items[i] = itemFor(by, item)
	}
	return items
}

// rowFor returns a table's row as an actor may see it.
func rowFor(by auth.Actor, d *table.Definition, row table.Row) table.Row {
	if by.Can(auth.SeeNumbers) {
		return row
	}
	row.ClaimedBy = msisdn.Mask(row.ClaimedBy)
	row.Cells = slices.Clone(row.Cells)
	for i, cell := range row.Cells {
		if d.Columns[i].Type == table.Phone {
			row.Cells[i] = msisdn.Mask(cell)
		}
	}
	return row
}

// rowsFor replaces each row with what an actor may see of it.
func rowsFor(by auth.Actor, d *table.Definition, rows []table.Row) []table.Row {
	return allFor(by, rows, func(by auth.Actor, row table.Row) table.Row { return rowFor(by, d, row) })
}
