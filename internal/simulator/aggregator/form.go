package aggregator

import (
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	formType  = "application/x-www-form-urlencoded"
	hopHeader = "At-Ussd-Hop-Metadata"
)

func writeAfricasTalking(s Session, event Event) *request {
	form := url.Values{"sessionId": {"ATUid_" + s.ID}, "serviceCode": {s.Dial}, "phoneNumber": {"+" + s.MSISDN}, "networkCode": {"99999"}}
	joined := strings.Join(s.Answers, "*")
	if event == Dial || event == Answer {
		form.Set("text", joined)
		r := post(formType, form.Encode())
		if s.State != "" {
			r.header.Set(hopHeader, s.State)
		}
		return r
	}
	statuses := map[Event]string{Completed: "Success", HangUp: "Incomplete", SubscriberSlow: "Incomplete", ApplicationSlow: "Failed"}
	form.Set("status", statuses[event])
	form.Set("date", time.Now().UTC().Format(time.DateTime))
	form.Set("cost", "0")
	form.Set("hopsCount", strconv.Itoa(1+len(s.Answers)))
	form.Set("input", joined)
	return post(formType, form.Encode())
}

func readAfricasTalking(_ Session, r reply) (Screen, error) {
	state := r.header.Get(hopHeader)
	if len(state) > 99 || strings.Contains(state, "|") {
		return Screen{}, errors.New("the hop metadata is over 99 characters, or has a |")
	}
	word, text, _ := strings.Cut(string(r.body), " ")
	last, err := ends("the first word", word, "CON", "END")
	return Screen{Text: text, Last: last, State: state}, err
}

func writeFlares(s Session, event Event) *request {
	query := url.Values{"MSISDN": {s.MSISDN}, "SessionID": {s.ID}, "MSC": {"254730000000"}, "userid": {"simulator"}, "password": {"simulator"}}
	switch event {
	case Dial:
		query.Set("input", s.bareDial())
	case Answer:
		query.Set("input", s.input(event))
	case Completed:
		return nil
	default:
		query = url.Values{"msisdn": {s.MSISDN}, "SessionID": {s.ID}, "clean": {"clean-session"}, "error": {"522"}}
	}
	return &request{method: http.MethodGet, suffix: "?" + query.Encode()}
}

func readFlares(_ Session, r reply) (Screen, error) {
	if r.header.Get("Charge") != "N" || r.header.Get("Amount") != "0" {
		return Screen{}, errors.New("the headers are not charge: N and amount: 0")
	}
	last, err := ends("the header Freeflow", r.header.Get("Freeflow"), "FC", "FB")
	return Screen{Text: string(r.body), Last: last}, err
}

func writeYo(s Session, event Event) *request {
	code, typed, _ := strings.Cut(s.bareDial(), "*")
	if event == Answer {
		typed = s.input(event)
	} else if event != Dial {
		return nil
	}
	form := url.Values{
		"transactionId": {s.ID}, "transactionTime": {time.Now().UTC().Format("20060102T15:04:05")}, "msisdn": {s.MSISDN},
		"ussdServiceCode": {code}, "ussdRequestString": {typed}, "response": {strconv.FormatBool(event == Answer)},
	}
	return post(formType, form.Encode())
}

func readYo(_ Session, r reply) (Screen, error) {
	form, err := url.ParseQuery(string(r.body))
	if err != nil || !form.Has("responseString") {
		return Screen{}, errors.New("there is no responseString")
	}
	last, err := ends("action", form.Get("action"), "request", "end")
	return Screen{Text: form.Get("responseString"), Last: last}, err
}
