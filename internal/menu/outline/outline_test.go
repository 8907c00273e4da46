package outline

import (
	"slices"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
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
		phone := check.Phone{Program: program}
		if got := phone.Dial().Screen.Text + "|" + phone.Send("1").Screen.Text; got != "Hi\n1. Data\n2. Help|Data\n1. Daily\n2. 1.5 GB\n0. Back" {
			t.Errorf("%q gave %q", text, got)
		}
	}
}

func TestASurveyAsksItsQuestionsInTurn(t *testing.T) {
	const survey = "How is it?\n1. Good\n2. Poor\n  What's wrong?\n  - Price\n3. Not now\n  Bye\nYour age?\nBuy again?\nPick one.\n  a) Yes\n  b) No"
	for _, c := range []struct{ text, answers, want string }{
		{survey, "1 30 2", "How is it?|Your age?|Buy again?|Thank you."},
		{survey + "\nWhy?\nAsante", "2 1 30 1 x", "How is it?|What's wrong?|Your age?|Buy again?|Why?|Asante"},
		{survey + "\nWhy?", "1 30 1 x", "How is it?|Your age?|Buy again?|Why?|Thank you."},
		{survey, "3", "How is it?|Bye"},
		{"1. Name?\n2. Drink?\n  a) Tea\n  b) Milk\n3. Why?\nBye", "A 2 x", "Name?|Drink?|Why?|Bye"},
		{"Help\n1. How do I buy?\n  Dial *1#\n2. Where?\n  Here", "2", "Help|Here"},
	} {
		doc, err := Read(c.text, "Survey")
		if err != nil {
			t.Fatal(err)
		}
		doc.Name = "pasted"
		program, err := menu.Compile(doc)
		if err != nil {
			t.Fatalf("%q: %v", c.text, err)
		}
		phone := check.Phone{Program: program}
		firstLine := func(text string) string { return strings.Split(text, "\n")[0] }
		seen := []string{firstLine(phone.Dial().Screen.Text)}
		for answer := range strings.FieldsSeq(c.answers) {
			seen = append(seen, firstLine(phone.Send(answer).Screen.Text))
		}
		if got := strings.Join(seen, "|"); got != c.want {
			t.Errorf("%q with %s gave %q", c.text, c.answers, got)
		}
	}
}

func TestEachQuestionIsSavedUnderANameOfItsOwn(t *testing.T) {
	questions := []string{"Hello\nÇa va, l'ami?", "Language", "Not", "كم عمرك؟", "لماذا؟", "2 or 3 of the many bundles that we have on offer?"}
	doc, err := Read(strings.Join(questions, "\n- A\n")+"\n- A", "Survey")
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, step := range doc.Steps {
		if choice, ok := step.Body.(*menu.Choice); ok {
			names = append(names, choice.Save)
		}
	}
	if want := []string{"ca_va_lami", "language_2", "not_2", "answer", "answer_2", "or_of_the_many_bundles_that_we"}; !slices.Equal(names, want) {
		t.Errorf("the names are %q", names)
	}
}

func TestAQuestionForAPINIsSecret(t *testing.T) {
	doc, err := Read("Send?\n1. Yes\n2. No\nWhat is your PIN?\nWhat is your opinion?\nNambari yako ya siri?\nBye", "Wallet")
	if err != nil {
		t.Fatal(err)
	}
	var secrets []bool
	for _, step := range doc.Steps {
		if input, ok := step.Body.(*menu.Input); ok {
			secrets = append(secrets, input.Secret)
		}
	}
	if !slices.Equal(secrets, []bool{true, false, true}) {
		t.Errorf("the typed answers are secret: %v", secrets)
	}
}
