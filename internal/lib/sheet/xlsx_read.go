package sheet

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/starhash/starhash/internal/ussd"
)

// sheetSource reads a sheet. A full sheet continues on the next, as exports
// do; any other sheet may be another list, and is left alone.
type sheetSource struct {
	*part
	book  *book
	sheet int
	line  int
	full  bool

	asShown bool
	merges  map[int][]merge
	// spanning holds the merged cells that have begun.
	spanning []merge
}

func (s *sheetSource) begin(sheet int) (err error) {
	s.sheet = sheet
	s.line = 0
	s.full = false
	next, err := s.book.open(s.book.paths[sheet])
	if err == nil {
		s.part = next
	}
	return err
}

func (s *sheetSource) next() (Row, error) {
	row := Row{Sheet: s.book.names[s.sheet]}
	column, size := -1, 0
	for {
		token, err := s.token()
		if errors.Is(err, io.EOF) && row.Line != 0 {
			return Row{}, damaged("it ends within a row")
		}
		if errors.Is(err, io.EOF) && s.full && s.sheet+1 < len(s.book.paths) {
			err = s.begin(s.sheet + 1)
			row.Sheet = s.book.names[s.sheet]
		}
		if err != nil {
			return Row{}, err
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "row" {
			s.full = s.line == excelRows && len(row.Cells) > 0 && !s.asShown
			s.fillMerged(&row)
			return row, nil
		}
		tag, _ := token.(xml.StartElement)
		switch tag.Name.Local {
		case "row":
			s.line++
			if line, err := strconv.Atoi(attribute(tag, "r")); err == nil {
				s.line = line
			}
			row.Line = s.line
		case "c":
			column = columnOf(attribute(tag, "r"), column+1)
			value, err := s.value(tag)
			if err != nil {
				return Row{}, err
			}
			if value.Text == "" {
				continue
			}
			size += len(value.Text)
			if err := checkLimits(row.Line, column+1, len(value.Text), size); err != nil {
				return Row{}, err
			}
			row.set(column, value)
		}
	}
}

// columnOf reads the column of a reference such as AB12, which a cell may leave out.
func columnOf(reference string, otherwise int) int {
	n := 0
	for _, r := range reference {
		if r < 'A' || r > 'Z' || n > excelColumns {
			break
		}
		n = 26*n + int(r-'A') + 1
	}
	if n == 0 {
		return otherwise
	}
	return n - 1
}

func (s *sheetSource) value(cell xml.StartElement) (Value, error) {
	text, formula, err := s.text()
	switch kind := attribute(cell, "t"); {
	case err != nil:
	case text == "" && formula && kind != "str":
		// Never calculated, which is not the same as empty.
		text = "#N/A"
	case text == "":
	case kind == "s":
		text, err = s.book.sharedText(text)
	case kind == "b" && text == "0":
		text = "FALSE"
	case kind == "b" && text == "1":
		text = "TRUE"
	case kind == "" || kind == "n":
		var format numberFormat
		if i, _ := strconv.Atoi(attribute(cell, "s")); i >= 0 && i < len(s.book.styles) {
			format = s.book.styles[i]
		}
		value := format.value(text, s.book.from1904)
		if s.asShown {
			value = format.show(value)
		}
		return value, nil
	}
	return Value{Text: text}, err
}

// numberFormat is what a cell's format says about the meaning of its number.
type numberFormat struct {
	date, clock, scientific bool
	offset                  string
	appearance
}

var (
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	formatOffset  = regexp.MustCompile(`UTC([+-]\d\d:\d\d)`)
	escapes       = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)
)

func parseFormat(code string) numberFormat {
	bare := formatLiteral.ReplaceAllString(strings.ToLower(code), "")
	format := numberFormat{
		date:       strings.ContainsAny(bare, "ymdhs"),
		clock:      strings.ContainsAny(bare, "hs"),
		scientific: strings.Contains(bare, "e+"),
		appearance: parseAppearance(code),
	}
	if match := formatOffset.FindStringSubmatch(strings.NewReplacer(`\`, "", `"`, "").Replace(code)); match != nil {
		format.offset = strings.Replace(match[1], "+00:00", "Z", 1)
	}
	return format
}

func builtInFormat(id string) numberFormat {
	n, _ := strconv.Atoi(id)
	clock := n >= 18 && n <= 22 || n >= 45 && n <= 47
	return numberFormat{
		date:       clock || n >= 14 && n <= 17 || n >= 27 && n <= 36 || n >= 50 && n <= 58,
		clock:      clock,
		scientific: n == 11 || n == 48,
		appearance: builtInAppearance(n),
	}
}

func (f numberFormat) value(stored string, from1904 bool) Value {
	const (
		lastSerial  = 2958465 // 9999-12-31
		days1904    = 1462
		shownDigits = 6 // the most that Excel writes to CSV in scientific notation
	)
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return Value{Text: stored}
	}
	if f.date && number >= 0 && number <= lastSerial {
		switch {
		case number < 1 && f.clock:
			return Value{Text: fromSerial(number).Format(time.TimeOnly)}
		case from1904:
			number += days1904
		case number < firstTrueSerial-1:
			number++
		}
		if !f.clock && number == math.Trunc(number) {
			return Value{Text: fromSerial(number).Format(time.DateOnly)}
		}
		return Value{Text: fromSerial(number).Format("2006-01-02T15:04:05") + f.offset}
	}
	// A number that lost digits stays scientific, so that nobody takes its zeros for real.
	short := strconv.FormatFloat(math.Abs(number), 'E', -1, 64)
	digits := strings.IndexByte(short, 'E') - 1
	if f.scientific && number >= 1e8 && digits <= shownDigits {
		return Value{short, true}
	}
	if ussd.IsDigits(strings.TrimPrefix(stored, "-")) {
		return Value{stored, true}
	}
	if plain := strconv.FormatFloat(number, 'f', -1, 64); math.Abs(number) >= 1e15 {
		if digits < len(plain) {
			return Value{stored, true}
		}
		return Value{plain, true}
	}
	// Digits beyond Excel's precision are rounding errors, as in 0.30000000000000004.
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'E', excelDigits-1, 64), 64)
	return Value{strconv.FormatFloat(number, 'f', -1, 64), true}
}

// fromSerial returns the wall clock of a day count, as if in UTC.
func fromSerial(serial float64) time.Time {
	return time.Unix(int64(math.Round((serial-unixSerial)*daySeconds)), 0).UTC()
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
