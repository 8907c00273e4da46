package outline

import (
	"testing"

	"github.com/starhash/starhash/internal/checker"
	"github.com/starhash/starhash/internal/menu"
)

func TestOutlinesAsDocumentsGiveThem(t *testing.T) {
	for _, text := range []string{
		"Hi\n  Data\n    Daily\n    1.5 GB\n  Help",
		"\uFEFFHi\r\n1. Data\r\n\t1) Daily\r\n\t2) 1.5 GB\r\n\r\n2. Help\r\n\tCall us",
		"Hi\r•\tData\r\u00A0\u00A0o\tDaily\r\u00A0\u00A0o\t1.5 GB\r•\tHelp",
		"Hi\n1. Data\n1.1 Daily\n1.2 1.5 GB\n2.Help",
		"- Data\n  - Daily\n  - 1.5 GB\n- Help",
	} {
		doc, err := Read(text, "Hi")
		if err != nil {
			t.Fatal(err)
		}
		doc.Name = "pasted"
		program, err := menu.Compile(doc)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		phone := checker.Phone{Program: program}
		if got := phone.Dial().Screen.Text + "|" + phone.Send("1").Screen.Text; got != "Hi\n1. Data\n2. Help|Data\n1. Daily\n2. 1.5 GB\n0. Back" {
			t.Errorf("%q gave %q", text, got)
		}
	}
}
