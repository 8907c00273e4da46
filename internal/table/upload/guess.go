package upload

import (
	"errors"
	"fmt"
	"slices"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
)

// Whole numbers of so many digits are codes: always, if all are equally long, and under a heading such as "ID".
const (
	codeDigits      = 10
	evenCodeDigits  = 6
	numberingDigits = 5
)

func nearlyAll(part, whole int) bool { return part > 0 && 10*part >= 9*whole }

func most(part, whole int) bool { return 2*part > whole }

// guessType goes by the cells. A heading lowers the share of them that must fit, and the others are rejected.
func (e *evidence) guessType() table.Type {
	isCode := codeWords.in(e.name)
	isAmount := amountWords.in(e.name)
	isDate := dateWords.in(e.name)
	isPhone := phoneWords.in(e.name) && !isCode && !isAmount
	switch {
	case e.masked > 0 && e.phones == e.tried, isPhone && (e.tried == 0 || most(e.phones, e.tried)):
		return table.Phone
	case e.judged == 0 && isAmount && !isCode:
		return table.Number
	case e.judged == 0 && isDate:
		return table.Date
	case !e.timed && (isDate && most(e.dates, e.judged) || !isCode && nearlyAll(e.dates, e.judged)):
		return table.Date
	case isPhone, isCode && !isAmount:
		return table.Text
	case !isAmount && e.isPhoneByContent():
		return table.Phone
	case e.zeroLed, len(e.signs) > 1:
		return table.Text
	case isAmount && most(e.numbers, e.judged), nearlyAll(e.numbers, e.judged) && !e.hasCodeDigits():
		return table.Number
	}
	return table.Text
}

// isPhoneByContent wants numbers in ranges that are in use, since any code may have the length of a phone number.
func (e *evidence) isPhoneByContent() bool {
	return nearlyAll(e.mobiles, e.tried) && !slices.Contains([]string{"id", "account"}, e.name)
}

func (e *evidence) hasCodeDigits() bool {
	switch {
	case e.joinedSign:
		return true
	case numberingWords.in(e.name):
		return e.longest >= numberingDigits || e.notWhole
	case e.notWhole:
		return false
	}
	return e.longest >= codeDigits || e.shortest == e.longest && e.shortest >= evenCodeDigits
}

func (e *evidence) looksLikeCodes() bool { return nearlyAll(e.codes, e.tried) }

// settleStyle finds the decimal mark or the order of dates. Where the cells leave it open, it takes the file's or asks.
func (p *Plan) settleStyle(column *Column, seen *evidence, file Style) {
	var err error
	switch {
	case column.Type == table.Number && column.DecimalMark == "":
		column.DecimalMark, err = seen.decimals.Mark()
		if err != nil && file.DecimalMark != "" {
			column.DecimalMark = file.DecimalMark
		} else {
			p.ask(column, "decimal_mark", "What stands before the decimals?", err)
		}
	case column.Type == table.Date && column.DateOrder == "":
		column.DateOrder, err = seen.times.Order()
		if err != nil && file.DateOrder != "" {
			column.DateOrder = file.DateOrder
		} else {
			p.ask(column, "date_order", "What comes first in a date?", err)
		}
	}
	switch {
	case column.Type == table.Number && len(seen.signs) > 0:
		p.note("In %s, only the number is kept. Write %s in the menu's text.", column.Name, seen.signs[0])
	case column.Type == table.Phone && seen.masked > 0 && !column.isClaim():
		p.note("Numbers in %s are hidden with *. Rows keep the number that they have, and new rows get none.", column.Name)
	case column.Type == table.Text && seen.chosen == "" && phoneWords.in(column.Name) && seen.looksLikeCodes():
		p.note("%s is kept as text, because most of it is not mobile numbers. Local numbers need the country in Settings.", column.Name)
	}
}

func (p *Plan) ask(column *Column, option, question string, doubt error) {
	var ambiguous *sheet.AmbiguousError
	if !errors.As(doubt, &ambiguous) {
		return
	}
	text := fmt.Sprintf("In %s, %.40q can be read in more than one way. %s", column.Name, ambiguous.Value, question)
	if ambiguous.Other != "" {
		text = fmt.Sprintf("In %s, %.40q and %.40q are written in different ways. %s", column.Name, ambiguous.Value, ambiguous.Other, question)
	}
	p.Questions = append(p.Questions, Question{Column: column.ID, Option: option, Text: text, Choices: ambiguous.Choices})
}

// TypeByName guesses the type of a column that has no cells yet.
func TypeByName(name string) table.Type { return (&evidence{name: name}).guessType() }
