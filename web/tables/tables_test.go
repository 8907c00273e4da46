package tables_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
	"github.com/starhash/starhash/internal/dev/testenv/browser"
	"github.com/starhash/starhash/internal/dev/testenv/pushing"
	"github.com/starhash/starhash/internal/dev/testenv/site"
)

var untidyClinics = strings.Join([]string{
	"Clinics in December;;;;;", "", "Clinic Code;Clinic Name;Province;Nurse's mobile;Opened;Fee",
	"00123;M\xe9decins Centre;Coast;0711 000 001;03/04/2021;KES 1.200,50",
	"00456;<b>Hope</b> {{ 1 }};Nyanza;711000002;01/02/2019;KES 50",
	"00789;=Lake View;Nyanza;;05/05/2020;KES 0",
	"1,23E+11;Rounded;Coast;0711000004;01/01/2020;KES 5",
	"00123;Again;Coast;0711000005;01/01/2020;KES 5",
}, "\r\n")

func newSite(t *testing.T) *site.Site {
	s := site.New(t)
	s.Apply("{format: 1, country: KE}")
	return s
}

func fileOf(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// see waits for texts, and checks the page.
func see(page *browser.Page, screenshot string, texts ...string) {
	for _, text := range texts {
		page.WaitText(text)
	}
	page.Screenshot("tables-" + screenshot)
	page.CheckAccessibility()
}

func TestASpreadsheetBecomesATableAndIsUploadedAgain(t *testing.T) {
	page := newSite(t).Browser(auth.Marketer)
	page.Click("Tables")
	see(page, "none", "No tables yet")
	page.Click("Upload a spreadsheet")
	page.Upload("Spreadsheet", fileOf(t, "Our Clinics.csv", untidyClinics))
	see(page, "new")
	page.Click("Preview")
	see(page, "question", `In opened, "03/04/2021" can be read in more than one way`)
	page.Check("The day, as in 31/12/30")
	page.Click("Preview again")
	see(page, "preview", "Rows 3", "Rejected 2", "00123 Médecins Centre Coast 2547*****001 2021-04-03 1200.50", "The key is clinic_code",
		"7 clinic_code: a spreadsheet has rounded", "8 it has the same clinic_code as line 4")
	page.WaitNoText("00123 Again")

	page.Click("Correct the columns")
	page.Fill("Name for Clinic Name", "province")
	page.ExpectStatus(422)
	page.Click("Create table")
	see(page, "corrections", "nother column becomes province too")
	page.Fill("Name for Clinic Name", "Name")
	page.Select("Type of Opened", "Leave this column out")
	page.Click("Create table")
	page.WaitText("The preview now has your choices")
	page.Click("Create table")
	see(page, "rows", "Our Clinics.csv: 3 added, 2 rejected.", "00456 <b>Hope</b> {{ 1 }} Nyanza 2547*****002 50")

	_, exported := page.Download("Export CSV")
	page.Click("Upload")
	page.Upload("Spreadsheet", fileOf(t, "export.csv", string(exported)))
	page.Click("Preview")
	page.WaitText("Unchanged 3")
	page.Click("Discard")
	page.WaitText("Nothing has changed.")

	page.Click("Upload")
	page.Fill("Or paste rows", "FEE\tFacility\tname\n60\t00456\tHope\n5\t00999\tNew Dawn")
	page.Click("Preview")
	page.Check("facility")
	page.Click("Preview again")
	page.WaitText("Rows of the table that the file lacks: 2")
	page.Check("Remove them")
	page.Click("Apply changes")
	see(page, "changes", "Added 1", "Changed 1", "Removed 2", "50 → 60")
	page.Click("Apply changes")
	page.WaitText("00456 Hope Nyanza 2547*****002 60")
	page.WaitNoText("Lake View")
	page.Click("Undo")
	see(page, "undo", "Removed 1", "Restored 2", "Changed 1", "The table has 2 rows, and would have 3.")
	page.Click("Yes, undo")
	page.WaitText("00789 =Lake View")
	page.WaitNoText("New Dawn")
	page.Click("Upload")
	see(page, "uploads", "Pasted rows Undone")
}

func TestAnEmptyTableIsFilledAndReshapedByHand(t *testing.T) {
	page := newSite(t).Browser(auth.Marketer)
	page.Open("/tables/_empty")
	page.Fill("Name", "Club members")
	page.Fill("Columns", "Phone, name, due date, points")
	page.Check("Update its row, as for members or vote totals")
	see(page, "empty-form")
	page.Click("Create table")
	see(page, "empty", "club_members", "phone: Phone number", "due_date: Date", "points: Number")

	page.Click("Add a row")
	page.Fill("phone", "0711 000 001")
	page.Fill("name", "Amina")
	page.Fill("due_date", "soon")
	page.Fill("points", "1,200.50")
	page.ExpectStatus(422)
	page.Press("Enter")
	see(page, "row-refused", `"soon" is not a date`)
	page.WaitFor(`getComputedStyle(document.querySelector(".fault"), "::first-letter").textTransform == "none"`)
	page.Fill("due_date", "3 March 2030")
	page.Press("Enter")
	page.WaitText("2547*****001 Amina 2030-03-03 1200.50")
	page.Click("Edit")
	page.Fill("name", "Amina W.")
	see(page, "row")
	page.Click("Save the row")
	page.WaitText("2547*****001 Amina W.")

	page.Click("Columns and settings")
	page.Fill("Column’s name", "Home town")
	page.Click("Add the column")
	page.WaitText("Added the column home_town.")
	page.Fill("Retention in days", "90")
	page.Click("Save the retention")
	see(page, "retention", "Keep for only 90 days?")
	page.Click("Yes, delete what is older")
	see(page, "settings", "Saved the retention.")
	if days := page.Value("Retention in days"); days != "90" {
		t.Errorf("the retention is %q", days)
	}
	page.Click(`[aria-label="Change name"]`)
	page.Select("Holds", "Number")
	page.ExpectStatus(422)
	page.Click("Save the column")
	see(page, "column", "is not a number")
	page.Click("Delete this column")
	page.Click("Yes, delete")
	page.WaitText("Deleted the column name.")

	page.Click("Rows")
	page.Click("Edit")
	page.Click("Delete this row")
	page.Click("Yes, delete")
	page.WaitText("No rows yet")
	page.Click("Columns and settings")
	page.Click("Delete this table")
	page.Click("Yes, delete")
	page.WaitText("No tables yet")
}

func TestCodesAreGeneratedWithProgress(t *testing.T) {
	s := newSite(t)
	page := s.Browser(auth.Marketer)
	page.Open("/tables/_codes")
	page.Fill("Name", "caps")
	page.Fill("How many codes", "20,001")
	see(page, "codes")
	page.Click("Generate")
	see(page, "progress", "Writing the rows")
	pushing.Work(s.Rig)
	page.WaitText("20,001 generated codes: 20,001 added.")

	page.Click("Upload")
	page.Click("Generate codes")
	page.Fill("How many codes", "5")
	page.Click("Advanced")
	page.Fill("Length", "4")
	page.ExpectStatus(422)
	page.Click("Generate")
	page.WaitText("could be guessed")
	page.Fill("Length", "")
	page.Click("Generate")
	page.WaitText("20,006 rows")
}

func TestRowsAreSearchedSortedAndDrawnFrom(t *testing.T) {
	s := newSite(t)
	file := "code,prize,points,claimed_by,claimed_at\n"
	for i := range 120 {
		claim := ","
		if i%10 == 0 {
			claim = fmt.Sprintf("254711000%03d,2030-01-02T10:00:00Z", i)
		}
		file += fmt.Sprintf("C%03d,%s,%d,%s\n", i, []string{"Cap", "Shirt", "Radio"}[i%3], i, claim)
	}
	load(s, "caps", file)
	page := s.Browser(auth.Marketer)
	page.Open("/tables/caps")
	page.WaitText("120 rows")
	page.Click("points")
	page.WaitFor(`document.querySelector("[aria-sort=ascending]")`)
	page.Click("points")
	page.WaitText("C119 Radio 119")
	page.Click("Next")
	page.WaitText("C069 Cap 69")
	page.WaitNoText("C119")

	page.Fill("Search the rows", "shirt")
	page.Press("Enter")
	page.WaitText("40 of 120 rows")
	page.Click("Show all")
	page.WaitNoText("40 of")
	page.Click("Filter")
	page.Select("Free or claimed", "Claimed")
	page.Select("Where", "prize")
	page.Fill("Is", "cap")
	page.Click("Show the rows")
	see(page, "filtered", "4 of 120 rows", "C030 Cap 30 2547*****030")
	if _, exported := page.Download("Export CSV"); strings.Count(string(exported), "\n") != 5 {
		t.Errorf("the filter's export is\n%s", exported)
	}

	page.Click("Draw winners from these")
	page.Fill("Winners", "4")
	see(page, "draw", "4 of 120 rows take part.")
	page.Click("Draw the winners")
	see(page, "winners", "Claimed, prize is cap", "C000 Cap", "C030 Cap", "C060 Cap", "C090 Cap 90 2547*****090")
	winners := page.URL()
	page.Open("/tables/caps/draws")
	page.WaitText("12 of 120 rows take part.")
	page.Fill("Name of the draw", "Draw 1")
	page.ExpectStatus(422)
	page.Click("Draw the winners")
	see(page, "draws", "has been drawn already", "Earlier draws")

	operator := s.Client(auth.Operator)
	holds(t, operator.Get(winners[strings.Index(winners, "/tables/"):]), "254711000090")
	if body := operator.Get("/tables/caps").Body; strings.Contains(body, "Add a row") || !strings.Contains(body, "254711000010") {
		t.Errorf("an operator sees\n%s", body)
	}
}

func TestFiftyColumnsFitTheWindow(t *testing.T) {
	var headings, cells []string
	for i := range 50 {
		headings = append(headings, fmt.Sprintf("Answer to question %d", i+1))
		cells = append(cells, strings.Repeat("word ", 1+i%3*10))
	}
	const fits = "document.documentElement.scrollWidth <= innerWidth"
	page := newSite(t).Browser(auth.Marketer)
	page.Open("/tables/_new")
	page.Upload("Spreadsheet", fileOf(t, "wide.csv", strings.Join(headings, ",")+"\n"+strings.Join(cells, ",")))
	page.Click("Preview")
	page.Click("Correct the columns")
	page.WaitFor(fits)
	page.Screenshot("tables-wide-preview")
	page.Click("Create table")
	see(page, "wide", "1 added")
	page.WaitFor(fits)
}
