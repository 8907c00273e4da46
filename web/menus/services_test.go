package menus_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestAMarketerBuildsAMaternityRegistration(t *testing.T) {
	m := newMarketer(t)
	m.upload("clinics", [][]string{{"code", "name"}, {"0042", "Hillside"}, {"0043", "Harbour"}})
	m.newMenu("Mothers")
	m.click("Change the kind of step", "Question")
	m.fill("Text", "Your clinic's code?")
	m.follow("Then")
	m.page.Screenshot("builder-blank-with-tables")
	m.click("Look up")
	m.choose("Table", "clinics")
	look(m.page, "find")
	if got := m.page.Value("Value of code"); got != "{{ clinic_code }}" {
		t.Errorf("the code is matched with %q", got)
	}
	m.follow("When found")
	m.click("Question")
	m.fill("Text", "When is your baby due?")
	m.choose("Kind of answer", "A date")
	m.choose("Order", "Day, month, year")
	m.fill("Save the answer as", "due")
	m.choose("Earliest", "Today")
	m.choose("Latest", "Days after today")
	m.fill("Latest: days", "280")
	m.follow("Then")
	m.click("Record", "Make a table from the answers")
	look(m.page, "new-table")
	m.click("Make the table")
	m.page.WaitText("What is written")
	look(m.page, "record")
	m.follow("Then")
	m.fill("Text", "You are registered at")
	m.click("Insert a price or value")
	m.page.Screenshot("builder-insert")
	m.click("clinic.name")

	inDays := func(days int) string { return time.Now().AddDate(0, 0, days).Format("02/01/2006") }
	m.page.Click("Dial again")
	answer(m.page, "0042", "baby due")
	answer(m.page, inDays(100), "registered at Hillside")
	m.page.Within("#phone-notes").WaitText("mothers-records")
	m.page.Screenshot("builder-phone-records")
	m.saveTest("A mother registers")
	north := m.launch("mothers")

	m.site.Dial(north, "254700000003", "*777#").Type("42").Shows("could not find that").
		Type("1", "0042").Shows("baby due")
	m.site.Dial(north, "254700000002", "*777#").Type("00 43").Type(inDays(283)).Shows("baby due").
		Type(inDays(277)).Ends("You are registered at Harbour")
	m.page.Open("/tables/mothers-records")
	m.page.WaitText("0043")
	m.page.WaitText(time.Now().AddDate(0, 0, 277).Format(time.DateOnly))
	m.page.WaitNoText("0042")
}

// campuses has 9 provinces, 330 institutions and 807 campuses.
func campuses() [][]string {
	rows := [][]string{{"province", "institution", "campus"}}
	for campus := range 807 {
		institution := campus % 330
		name := fmt.Sprintf("%c College %d", 'A'+institution%26, institution)
		rows = append(rows, []string{fmt.Sprint("Province ", 1+institution%9), name, fmt.Sprint("Campus ", campus)})
	}
	return rows
}

func TestAMarketerBuildsAHealthCheck(t *testing.T) {
	m := newMarketer(t)
	m.upload("campuses", campuses())
	m.newMenu("Health")
	m.click("List from a table")
	m.tick("province", "institution", "campus")
	m.page.WaitText("Ask for the first letters where a screen has more than 30 entries")
	look(m.page, "cascade")
	m.click("Make 3 screens")
	m.page.WaitText("No problems")
	m.page.Within("#screen").WaitText("1. Province 1")
	m.click("Choose the campus")
	look(m.page, "table-list")
	m.click("After a choice: Thank you.")
	m.click("Question")
	m.fill("Text", "Your temperature?")
	m.choose("Kind of answer", "A number")
	m.follow("Then")
	m.click("Record", "Make a table from the answers")
	m.page.WaitText("The province")
	m.choose("Keep one row for", "Each time, such as orders")
	m.click("Make the table")
	m.follow("Then")
	m.fill("Text", "Thank you")

	m.page.Click("Dial again")
	answer(m.page, "2", "first letters")
	answer(m.page, "b", "1. B College 1")
	answer(m.page, "1", "Campus 331")
	m.saveTest("Three levels")
	north := m.launch("health")

	m.site.Dial(north, "254700000002", "*777#").Type("2", "b", "1").Shows("1. Campus 1\n2. Campus 331\n3. Campus 661").
		Type("2", "37").Ends("Thank you")
	m.site.Dial(north, "254700000003", "*777#").Type("2").Shows("98. See all").Type("98").Shows("1. A College")
	m.site.Dial(north, "254700000004", "*777#").Type("2", "college 10").Shows("K College 10")
	m.page.Open("/tables/health-records")
	m.page.WaitText("Province 2 B College 1 Campus 331 37")
}

func TestAMarketerBuildsPaidVoting(t *testing.T) {
	m := newMarketer(t)
	m.site.Apply("format: 1\nrules: [{name: vote, amount: '5.00', currency: KES, max_quantity: 10}]")
	m.upload("nominees", [][]string{
		{"code", "category", "name"}, {"A1", "Band", "Night Owls"}, {"A2", "Band", "Coast Brass"}, {"S1", "Song", "Night Owls"},
	})
	m.newMenu("Awards")
	m.click("List from a table")
	m.tick("category", "name")
	m.click("Make 2 screens", "After a choice: Choose the nominee")
	m.click("After a choice: Thank you.")
	m.click("Options")
	m.fill("Text", "Vote for")
	m.click("Insert a price or value", "nominee.name", "Add option")
	m.fill("Option 1", "Yes")
	m.follow("Step after option 1")
	m.click("Charge")
	m.choose("Charging rule", "vote")
	m.click("Show the price on the screen before")
	m.follow("When paid")
	m.click("Record", "Make a table from the answers")
	m.choose("Keep one row for", "Each nominee, with a count, such as votes")
	m.click("Make the table")
	m.page.WaitText("What is written")
	m.page.Screenshot("builder-counter")
	m.follow("Then")
	m.click("List from a table")
	m.choose("Table", "awards-records")
	m.page.Screenshot("builder-leaderboard-offer")
	m.click("Make a leaderboard")
	m.page.Screenshot("builder-leaderboard")
	north := m.launch("awards")

	m.site.Dial(north, "254700000002", "*777#").Type("1", "1").Shows("Vote for Night Owls\nPrice: KES 5.00").Type("1").Shows("1. Night Owls: 1")
	m.site.Dial(north, "254700000003", "*777#").Type("1", "2", "1").Shows("Coast Brass: 1")
	m.site.Dial(north, "254700000005", "*777#").Type("2", "1", "1").Shows("Leaders\n1. Night Owls: 1")
	m.site.Dial(north, "254700000004", "*777#").Type("1", "2", "1").Shows("1. Coast Brass: 2\n2. Night Owls: 1")
	if charges := m.site.Charges(); len(charges) != 4 {
		t.Errorf("four votes made %d charges", len(charges))
	}
}

func TestAMarketerBuildsAPromotion(t *testing.T) {
	m := newMarketer(t)
	rows := [][]string{{"code", "prize"}}
	for n := range 2000 {
		rows = append(rows, []string{fmt.Sprintf("CAP%04d", n), "a drink"})
	}
	m.upload("caps", rows)
	m.newMenu("Win")
	m.click("Change the kind of step", "Question")
	m.fill("Text", "The code under the cap?")
	m.follow("Then")
	m.click("Claim")
	m.choose("Table", "caps")
	m.page.Click("Do not match code")
	m.page.WaitText("The next free row is given")
	m.page.WaitNoText("could not find that")
	m.page.WaitFor(`document.querySelector("[data-field$='.tries']").value === ""`)
	m.page.Click("Undo")
	m.fill("Most for one subscriber", "1")
	look(m.page, "claim")
	m.follow("When it is theirs")
	m.fill("Text", "You have won")
	m.click("Insert a price or value", "cap.prize")

	m.page.Click("Dial again")
	answer(m.page, "cap 0007", "You have won a drink")
	m.saveTest("A code wins")
	m.page.Click("Try it another way")
	m.page.Check("Make tables fail")
	m.page.Click("Dial again")
	answer(m.page, "cap 0007", "Sorry")
	m.page.Click("Tests")
	m.page.Click("2 screens")
	m.page.WaitText("Claims from caps:")
	m.page.Click("How it runs")
	m.page.Click("caps: 1 row")
	m.page.WaitText("CAP0007")
	look(m.page, "test-rows")
	north := m.launch("win")

	m.site.Dial(north, "254700000002", "*777#").Type("cap0007").Ends("You have won a drink")
	m.site.Dial(north, "254700000003", "*777#").Type("CAP0007").Ends("already been taken")
	m.site.Dial(north, "254700000002", "*777#").Type("CAP0008").Ends("your limit")
	guesser := m.site.Dial(north, "254700000004", "*777#")
	for range 5 {
		guesser.Type("guess").Shows("could not find that").Type("1")
	}
	guesser.Type("CAP0009").Ends("Too many wrong tries")

	m.page.Click("Open the builder")
	m.page.WaitText("No problems")
	if file := m.site.Client("marketer").Get("/menus/win/export").Body; strings.Count(file, "CAP0") > 2 {
		t.Errorf("the test carries codes that it does not need:\n%s", file)
	}
}
