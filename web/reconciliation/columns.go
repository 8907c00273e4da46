package reconciliation

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/starhash/starhash/internal/admin"
	"github.com/starhash/starhash/internal/billing/reconcile"
	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/web/page"
	"github.com/starhash/starhash/web/ui"
)

// fields ties the form's names to a mapping.
func fields(m *reconcile.Mapping) (texts map[string]*string, numbers map[string]*int) {
	return map[string]*string{
			"sheet": &m.Sheet, "encoding": &m.Encoding, "currency": &m.Currency, "zone": &m.Zone, "account": &m.Account,
			"from": &m.From, "to": &m.To, "date_order": (*string)(&m.DateOrder), "decimal_mark": (*string)(&m.DecimalMark),
		}, map[string]*int{
			"number": &m.Number, "amount": &m.Amount, "date": &m.Date, "time": &m.Time, "currency_column": &m.CurrencyColumn,
			"minutes": &m.Minutes, "header_line": &m.HeaderLine,
		}
}

func valuesOf(m reconcile.Mapping) url.Values {
	values := url.Values{"minor_units": {strconv.FormatBool(m.MinorUnits)}}
	texts, numbers := fields(&m)
	for name, text := range texts {
		values.Set(name, *text)
	}
	for name, number := range numbers {
		values.Set(name, strconv.Itoa(*number))
	}
	if m.HeaderLine == 0 {
		values.Del("header_line")
	}
	return values
}

func mappingOf(r *page.Request) reconcile.Mapping {
	m := reconcile.Mapping{MinorUnits: r.Field("minor_units") == "true", Number: -1, Amount: -1, Date: -1, Time: -1, CurrencyColumn: -1}
	texts, numbers := fields(&m)
	for name, text := range texts {
		*text = r.Field(name)
	}
	for name, number := range numbers {
		if n, err := strconv.Atoi(r.Field(name)); err == nil {
			*number = max(n, -1)
		}
	}
	return m
}

func editColumns(r *page.Request, statement admin.Statement) error {
	return showColumns(r, statement, ui.Form{Values: valuesOf(statement.Mapping)})
}

func saveColumns(r *page.Request, statement admin.Statement) (err error) {
	statement.Mapping = mappingOf(r)
	if r.Field("preview") != "" {
		_, err = statement.Mapping.Open(statement.Content)
	} else if err = r.Admin.Ledger.MapStatement(r.Context(), r.Actor, statement.ID, statement.Mapping); err == nil {
		return r.Redirect(pathOf(statement.ID), "")
	}
	form, refused := r.Refused(err)
	if err != nil && !refused {
		return err
	}
	return showColumns(r, statement, form)
}

func showColumns(r *page.Request, statement admin.Statement, form ui.Form) error {
	reader, err := statement.Mapping.Open(statement.Content)
	if err != nil {
		// The form says what is wrong with the options; the file opened without them when it was uploaded.
		if reader, err = (reconcile.Mapping{}).Open(statement.Content); err != nil {
			return err
		}
	}
	accounts, err := r.AccountChoices()
	if err != nil {
		return err
	}
	accounts = append([]ui.Choice{{Label: "Every account"}}, accounts...)
	return r.Show(statement.Name, columnsView(statement, reader.Layout, accounts, form))
}

func columnNames(layout sheet.Layout) []string {
	names := make([]string, layout.Width)
	for i := range names {
		names[i] = sheet.ColumnLetters(i)
		if i < len(layout.Header) {
			names[i] = strings.TrimSuffix(names[i]+": "+layout.Header[i], ": ")
		}
	}
	return names
}

func columnChoices(layout sheet.Layout, none string) []ui.Choice {
	choices := []ui.Choice{{Value: "-1", Label: none}}
	for i, name := range columnNames(layout) {
		choices = append(choices, ui.Choice{Value: strconv.Itoa(i), Label: name})
	}
	return choices
}
