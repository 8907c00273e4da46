// Package pricelist owns price lists as spreadsheets: reading one for a rule, comparing it with the rule's, and writing one.
package pricelist

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/currency"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/ussd"
)

// MaxFileSize is in bytes.
const MaxFileSize = 5 << 20

// Options correct what Read would guess. Columns count from 1, and 0 is a guess.
type Options struct {
	Sheet       string
	Code, Price int
	Mark        sheet.DecimalMark
}

// Rejected is a row that is left out.
type Rejected struct {
	Line         int
	Text, Reason string
	// Key is that of its item, if it names one.
	Key string
}

// File is a price list that has been read.
type File struct {
	sheet.Layout
	// Options holds the columns that were used.
	Options
	// Items holds the rows that are taken, by their keys, as in billing.Rule.
	Items    map[string]billing.Item
	Rejected []Rejected

	rule billing.Rule
	// firstRows holds where each key first stood.
	firstRows map[string]sheet.Row
}

// Read reads a price list in a rule's currency. What it must be told comes back as
// invalid.Fields, with a File that has the layout if the sheet could be opened.
func Read(content []byte, rule billing.Rule, options Options) (*File, error) {
	if len(content) > MaxFileSize {
		return nil, invalid.New("file", "a price list is at most %d MB; keep only the columns of codes and prices", MaxFileSize>>20)
	}
	reader, err := sheet.OpenBytes(content, sheet.ReadOptions{Columns: slices.Concat(codeNames, priceNames), Sheet: options.Sheet})
	if err != nil {
		return nil, err
	}
	var rows []sheet.Row
	for row, err := range reader.Rows() {
		if err != nil {
			return nil, err
		}
		if len(rows) == billing.MaxItems {
			return nil, invalid.New("file", "a price list has at most %d rows; split it between rules", billing.MaxItems)
		}
		rows = append(rows, row)
	}
	f := &File{Layout: reader.Layout, Options: options, Items: map[string]billing.Item{}, rule: rule, firstRows: map[string]sheet.Row{}}
	if len(rows) == 0 {
		return nil, invalid.New("file", "the file has no rows below its header")
	}
	if err := f.findColumns(); err != nil {
		return f, err
	}
	mark := cmp.Or(f.Mark, markOf(rows, f.Price-1))
	if mark == "" && f.Separator == ',' && rule.Price.Decimals == 3 {
		// This is how Write writes dinars. A sheet with decimal commas has another separator.
		mark = sheet.DecimalPoint
	}
	for i, row := range rows {
		key := table.Fold(row.Cell(f.Code - 1))
		_, listed := rule.Items[key]
		if i == len(rows)-1 && !listed && slices.Contains(totalWords, strings.TrimSuffix(key, ":")) {
			f.reject(row, "", "it is taken for a total")
		} else if err := f.add(row, key, mark); err != nil {
			f.reject(row, key, err.Error())
		}
	}
	for _, rejected := range f.Rejected {
		if _, taken := f.Items[rejected.Key]; taken {
			delete(f.Items, rejected.Key)
			f.reject(f.firstRows[rejected.Key], rejected.Key, fmt.Sprintf("line %d has this item too", rejected.Line))
		}
	}
	slices.SortStableFunc(f.Rejected, func(a, b Rejected) int { return a.Line - b.Line })
	return f, nil
}

var totalWords = []string{"total", "totals", "grandtotal", "sum"}

// markOf gives no mark for a column that leaves doubt, so that each amount in doubt is refused by itself.
func markOf(rows []sheet.Row, column int) sheet.DecimalMark {
	var amounts sheet.DecimalColumn
	for _, row := range rows {
		amounts.Add(row.Value(column))
	}
	mark, _ := amounts.Mark()
	return mark
}

func (f *File) reject(row sheet.Row, key, reason string) {
	f.Rejected = append(f.Rejected, Rejected{row.Line, fmt.Sprintf("%.200s", strings.Join(row.Cells, " | ")), reason, key})
}

// roundedCode is what a spreadsheet makes of a long code of digits.
var roundedCode = regexp.MustCompile(`^\d[.,]\d+E\+\d+$`)

func (f *File) add(row sheet.Row, key string, mark sheet.DecimalMark) error {
	code := row.Cell(f.Code - 1)
	if err := billing.CheckItemCode(code); err != nil {
		return err
	}
	if roundedCode.MatchString(code) {
		return fmt.Errorf("the code %s has lost digits in a spreadsheet; format that column as text", code)
	}
	minor, err := f.amount(row, mark)
	if err != nil {
		return err
	}
	earlier, repeated := f.Items[key]
	switch {
	case !repeated:
		f.Items[key] = billing.Item{Code: code, Minor: minor}
		f.firstRows[key] = row
	case earlier.Minor != minor:
		return fmt.Errorf("line %d has this item at another price", f.firstRows[key].Line)
	}
	return nil
}

func (f *File) amount(row sheet.Row, mark sheet.DecimalMark) (int64, error) {
	value := row.Value(f.Price - 1)
	if value.Text == "" {
		return 0, errors.New("it has no price")
	}
	if f.splitAtComma(row) {
		return 0, errors.New("it has more cells than the header, so a comma may have split its price; put the price in quotes")
	}
	for _, sign := range []string{row.Cell(f.Column("currency")), sheet.CurrencySign(value)} {
		if isOtherCurrency(sign, f.rule.Price.Currency) {
			return 0, fmt.Errorf("it is in %s, and the rule is in %s", sign, f.rule.Price.Currency)
		}
	}
	minor, err := sheet.ParseMinor(value, mark, f.rule.Price.Decimals)
	if _, doubt := errors.AsType[*sheet.AmbiguousError](err); doubt {
		return 0, fmt.Errorf("%.40q can be read in two ways; choose the decimal mark", value.Text)
	} else if err != nil {
		return 0, err
	}
	if minor < 0 {
		return 0, errors.New("a price cannot be below 0")
	}
	return minor, f.rule.CheckItemPrice(minor)
}

// splitAtComma finds a row such as D1,10,50 under a header of two names.
func (f *File) splitAtComma(row sheet.Row) bool {
	last := len(row.Cells) - 1
	unnamed := f.Header != nil && (last >= len(f.Header) || f.Header[last] == "")
	next := row.Cell(f.Price)
	return f.Separator == ',' && unnamed && next != "" && ussd.IsDigits(next[:1])
}

// isOtherCurrency reports whether a code or a sign such as € cannot stand for a currency. A word such as Ksh may.
func isOtherCurrency(sign, code string) bool {
	if _, known := billing.CurrencyDecimals(sign); known {
		return !strings.EqualFold(sign, code)
	}
	unit, err := currency.ParseISO(code)
	at := strings.IndexAny(sign, "$€£")
	return err == nil && at >= 0 && !strings.ContainsAny(fmt.Sprint(currency.NarrowSymbol(unit)), sign[at:])
}
