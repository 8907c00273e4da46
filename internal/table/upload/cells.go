package upload

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// excelDigits is the number of digits that a spreadsheet keeps of a number.
const excelDigits = 15

var (
	scientific    = regexp.MustCompile(`^\d([.,]\d+)?[eE]\+\d+$`)
	maskedNumber  = regexp.MustCompile(`^\d{1,4}\*{5,}\d{1,3}$`)
	formulaErrors = []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}
)

func isMasked(cell string) bool {
	return strings.Contains(cell, "*****") && maskedNumber.MatchString(cell)
}

// meansNothing finds what people write for an empty number, date or phone number.
func meansNothing(cell string) bool {
	return cell == "-" || cell == "–" || cell == "—" || strings.EqualFold(cell, "n/a") || cell == "NULL"
}

// spoilt returns what a spreadsheet has done to a cell, if its value is lost.
func spoilt(value sheet.Value) error {
	cell := value.Text
	rounded := value.Numeric && len(cell) > excelDigits && ussd.IsDigits(cell) && strings.Trim(cell[excelDigits:], "0") == ""
	switch {
	case rounded, strings.IndexByte(cell, '+') > 1 && scientific.MatchString(cell):
		return fmt.Errorf("a spreadsheet has rounded this to %s and lost digits: format the column as text and enter it again", cell)
	case strings.HasPrefix(cell, "#") && slices.Contains(formulaErrors, cell):
		return fmt.Errorf("%s is a formula's error, not a value", cell)
	}
	return nil
}

// isExactScientific finds a number such as 1.2005E+03, which has all its digits.
func isExactScientific(value sheet.Value) bool {
	_, err := sheet.ParseDecimal(value, sheet.DecimalPoint)
	return err == nil && scientific.MatchString(value.Text)
}

// Cell reads one value that a person has typed, and returns it as it is stored. It refuses what has two meanings.
func Cell(t table.Type, text, country string) (string, error) {
	cell, err := readCell(Choice{Type: t}, sheet.Value{Text: strings.TrimSpace(text)}, Target{Country: country})
	var ambiguous *sheet.AmbiguousError
	if !errors.As(err, &ambiguous) {
		return cell, err
	}
	if cell, err = t.Parse(text, country); err != nil {
		return "", fmt.Errorf("this can be read in more than one way: %w", err)
	}
	return cell, nil
}

func readCell(column Choice, value sheet.Value, target Target) (string, error) {
	text := value.Text
	if text == "" || column.Type != table.Text && meansNothing(text) {
		return "", nil
	}
	if err := spoilt(value); err != nil && (column.Type != table.Number || !isExactScientific(value)) {
		return "", err
	}
	switch {
	case column.Type == table.Number && !ussd.IsDigits(text):
		var err error
		if text, err = sheet.ParseDecimal(value, column.DecimalMark); err != nil {
			return "", err
		}
	case column.Type == table.Date:
		moment, err := sheet.ParseTime(value, column.DateOrder, target.zone())
		if err != nil {
			return "", err
		}
		text = moment.Time.Format(time.DateOnly)
	}
	return column.Type.Parse(text, target.Country)
}

func (t Target) zone() *time.Location {
	if t.Zone == nil {
		return time.UTC
	}
	return t.Zone
}
