package reconcile

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/starhash/starhash/internal/billing"
	"github.com/starhash/starhash/internal/lib/calendar"
	"github.com/starhash/starhash/internal/lib/invalid"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/ussd/msisdn"
)

// Line is a row of a billing file.
type Line struct {
	// Row is its number in the file.
	Row    int
	MSISDN string
	sheet.Moment
	Amount billing.Money
	// Problem says why the row cannot be compared, and Text is then the row as it stands.
	Problem, Text string
	// footer marks a row with neither a subscriber nor a date, such as a total.
	footer bool
}

// File is a billing file that has been read.
type File struct {
	sheet.Layout
	Lines, Unread []Line
	// First and Last are the earliest and the latest moment that Lines speak of.
	First, Last time.Time
	Zone        *time.Location

	mapping  Mapping
	country  string
	decimals int
	order    sheet.DateOrder
	mark     sheet.DecimalMark
}

// Read reads a file. Country is for local numbers, and decimals are those of
// the mapping's currency. What it must be told comes back as invalid.Fields.
func Read(content []byte, m Mapping, country string, decimals int) (*File, error) {
	reader, err := m.Open(content)
	if err != nil {
		return nil, err
	}
	f := &File{Layout: reader.Layout, mapping: m, country: country, decimals: decimals}
	if err := f.check(); err != nil {
		return nil, err
	}
	if err := f.survey(reader); err != nil {
		return nil, err
	}
	if reader, err = m.Open(content); err != nil {
		return nil, err
	}
	for row, err := range reader.Rows() {
		if err != nil {
			return nil, err
		}
		f.add(row)
	}
	switch {
	case len(f.Lines) > 0:
		return f, nil
	case len(f.Unread) > 0:
		return nil, invalid.New("", "no row can be read with these columns. Row %d: %s", f.Unread[0].Row, f.Unread[0].Problem)
	}
	return nil, invalid.New("", "the file has no rows below its header")
}

func (f *File) check() (err error) {
	var faults invalid.Fields
	m := f.mapping
	for _, column := range []struct {
		field string
		at    int
	}{{"number", m.Number}, {"amount", m.Amount}, {"date", m.Date}} {
		if column.at < 0 || column.at >= f.Width {
			faults.Add(column.field, "choose the column that holds the %s", column.field)
		}
	}
	if m.Amount == m.Number && m.Number >= 0 {
		faults.Add("amount", "the amount and the number cannot be the same column")
	}
	if m.Currency == "" {
		faults.Add("currency", "give the file's currency, such as KES")
	}
	if f.Zone, err = time.LoadLocation(m.Zone); err != nil {
		faults.Add("zone", "%q is not a time zone such as Africa/Nairobi or UTC", m.Zone)
	}
	if m.Minutes < 1 || m.Minutes > maxMinutes {
		faults.Add("minutes", "give a number of minutes from 1 to %d", maxMinutes)
	}
	return faults.Err()
}

// survey finds the date order and the decimal mark from the whole file.
func (f *File) survey(reader *sheet.Reader) error {
	var amounts sheet.DecimalColumn
	var times sheet.TimeColumn
	count := 0
	for row, err := range reader.Rows() {
		if err != nil {
			return err
		}
		count++
		if count > MaxLines {
			return invalid.New("", "a billing file has at most %d rows: split it by week or by day", MaxLines)
		}
		amounts.Add(row.Value(f.mapping.Amount))
		times.Add(f.when(row))
	}
	var faults invalid.Fields
	var err error
	if f.order, err = times.Order(); err != nil {
		f.order = f.mapping.DateOrder
		if f.order == "" {
			faults.Add("date_order", "%v", err)
		}
	}
	if f.mark, err = amounts.Mark(); err != nil {
		f.mark = f.mapping.DecimalMark
		if f.mark == "" {
			faults.Add("decimal_mark", "%v", err)
		}
	}
	return faults.Err()
}

func (f *File) when(row sheet.Row) sheet.Value {
	value := row.Value(f.mapping.Date)
	if clock := row.Cell(f.mapping.Time); clock != "" && f.mapping.Time != f.mapping.Date {
		return sheet.Value{Text: value.Text + " " + clock}
	}
	return value
}

func (f *File) add(row sheet.Row) {
	line := Line{Row: row.Line}
	if err := f.parse(row, &line); err != nil {
		line.Problem = err.Error()
		line.Text = strings.Join(row.Cells, " | ")
		line.footer = !strings.ContainsAny(row.Cell(f.mapping.Number)+row.Cell(f.mapping.Date), "0123456789")
		if line.footer {
			line.Problem = "it has no number and no date, so it is taken for a total or a note"
		}
		f.Unread = append(f.Unread, line)
		return
	}
	f.Lines = append(f.Lines, line)
	if f.First.IsZero() || line.Time.Before(f.First) {
		f.First = line.Time
	}
	if line.end().After(f.Last) {
		f.Last = line.end()
	}
}

// end is the last moment that the line can mean.
func (l *Line) end() time.Time {
	if l.DateOnly {
		return calendar.StartOfNextDay(l.Time, l.Time.Location()).Add(-time.Nanosecond)
	}
	return l.Time
}

func (f *File) parse(row sheet.Row, line *Line) (err error) {
	m := f.mapping
	if line.MSISDN, err = msisdn.Parse(row.Cell(m.Number), f.country); err != nil {
		if f.country == "" && !errors.Is(err, msisdn.ErrEmpty) && strings.HasPrefix(row.Cell(m.Number), "0") {
			return errors.New("a local number needs the installation's country, which an admin sets under Settings")
		}
		return err
	}
	if line.Moment, err = sheet.ParseTime(f.when(row), f.order, f.Zone); err != nil {
		return err
	}
	for _, named := range []string{row.Cell(m.CurrencyColumn), sheet.CurrencySign(row.Value(m.Amount))} {
		if _, known := billing.CurrencyDecimals(named); known && !strings.EqualFold(named, m.Currency) {
			return fmt.Errorf("it is in %s, and this comparison is in %s", named, m.Currency)
		}
	}
	if m.MinorUnits {
		line.Amount = billing.Money{Decimals: f.decimals, Currency: m.Currency}
		line.Amount.Minor, err = sheet.ParseMinor(row.Value(m.Amount), f.mark, 0)
		return err
	}
	thousandths, err := sheet.ParseMinor(row.Value(m.Amount), f.mark, 3)
	line.Amount = billing.FromThousandths(thousandths, f.decimals, m.Currency)
	return err
}
