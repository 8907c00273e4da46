package aggregator

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

// accountID is what an aggregator calls its customer, and expects to have echoed.
const accountID = "simulator"

type object map[string]any

func postJSON(body object) *request {
	// Text, numbers and booleans can always be written.
	text, _ := json.Marshal(body)
	return post("application/json", string(text))
}

// fields reads a JSON reply, and keeps the first thing that is wrong with it.
type fields struct {
	object
	err error
}

func fieldsOf(r reply) *fields {
	f := new(fields)
	if json.Unmarshal(r.body, &f.object) != nil {
		f.err = errors.New("it is not a JSON object")
	}
	return f
}

func (f *fields) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// field requires a field of one type.
func field[T any](f *fields, name string) T {
	value, ok := f.object[name].(T)
	if !ok {
		f.fail(fmt.Errorf("%s is missing, or is not a %T", name, value))
	}
	return value
}

func (f *fields) require(name string, want any) {
	if f.object[name] != want {
		f.fail(fmt.Errorf("%s is not %v", name, want))
	}
}

func writeHubtel(s Session, event Event) *request {
	types := map[Event]string{Dial: "Initiation", Answer: "Response", HangUp: "Release", SubscriberSlow: "Timeout", ApplicationSlow: "Timeout"}
	if event == Completed {
		return nil
	}
	sequence := 1 + len(s.Answers)
	if event != Dial && event != Answer {
		sequence++
	}
	code, _, _ := strings.Cut(s.bareDial(), "*")
	return postJSON(object{
		"Type": types[event], "SessionId": s.ID, "Mobile": s.MSISDN, "ServiceCode": code, "Message": s.input(event),
		"Operator": "mtn", "Sequence": sequence, "ClientState": s.State, "Platform": "USSD",
	})
}

func readHubtel(s Session, r reply) (Screen, error) {
	f := fieldsOf(r)
	last, err := ends("Type", strings.ToLower(field[string](f, "Type")), "response", "release")
	f.fail(err)
	f.require("SessionId", s.ID)
	f.require("DataType", map[bool]string{false: "input", true: "display"}[last])
	field[string](f, "Label")
	field[string](f, "FieldType")
	screen := Screen{Text: field[string](f, "Message"), Last: last}
	screen.State, _ = f.object["ClientState"].(string)
	return screen, f.err
}

func writeArkesel(s Session, event Event) *request {
	if event != Dial && event != Answer {
		return nil
	}
	return postJSON(object{
		"sessionID": s.ID, "userID": accountID, "newSession": event == Dial, "msisdn": s.MSISDN, "userData": s.input(event), "network": "MTN",
	})
}

func readArkesel(s Session, r reply) (Screen, error) {
	f := fieldsOf(r)
	f.require("sessionID", s.ID)
	f.require("userID", accountID)
	f.require("msisdn", s.MSISDN)
	screen := Screen{Text: field[string](f, "message"), Last: !field[bool](f, "continueSession")}
	if screen.Text == "" {
		f.fail(errors.New("message is empty"))
	}
	return screen, f.err
}

func writeNalo(s Session, event Event) *request {
	if event != Dial && event != Answer {
		return nil
	}
	return postJSON(object{
		"USERID": accountID, "MSISDN": s.MSISDN, "USERDATA": s.input(event), "MSGTYPE": event == Dial, "NETWORK": "MTN", "SESSIONID": s.ID,
	})
}

func readNalo(s Session, r reply) (Screen, error) {
	f := fieldsOf(r)
	f.require("USERID", accountID)
	f.require("MSISDN", s.MSISDN)
	screen := Screen{Text: field[string](f, "MSG"), Last: !field[bool](f, "MSGTYPE")}
	return screen, f.err
}

func writeKorba(s Session, event Event) *request {
	operations := map[Event]string{Dial: "1", Answer: "18", HangUp: "30", SubscriberSlow: "29", ApplicationSlow: "29"}
	if event == Completed {
		return nil
	}
	return postJSON(object{"sessionID": s.ID, "msisdn": s.MSISDN, "network": "MTN", "ussdString": s.input(event), "ussdServiceOp": operations[event]})
}

func readKorba(_ Session, r reply) (Screen, error) {
	f := fieldsOf(r)
	text := field[string](f, "message")
	// It is not known whether the operation must be a number or text.
	last, err := ends("ussdServiceOp", fmt.Sprint(f.object["ussdServiceOp"]), "2", "17")
	f.fail(err)
	return Screen{Text: text, Last: last}, f.err
}

func writeInfobip(s Session, event Event) *request {
	body := object{"msisdn": s.MSISDN, "shortCode": s.Dial, "text": s.input(event), "imsi": nil, "ussdGwId": accountID}
	method, call := http.MethodPut, "end"
	switch event {
	case Dial:
		method, call = http.MethodPost, "start"
	case Answer:
		call = "response"
	case HangUp:
		body = object{"reason": "Session aborted by user", "exitCode": 520}
	case Completed:
		body = object{"reason": "Session ended", "exitCode": 200}
	default:
		body = object{"reason": "Session timed out", "exitCode": 600}
	}
	r := postJSON(body)
	r.method = method
	r.suffix = "/session/" + s.ID + "/" + call
	return r
}

func readInfobip(_ Session, r reply) (Screen, error) {
	f := fieldsOf(r)
	f.require("responseExitCode", float64(http.StatusOK))
	field[string](f, "responseMessage")
	screen := Screen{Text: field[string](f, "ussdMenu"), Last: field[bool](f, "shouldClose")}
	return screen, f.err
}
