package upload

import (
	"bytes"
	"errors"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

const (
	maxExamples = 3
	// trialCells are tried as every type. Later cells are tried only as the types that are still likely.
	trialCells = 500
	// keyCells are compared with each other to guess a key.
	keyCells = 20_000
	// maxRemembered bounds each memory of what a cell turned out to be.
	maxRemembered = 20_000
)

// evidence is what the cells of one column have shown.
type evidence struct {
	name, country string
	// chosen is the type, if it is not to be guessed.
	chosen   table.Type
	examples []string
	rows     int
	filled   int
	// judged counts the cells that say something of the type, and tried those of them in the trial.
	judged, tried     int
	shortest, longest int

	numbers  int
	decimals sheet.DecimalColumn
	shapes   map[string]bool
	shape    []byte
	signs    []string
	// zeroLed, notWhole and joinedSign say that a cell was like 007, like 1.5 or $2, and like R10.
	zeroLed, notWhole, joinedSign bool

	dates int
	times sheet.TimeColumn
	days  map[string]bool
	timed bool

	phones, mobiles, codes, masked int

	seed     maphash.Seed
	distinct map[uint64]struct{}
	// uncounted says that the cells are not 1, 2, 3 and so on.
	uncounted bool

	gaps gaps
}

func newEvidence(column Column, country string) *evidence {
	return &evidence{
		name: column.Name, country: country, chosen: column.Type, shortest: sheet.MaxCellSize,
		shapes: map[string]bool{}, days: map[string]bool{}, seed: maphash.MakeSeed(), distinct: map[uint64]struct{}{},
	}
}

func (e *evidence) add(row sheet.Row, place int) {
	value := row.Value(place)
	cell := value.Text
	e.rows++
	e.gaps.add(row, place)
	if cell == "" {
		return
	}
	e.filled++
	if e.filled <= keyCells {
		e.distinct[maphash.String(e.seed, table.Fold(cell))] = struct{}{}
		e.uncounted = e.uncounted || strings.TrimSuffix(cell, ".") != strconv.Itoa(e.filled)
		if len(e.examples) < maxExamples && !slices.Contains(e.examples, cell) {
			e.examples = append(e.examples, cell)
		}
	}
	if isMasked(cell) {
		e.masked++
		return
	}
	if meansNothing(cell) || spoilt(value) != nil && !isExactScientific(value) {
		return
	}
	e.judged++
	e.shortest = min(e.shortest, len(cell))
	e.longest = max(e.longest, len(cell))
	if e.mayBe(table.Number, e.numbers) {
		e.addNumber(value)
	}
	if e.mayBe(table.Date, e.dates) {
		e.addDate(value)
	}
	if e.tried < trialCells {
		e.tried++
		e.addPhone(cell)
		if looksLikeCode(cell) {
			e.codes++
		}
	}
}

func (e *evidence) mayBe(t table.Type, fitting int) bool {
	return e.chosen == t || e.chosen == "" && (e.judged <= trialCells || 2*fitting >= e.judged)
}

// addNumber reads each shape of number once, since 12.50 shows no more than 34.75 does.
func (e *evidence) addNumber(value sheet.Value) {
	e.shape = strconv.AppendBool(e.shape[:0], value.Numeric)
	for i, c := range []byte(value.Text) {
		// The digits of an exponent decide whether any are lost.
		if (c >= '1' && c <= '9' || c == '0' && i > 0) && bytes.IndexByte(e.shape, '+') < 0 {
			c = '9'
		}
		e.shape = append(e.shape, c)
	}
	fits, known := e.shapes[string(e.shape)]
	if !known {
		fits = e.tryNumber(value)
		if len(e.shapes) < maxRemembered {
			e.shapes[string(e.shape)] = fits
		}
	}
	if fits {
		e.numbers++
	}
}

func (e *evidence) tryNumber(value sheet.Value) bool {
	_, withPoint := sheet.ParseDecimal(value, sheet.DecimalPoint)
	_, withComma := sheet.ParseDecimal(value, sheet.DecimalComma)
	if withPoint != nil && withComma != nil {
		return false
	}
	e.decimals.Add(value)
	cell := strings.Map(ussd.PlainRune, value.Text)
	e.zeroLed = e.zeroLed || len(cell) > 1 && cell[0] == '0' && ussd.IsDigits(cell[1:2])
	e.notWhole = e.notWhole || !ussd.IsDigits(strings.TrimPrefix(cell, "+"))
	sign := sheet.CurrencySign(value)
	if sign != "" && !slices.ContainsFunc(e.signs, func(other string) bool { return strings.EqualFold(other, sign) }) {
		e.signs = append(e.signs, sign)
	}
	e.joinedSign = e.joinedSign || sign != "" && !strings.ContainsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return true
}

func (e *evidence) addDate(value sheet.Value) {
	// A bare number is a count of days, or 20300107, only where a date is expected.
	if e.chosen != table.Date && !dateWords.in(e.name) && (value.Numeric || ussd.IsDigits(value.Text)) {
		return
	}
	fits, known := e.days[value.Text]
	if !known {
		moment, err := sheet.ParseTime(value, "", time.UTC)
		var ambiguous *sheet.AmbiguousError
		if errors.As(err, &ambiguous) {
			moment, err = sheet.ParseTime(value, sheet.DateOrder(ambiguous.Choices[0]), time.UTC)
		}
		fits = err == nil
		if fits {
			e.times.Add(value)
			e.timed = e.timed || !moment.Time.Equal(moment.Time.Truncate(24*time.Hour))
		}
		if len(e.days) < maxRemembered {
			e.days[value.Text] = fits
		}
	}
	if fits {
		e.dates++
	}
}

func (e *evidence) addPhone(cell string) {
	if number, err := msisdn.Parse(cell, e.country); err == nil {
		e.phones++
		if msisdn.IsAssigned(number) {
			e.mobiles++
		}
	}
}
