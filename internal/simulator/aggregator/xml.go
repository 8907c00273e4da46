package aggregator

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
)

// postXML fills a document with values, each escaped.
func postXML(document string, values ...string) *request {
	escaped := make([]any, len(values))
	for i, value := range values {
		var text strings.Builder
		// A strings.Builder never fails.
		_ = xml.EscapeText(&text, []byte(value))
		escaped[i] = text.String()
	}
	return post("application/xml", xml.Header+fmt.Sprintf(document, escaped...))
}

func writeFlaresXML(s Session, event Event) *request {
	const (
		pull = `<request type="pull"><sessionId>%s</sessionId><msisdn>%s</msisdn>` +
			`<newRequest>%s</newRequest><subscriberInput>%s</subscriberInput></request>`
		cleanup = `<request type="cleanup"><sessionId>%s</sessionId><msisdn>%s</msisdn><statusCode>523</statusCode></request>`
	)
	switch event {
	case Dial:
		return postXML(pull, s.ID, s.MSISDN, "1", s.bareDial())
	case Answer:
		return postXML(pull, s.ID, s.MSISDN, "0", s.input(event))
	case Completed:
		return nil
	}
	return postXML(cleanup, s.ID, s.MSISDN)
}

func readFlaresXML(s Session, r reply) (Screen, error) {
	var response struct {
		XMLName xml.Name `xml:"response"`
		MSISDN  string   `xml:"msisdn"`
		Text    string   `xml:"applicationResponse"`
		State   string   `xml:"freeflow>freeflowState"`
	}
	if err := xml.Unmarshal(r.body, &response); err != nil {
		return Screen{}, err
	}
	if response.MSISDN != s.MSISDN {
		return Screen{}, errors.New("msisdn is not that of the request")
	}
	last, err := ends("freeflowState", response.State, "FC", "FB")
	return Screen{Text: response.Text, Last: last}, err
}

func writeTruRoute(s Session, event Event) *request {
	types := map[Event]string{Dial: "1", Answer: "2", HangUp: "3", SubscriberSlow: "4", ApplicationSlow: "4"}
	if event == Completed {
		return nil
	}
	const document = `<ussd><msisdn>%s</msisdn><sessionid>%s</sessionid><type>%s</type><msg>%s</msg></ussd>`
	return postXML(document, s.MSISDN, s.ID, types[event], s.input(event))
}

func readTruRoute(_ Session, r reply) (Screen, error) {
	var response struct {
		XMLName xml.Name `xml:"ussd"`
		Type    string   `xml:"type"`
		Text    string   `xml:"msg"`
		Cost    string   `xml:"premium>cost"`
	}
	if err := xml.Unmarshal(r.body, &response); err != nil {
		return Screen{}, err
	}
	if response.Cost != "0" {
		return Screen{}, errors.New("the premium's cost is not 0")
	}
	last, err := ends("type", response.Type, "2", "3")
	return Screen{Text: response.Text, Last: last}, err
}
