package upload_test

import (
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/starhash/starhash/internal/table/upload"
)

func fill(t *testing.T, book *excelize.File, name string, rows ...[]any) {
	t.Helper()
	_, err := book.NewSheet(name)
	must(t, err)
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		must(t, book.SetSheetRow(name, cell, &row))
	}
}

func saved(t *testing.T, book *excelize.File) string {
	t.Helper()
	file, err := book.WriteToBuffer()
	must(t, err)
	return file.String()
}

func TestAWorkbookIsReadAsItLooks(t *testing.T) {
	book := excelize.NewFile()
	fill(t, book, "Sheet1", []any{"Code", "Ticket", "Price", "Off", "Due", "Card"},
		[]any{42, 1234, 12.5, 0.15, 47485, "x"}, []any{1234567, 7, 0.125, 1, 47486, "y"}, []any{1, 1, 1, 1, 47486, 6001234567890120})
	for column, format := range map[string]string{"A": "00000", "B": `"T"000\-000`, "C": `"KES "#,##0.00`, "D": "0%", "E": "dd/mm/yy"} {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		must(t, err)
		must(t, book.SetCellStyle("Sheet1", column+"2", column+"4", style))
	}
	check(t, newTable, []example{{name: "formats", file: saved(t, book), want: "code* ticket price:number off due:date card\n" +
		"00042|T001-234|12.50|15%|2030-01-02|x\n1234567|T000-007|0.125|100%|2030-01-03|y\n" +
		"! line 4: card: a spreadsheet has rounded this to 6001234567890120 and lost digits: format the column as text and enter it again"}})
}

func TestMergedCells(t *testing.T) {
	book := excelize.NewFile()
	fill(t, book, "Sheet1", []any{"Campuses"}, []any{"Province", "Institution", "Campus"},
		[]any{"East", "Alpha", "Main"}, []any{nil, nil, "North"}, []any{nil, "Beta", "Main"}, []any{"West", nil, "Port"})
	for _, span := range [][2]string{{"A1", "C1"}, {"A3", "A5"}, {"B3", "B4"}} {
		must(t, book.MergeCell("Sheet1", span[0], span[1]))
	}
	check(t, newTable, []example{{name: "merged cells", file: saved(t, book),
		want: "province institution campus\nEast|Alpha|Main\nEast|Alpha|North\nEast|Beta|Main\nWest||Port"}})
}

func TestNoSheetIsSkippedInSilence(t *testing.T) {
	book := excelize.NewFile()
	fill(t, book, "East", []any{"Code", "Town"}, []any{"01", "Voi"})
	fill(t, book, "Staff", []any{"Name", "Age"}, []any{"Ann", 30})
	fill(t, book, "West", []any{"Clinics in the west"}, []any{"CODE", "town"}, []any{"02", "Busia"}, []any{nil, "Siaya"})
	fill(t, book, "Old", []any{"Code", "Town"}, []any{"03", "Embu"})
	must(t, book.SetSheetVisible("Old", false))
	file := saved(t, book)
	check(t, newTable, []example{
		{name: "no choice", file: file, note: "left out: Staff. Hidden sheets are left out: Old.",
			want: "code* town\n? sheet: The sheets East, West have the same columns. Which should be read? Choose East or West or *"},
		{name: "all", file: file, options: upload.Options{Sheet: upload.AllSheets}, note: "left out: Staff.",
			want: "code* town\n01|Voi\n02|Busia\n! line 4 of West: code is empty, and every row needs one"},
		{name: "one", file: file, options: upload.Options{Sheet: "staff"}, note: "left out: East, West.", want: "name* age:number\nAnn|30"},
	})
}
