package main

import "github.com/starhash/starhash/internal/lib/sheet"

// exportFlags are shared by the commands that export records.
type exportFlags struct {
	From string `placeholder:"DATE" help:"First day (2026-12-01) or instant (2026-12-01T08:00), in the installation's zone."`
	To   string `placeholder:"DATE" help:"Last day, which is included, or the instant to stop before."`
	formatFlags

	MSISDN  string `name:"msisdn" placeholder:"NUMBER" help:"Only this subscriber."`
	Account string `placeholder:"NAME" help:"Only this account."`
	Code    string `placeholder:"CODE" help:"Only this service code."`
}

// formatFlags say how a spreadsheet is written.
type formatFlags struct {
	Format string `default:"csv" enum:"csv,xlsx" help:"One of ${enum}."`
	BOM    bool   `name:"bom" help:"Start a CSV with a byte-order mark, which Excel needs to show accents."`
}

func (f *formatFlags) options() sheet.Options {
	return sheet.Options{Format: sheet.Format(f.Format), BOM: f.BOM}
}
