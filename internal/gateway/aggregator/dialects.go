package aggregator

import (
	"fmt"
	"maps"

	"github.com/starhash/starhash/internal/gateway/setting"
)

type preset = map[string]string

// Dialects lists the presets, the default first.
var Dialects = []setting.Dialect{
	{Name: "africastalking", Title: "Africa's Talking"},
	dialect("hubtel", "Hubtel", inJSON, preset{
		"session_field": "SessionId", "number_field": "Mobile", "code_field": "ServiceCode", "input_field": "Message", "sequence_field": "Sequence",
		"dial_when": "Type = Initiation", "answer_when": "Type = Response", "hangup_when": "Type = Release", "timeout_when": "Type = Timeout",
		"continue_reply": fmt.Sprintf(hubtelReply, "Response", "{{ screen }}", "input"),
		"end_reply":      fmt.Sprintf(hubtelReply, "Release", "{{ screen }}", "display"),
		"event_reply":    fmt.Sprintf(hubtelReply, "Release", "Goodbye", "display"),
		"reply_timeout":  "5s", "screen_size": "182",
	}),
	dialect("arkesel", "Arkesel", inJSON, preset{
		"session_field": "sessionID", "number_field": "msisdn", "input_field": "userData",
		"dial_when": "newSession = true | 1", "answer_when": "newSession = false | 0",
		"continue_reply": fmt.Sprintf(arkeselReply, true),
		"end_reply":      fmt.Sprintf(arkeselReply, false),
	}),
	dialect("nalo", "Nalo", inJSON, preset{
		"session_field": "SESSIONID, MSISDN", "number_field": "MSISDN", "input_field": "USERDATA",
		"dial_when": "MSGTYPE = true | 1", "answer_when": "MSGTYPE = false | 0",
		"continue_reply": fmt.Sprintf(naloReply, true),
		"end_reply":      fmt.Sprintf(naloReply, false),
		"screen_size":    "120",
	}),
	dialect("korba", "Korba and Uzo", inJSON, preset{
		"session_field": "sessionID", "number_field": "msisdn", "input_field": "ussdString",
		"dial_when": "ussdServiceOp = 1", "answer_when": "ussdServiceOp = 18", "hangup_when": "ussdServiceOp >= 29",
		"continue_reply": `{"message":"{{ screen }}","ussdServiceOp":2}`,
		"end_reply":      `{"message":"{{ screen }}","ussdServiceOp":17}`,
		"event_reply":    `{"message":"","ussdServiceOp":17}`,
	}),
	dialect("flares", "Comviva Flares, query", nil, preset{
		"session_field": "SessionID", "number_field": "MSISDN", "input_field": "input",
		"dial_when": "newRequest = 1", "answer_when": "newRequest = 0", "hangup_when": "clean", "unmarked": "guessed",
		"continue_reply": "{{ screen }}", "continue_headers": "Freeflow: FC\ncharge: N\namount: 0",
		"end_reply": "{{ screen }}", "end_headers": "Freeflow: FB\ncharge: N\namount: 0",
	}),
	dialect("flares-xml", "Comviva Flares, XML", inXML, preset{
		"session_field": "sessionId", "number_field": "msisdn", "input_field": "subscriberInput",
		"dial_when": "newRequest = 1", "answer_when": "newRequest = 0", "hangup_when": "type = cleanup",
		"continue_reply": fmt.Sprintf(flaresReply, "{{ screen }}", "FC"),
		"end_reply":      fmt.Sprintf(flaresReply, "{{ screen }}", "FB"),
		"event_reply":    fmt.Sprintf(flaresReply, "", "FB"),
	}),
	dialect("truroute", "TruRoute", inXML, preset{
		"session_field": "sessionid", "number_field": "msisdn", "input_field": "msg", "imsi_field": "imsi",
		"dial_when": "type = 1", "answer_when": "type = 2", "hangup_when": "type = 3", "timeout_when": "type = 4", "failure_when": "type = 10",
		"continue_reply": fmt.Sprintf(truRouteReply, 2, "{{ screen }}"),
		"end_reply":      fmt.Sprintf(truRouteReply, 3, "{{ screen }}"),
		"event_reply":    fmt.Sprintf(truRouteReply, 3, ""),
	}),
	dialect("infobip", "Infobip", inJSON, preset{
		"session_field": "path:2", "number_field": "msisdn", "code_field": "shortCode", "input_field": "text", "imsi_field": "imsi",
		"dial_when": "path:3 = start", "answer_when": "path:3 = response", "status_when": "path:3 = status",
		"timeout_when":   "path:3 = end and exitCode = 600",
		"hangup_when":    "path:3 = end and exitCode = 200 | 520 |",
		"failure_when":   "path:3 = end",
		"continue_reply": fmt.Sprintf(infobipReply, false),
		"end_reply":      fmt.Sprintf(infobipReply, true),
		"event_reply":    `{"responseExitCode":200,"responseMessage":""}`,
		"status_reply":   `{"sessionActive":{{ open }},"responseExitCode":200,"responseMessage":""}`,
		"dial_may_end":   "false", "dial_parts": "true",
	}),
	dialect("yo", "Yo! and Dmark", nil, preset{
		"session_field": "transactionId", "number_field": "msisdn", "code_field": "ussdServiceCode", "input_field": "ussdRequestString",
		"dial_when": "response = false | 0", "answer_when": "response = true | 1", "dial_parts": "true",
		"reply_type": "application/x-www-form-urlencoded", "escape": "percent",
		"continue_reply": "responseString={{ screen }}&action=request",
		"end_reply":      "responseString={{ screen }}&action=end",
	}),
}

const (
	xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>`

	hubtelReply  = `{"SessionId":"{{ request.SessionId }}","Type":"%s","Message":"%s","Label":"Menu","DataType":"%s","FieldType":"text"}`
	arkeselReply = `{"sessionID":"{{ request.sessionID }}","userID":"{{ request.userID }}","msisdn":"{{ request.msisdn }}",` +
		`"message":"{{ screen }}","continueSession":%t}`
	naloReply   = `{"USERID":"{{ request.USERID }}","MSISDN":"{{ request.MSISDN }}","MSG":"{{ screen }}","MSGTYPE":%t}`
	flaresReply = xmlDeclaration + `<response><msisdn>{{ request.msisdn }}</msisdn><applicationResponse>%s</applicationResponse>` +
		`<freeflow><freeflowState>%s</freeflowState></freeflow></response>`
	truRouteReply = xmlDeclaration + `<ussd><type>%d</type><msg>%s</msg><premium><cost>0</cost><ref>NULL</ref></premium></ussd>`
	infobipReply  = `{"shouldClose":%t,"ussdMenu":"{{ screen }}","responseExitCode":200,"responseMessage":""}`
)

var (
	inJSON = preset{"body": "json", "reply_type": "application/json; charset=utf-8", "escape": "json"}
	inXML  = preset{"body": "xml", "reply_type": "application/xml; charset=utf-8", "escape": "xml"}
)

// dialect makes a preset without what is peculiar to Africa's Talking, then applies a kind of body and its own settings.
func dialect(name, title string, body, own preset) setting.Dialect {
	all := preset{"input": "latest", "code_field": none, "hangup_when": none, "failure_when": none}
	maps.Copy(all, body)
	maps.Copy(all, own)
	return setting.Dialect{Name: name, Title: title, Preset: all}
}
