package aggregator_test

import "testing"

func TestTheSameAnswerWithinTheWindowBuysNothing(t *testing.T) {
	s := newShop(t, "name: net, dialect: arkesel, repeat_window: 5s")
	s.shows("net", arkesel(1, "*123#"), "Welcome")
	s.shows("net", arkesel(1, "2"), "Pay ")
	s.shows("net", arkesel(1, "2"), "Pay ")
	equal(t, s.calls.Load(), 0)
	s.shows("net", arkesel(1, "1"), "Bought")
}

func TestARepeatedPINAnswersOnlyAnotherSecretQuestion(t *testing.T) {
	s := newShop(t, "name: net, dialect: arkesel")
	s.Apply(`
format: 1
menus:
  - format: 1
    name: join
    start: pin
    steps:
      pin: {type: input, text: "PIN?", save: pin, secret: true, next: again}
      again: {type: input, text: "Again?", save: again, secret: true, next: name}
      name: {type: input, text: "Name?", save: name, next: bye}
      bye: {type: end, text: "Hello {{ name }}"}
codes: [{code: "*300#", routes: [{menu: join}]}]
`)
	s.shows("net", arkesel(1, "*300#"), "PIN?")
	s.shows("net", arkesel(1, "739154"), "Again?")
	s.shows("net", arkesel(1, "739154"), "Name?")
	s.shows("net", arkesel(1, "739154"), "Name?")
	s.shows("net", arkesel(1, "Amina"), "Hello Amina")
}
