// Package reconcile owns the comparison of an operator's billing file with the
// ledger: how the file's columns are read, and which line belongs to which charge.
package reconcile

import (
	"strings"

	"github.com/starhash/starhash/internal/lib/sheet"
)

// Limits of a comparison.
const (
	MaxFileSize = 64 << 20
	MaxLines    = 500_000
	MaxCharges  = 2_000_000
	// maxMinutes is a day.
	maxMinutes = 1440
)

// Mapping says how a billing file is read.
type Mapping struct {
	// Confirmed is set once a person has checked it.
	Confirmed bool `json:"confirmed"`

	Sheet      string `json:"sheet"`
	Encoding   string `json:"encoding"`
	HeaderLine int    `json:"header_line"`

	// The columns count from 0, and -1 is none. Date may hold the time of day too.
	Number         int `json:"number"`
	Amount         int `json:"amount"`
	Date           int `json:"date"`
	Time           int `json:"time"`
	CurrencyColumn int `json:"currency_column"`

	// DateOrder and DecimalMark are used where the file leaves them in doubt.
	DateOrder   sheet.DateOrder   `json:"date_order"`
	DecimalMark sheet.DecimalMark `json:"decimal_mark"`
	// MinorUnits reads 150 as 1.50.
	MinorUnits bool   `json:"minor_units"`
	Currency   string `json:"currency"`
	Zone       string `json:"zone"`
	// Minutes is how far the operator's time may be from ours.
	Minutes int `json:"minutes"`

	// Account, From and To pick our side. Empty, they are all accounts and the file's own days.
	Account string `json:"account"`
	From    string `json:"from"`
	To      string `json:"to"`
}

var (
	numberNames   = []string{"msisdn", "subscriber", "subscriber number", "a number", "calling number", "phone", "phone number", "mobile", "number", "numéro", "abonné"}
	amountNames   = []string{"amount", "charge", "charged", "charged amount", "fee", "price", "value", "montant", "valor"}
	dateNames     = []string{"date", "datetime", "timestamp", "transaction date", "charge time", "event time", "data", "fecha", "time"}
	timeNames     = []string{"time", "heure", "hora"}
	currencyNames = []string{"currency", "devise", "moeda"}
)

// Open reads the start of a file as the mapping says.
func (m Mapping) Open(file []byte) (*sheet.Reader, error) {
	options := sheet.ReadOptions{Sheet: m.Sheet, Encoding: m.Encoding, HeaderLine: m.HeaderLine}
	for _, names := range [][]string{numberNames, amountNames, dateNames} {
		options.Columns = append(options.Columns, names...)
	}
	return sheet.OpenBytes(file, options)
}

// Guess proposes a mapping from a file's header.
func Guess(layout sheet.Layout) Mapping {
	m := Mapping{
		Number: layout.Column(numberNames...), Amount: layout.Column(amountNames...), Date: layout.Column(dateNames...),
		Time: layout.Column(timeNames...), CurrencyColumn: layout.Column(currencyNames...), Minutes: 5,
	}
	if m.Time == m.Date {
		m.Time = -1
	}
	return m
}

// Signature is the same for files that have the same header, and empty without one.
func Signature(layout sheet.Layout) string { return strings.ToLower(strings.Join(layout.Header, "\t")) }
