package tables_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/auth"
)

func TestUndoSaysWhatItWouldDoAndAsks(t *testing.T) {
	s := newSite(t)
	load(s, "clinics", "code,town\n01,Voi\n02,Lamu")
	s.Apply(finder)
	s.Client(auth.Marketer).Post("/tables/_new", url.Values{"pasted": {"code\nA1"}, "name": {"prizes"}})
	page := s.Browser(auth.Marketer)
	page.Open("/tables/clinics/upload")
	page.Click("Undo")
	see(page, "undo-live", "Removed 2", "The table would be empty.", "Live menus that use this table: finder")
	page.Click("Cancel")
	page.Click("Rows")
	page.WaitText("02 Lamu")

	page.Click("Tables")
	see(page, "list", "clinics 2 2 finder", "Unfinished uploads", "prizes Pasted rows Not applied")
	page.Click("prizes")
	page.Click("Create table")
	page.WaitText("1 added")
	page.Click("Tables")
	page.WaitText("prizes 1 1")
	page.WaitNoText("Unfinished uploads")
}

func TestASubscriberWinsOnceAndIsShownAsErased(t *testing.T) {
	s := newSite(t)
	const claim = ",254711000001,2030-01-02T10:00:00Z\n"
	load(s, "caps", "code,batch,claimed_by,claimed_at\nA1,May"+claim+"B2,May"+claim)
	page := s.Browser(auth.Marketer)
	page.Open("/tables/caps/draws")
	page.Fill("Winners", "2")
	page.ExpectStatus(422)
	page.Click("Draw the winners")
	see(page, "draw-once", "At most one win for each", "only 1 can win")
	page.Select("At most one win for each", "Row")
	page.Click("Draw the winners")
	page.WaitText("A1 May 2547*****001")

	_, err := s.Admin.EraseSubscriber(t.Context(), auth.CommandLine, "254711000001")
	s.Must(err)
	page.Click("← Draws of caps")
	page.Click("Draw 1")
	see(page, "winners-erased", "Subscriber erased A1 May erased")
	page.Open("/tables/caps")
	page.WaitText("B2 May erased")
	page.Click("Edit")
	page.WaitText("Claimed by a subscriber who has been erased on 2 Jan 2030")
}

func TestAPhoneColumnSaysWhoWinsOnce(t *testing.T) {
	s := newSite(t)
	load(s, "entries", "code,phone\nA1,254711000001")
	main, _, _ := strings.Cut(s.Client(auth.Marketer).Get("/tables/entries/draws").Body, "<summary>Advanced")
	if !strings.Contains(main, `value="phone" selected>Subscriber in phone`) {
		t.Errorf("the main form is\n%s", main)
	}
}
