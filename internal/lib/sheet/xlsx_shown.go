package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/ussd"
)

var (
	// paddedFormat is one such as 00000, 000-000 or "A"0000.
	paddedFormat  = regexp.MustCompile(`^("[^"0]*"|\\[^0]|[-+ ()/])*0("[^"0]*"|\\[^0]|[-+ ()/0])*0$`)
	formatDecimal = regexp.MustCompile(`\.(0+)`)
	mergedCells   = regexp.MustCompile(`^<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)["']`)
)

// appearance is what a format adds to a number that a reader would miss.
type appearance struct {
	// pattern has a 0 for each digit that is always shown.
	pattern  string
	decimals int
	percent  bool
}

func parseAppearance(code string) appearance {
	code, _, _ = strings.Cut(code, ";")
	if paddedFormat.MatchString(code) {
		return appearance{pattern: strings.NewReplacer(`"`, "", `\`, "").Replace(code)}
	}
	bare := formatLiteral.ReplaceAllString(code, "")
	a := appearance{percent: strings.Contains(bare, "%")}
	if match := formatDecimal.FindStringSubmatch(bare); match != nil {
		a.decimals = len(match[1])
	}
	return a
}

func builtInAppearance(id int) appearance {
	switch id {
	case 2, 4, 7, 8, 39, 40, 43, 44:
		return appearance{decimals: 2}
	case 9:
		return appearance{percent: true}
	case 10:
		return appearance{percent: true, decimals: 2}
	}
	return appearance{}
}

// show adds zeros and signs to a number. It never rounds.
func (a appearance) show(v Value) Value {
	if a == (appearance{}) || !v.Numeric || !isDecimal(v.Text) {
		return v
	}
	if a.pattern != "" && ussd.IsDigits(v.Text) {
		return Value{Text: fillPattern(a.pattern, v.Text)}
	}
	_, fraction, _ := strings.Cut(v.Text, ".")
	number, _ := new(big.Rat).SetString(v.Text)
	if a.percent {
		return Value{Text: number.Mul(number, big.NewRat(100, 1)).FloatString(max(len(fraction)-2, a.decimals)) + "%"}
	}
	return Value{number.FloatString(max(len(fraction), a.decimals)), true}
}

// fillPattern puts digits in place of zeros, from the right. The first zero takes all that are left.
func fillPattern(pattern, digits string) string {
	shown := []byte(pattern)
	first := strings.IndexByte(pattern, '0')
	for i := len(shown) - 1; i > first && digits != ""; i-- {
		if shown[i] == '0' {
			shown[i] = digits[len(digits)-1]
			digits = digits[:len(digits)-1]
		}
	}
	if digits == "" {
		return string(shown)
	}
	return string(shown[:first]) + digits + string(shown[first+1:])
}

// merge is a cell that spans rows.
type merge struct {
	column, lastLine int
	value            Value
}

// merges returns a sheet's merged cells by their first line. They are listed after the rows, so it skims the whole sheet.
func (b *book) merges(sheet int) (map[int][]merge, error) {
	file := b.archive[strings.ToLower(b.paths[sheet])]
	content, err := file.Open()
	if err != nil {
		return nil, damaged(err.Error())
	}
	defer content.Close()
	found := map[int][]merge{}
	in := bufio.NewReaderSize(content, bufferSize)
	for count := 0; count < excelRows; {
		tag, err := in.ReadSlice('>')
		if errors.Is(err, io.EOF) {
			return found, nil
		} else if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, damaged(err.Error())
		}
		if !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		if match := mergedCells.FindSubmatch(bytes.TrimSpace(tag)); match != nil {
			first, _ := strconv.Atoi(string(match[2]))
			last, _ := strconv.Atoi(string(match[3]))
			found[first] = append(found[first], merge{column: columnOf(string(match[1]), 0), lastLine: last})
			count++
		}
	}
	return nil, tooLarge("has too many merged cells")
}

// fillMerged gives a merged cell's value to each row that it spans, unless the row is otherwise empty.
func (s *sheetSource) fillMerged(row *Row) {
	spanning := s.spanning[:0]
	for _, m := range s.spanning {
		if m.lastLine < row.Line {
			continue
		}
		spanning = append(spanning, m)
		if len(row.Cells) > 0 && row.Cell(m.column) == "" {
			row.set(m.column, m.value)
		}
	}
	for _, m := range s.merges[row.Line] {
		m.value = row.Value(m.column)
		if m.value.Text != "" && len(spanning) < MaxColumns {
			spanning = append(spanning, m)
		}
	}
	s.spanning = spanning
}
