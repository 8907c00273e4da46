package campaign

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// fewestDigits tells a mistyped phone number from an age or an amount.
const fewestDigits = 7

var errSeveral = errors.New("this holds several numbers: put each in a row of its own")

var phoneWords = []string{"msisdn", "phone", "mobile", "telephone", "téléphone", "telefone", "teléfono", "tel", "cell", "simu", "الهاتف"}

func resemblesNumber(text string) bool {
	digits, letters := 0, 0
	for _, r := range text {
		if unicode.IsDigit(r) {
			digits++
		} else if unicode.IsLetter(r) {
			letters++
		}
	}
	return digits >= fewestDigits && digits > letters
}

func isNumber(text, country string) bool {
	_, err := msisdn.Parse(text, country)
	return err == nil
}

// splitNumbers splits a cell such as "0711000001 / 0711000002", and leaves any other whole.
func splitNumbers(cell, country string) []string {
	if !resemblesNumber(cell) || isNumber(cell, country) {
		return []string{cell}
	}
	var parts []string
	found := false
	for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;/|\t\n", r) }) {
		// Spaces also stand inside a number, so they separate only what is long enough to be one.
		pieces := strings.Fields(part)
		if slices.ContainsFunc(pieces, func(piece string) bool { return !resemblesNumber(piece) }) {
			pieces = []string{strings.TrimSpace(part)}
		}
		found = found || slices.ContainsFunc(pieces, func(piece string) bool { return isNumber(piece, country) })
		parts = append(parts, pieces...)
	}
	if !found || len(parts) < 2 {
		return []string{cell}
	}
	return parts
}

// mayHoldNumbers leaves out the columns that a heading gives to something else, such as account numbers.
func (r *ListReader) mayHoldNumbers(column int) bool {
	if !r.List.HasHeader || column >= len(r.List.Columns) {
		return true
	}
	words := strings.FieldsFunc(strings.ToLower(r.Header[column]), func(r rune) bool { return !unicode.IsLetter(r) })
	return len(words) == 0 || slices.ContainsFunc(words, func(word string) bool { return slices.Contains(phoneWords, word) })
}

// otherNumbers reads the phone numbers that stand outside the numbers' column.
func (r *ListReader) otherNumbers(row sheet.Row) (numbers []string) {
	for i := range row.Cells {
		if i == r.List.NumberColumn || !resemblesNumber(row.Cell(i)) || !r.mayHoldNumbers(i) {
			continue
		}
		for _, part := range splitNumbers(row.Cell(i), r.List.Country) {
			if number, err := msisdn.Parse(part, r.List.Country); err == nil {
				numbers = append(numbers, number)
			}
		}
	}
	return numbers
}

// Numbers reads every phone number of a row, for lists from which none may be missed.
func (r *ListReader) Numbers(row sheet.Row) (numbers []string, rejects []Reject) {
	for i := range max(len(row.Cells), r.List.NumberColumn+1) {
		if i != r.List.NumberColumn && (!resemblesNumber(row.Cell(i)) || !r.mayHoldNumbers(i)) {
			continue
		}
		for _, part := range splitNumbers(row.Cell(i), r.List.Country) {
			if number, err := msisdn.Parse(part, r.List.Country); err == nil {
				numbers = append(numbers, number)
			} else {
				rejects = append(rejects, Reject{row.Line, part, err.Error()})
			}
		}
	}
	return numbers, rejects
}
