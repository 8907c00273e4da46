package tables

import (
	"cmp"

	"github.com/starhash/starhash/internal/lib/sheet"
	"github.com/starhash/starhash/internal/table"
	"github.com/starhash/starhash/internal/table/upload"
	"github.com/starhash/starhash/web/ui"
)

var typeNames = map[table.Type]string{table.Text: "Text", table.Number: "Number", table.Date: "Date", table.Phone: "Phone number"}

func typeChoices() (choices []ui.Choice) {
	for _, t := range table.Types {
		choices = append(choices, ui.Choice{Value: string(t), Label: typeNames[t]})
	}
	return choices
}

const (
	keyHelp = "No two rows can have the same key. An upload or a menu that gives a key again updates that row."
	noKey   = "None: rows may repeat"
)

// answerLabels holds the words for the choices of an upload.Question.
var answerLabels = map[string]string{
	string(sheet.DecimalPoint): "A point, as in 1,234.50",
	string(sheet.DecimalComma): "A comma, as in 1.234,50",
	string(sheet.DayFirst):     "The day, as in 31/12/30",
	string(sheet.MonthFirst):   "The month, as in 12/31/30",
	string(sheet.YearFirst):    "The year, as in 30/12/31",
	string(upload.FillDown):    "Fill empty cells from above",
	string(upload.StayEmpty):   "Leave empty cells empty",
	upload.AllSheets:           "All sheets with these columns",
}

func answerChoices[T ~string](values ...T) []ui.Choice {
	choices := ui.Choices(values...)
	for i, choice := range choices {
		choices[i].Label = cmp.Or(answerLabels[choice.Value], choice.Value)
	}
	return choices
}

var encodings = []ui.Choice{
	{Label: "Tell from the file"},
	{Value: "windows-1252", Label: "Western European"},
	{Value: "windows-1250", Label: "Central European"},
	{Value: "windows-1251", Label: "Cyrillic"},
	{Value: "windows-1253", Label: "Greek"},
	{Value: "windows-1254", Label: "Turkish"},
	{Value: "windows-1255", Label: "Hebrew"},
	{Value: "windows-1256", Label: "Arabic"},
	{Value: "windows-1258", Label: "Vietnamese"},
	{Value: "windows-874", Label: "Thai"},
	{Value: "gb18030", Label: "Chinese"},
	{Value: "macintosh", Label: "Western European, from a Mac"},
	{Value: "utf-8", Label: "Unicode (UTF-8)"},
}

func columnNames(columns []table.Column) (names []string) {
	for _, column := range columns {
		names = append(names, column.Name)
	}
	return names
}

// counted gives "1 row" or "1,200 rows".
func counted[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return ui.Count(n) + " " + thing + "s"
}
