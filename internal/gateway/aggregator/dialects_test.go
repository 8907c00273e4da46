package aggregator_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
)

// conversation is a dial, the answer 1, and the name <A&"B">*1, each with our whole reply. Then another session,
// in which 91 is replaced, is ended by each event. Requests and replies are written out, and owe nothing to the presets.
type conversation struct {
	calls       [3]call
	replies     [3]string
	contentType string
	events      []event
}

type event struct {
	call    call
	reply   string
	outcome engine.Outcome
}

const (
	homeJSON  = `Welcome\n1. Name\n2. Buy\n3. PIN\n4. Wait\n5. More`
	hello     = "Hello\n<A&\"B\">*1"
	helloJSON = `Hello\n\u003cA\u0026\"B\"\u003e*1`
	helloXML  = "Hello\n&lt;A&amp;&quot;B&quot;&gt;*1"
	xmlHead   = `<?xml version="1.0" encoding="UTF-8"?>`
	premium   = `<premium><cost>0</cost><ref>NULL</ref></premium></ussd>`
	infobipOK = `"responseExitCode":200,"responseMessage":""}`
)

func put(target, body string) call {
	return call{method: "PUT", target: target, contentType: "application/json", body: body}
}

var conversations = map[string]conversation{
	"africastalking": {
		calls: [3]call{
			post(form, "sessionId=ATUid_91&serviceCode=*123#&phoneNumber=%2B254700000001&networkCode=63902&text="),
			post(form, "sessionId=ATUid_91&serviceCode=*123#&phoneNumber=%2B254700000001&networkCode=63902&text=1"),
			post(form, "sessionId=ATUid_91&serviceCode=%2A123%23&phoneNumber=+254700000001&networkCode=63902&text=1*%3CA%26%22B%22%3E*1"),
		},
		replies: [3]string{"CON " + home, "CON Name?", "END " + hello}, contentType: "text/plain",
		events: []event{
			{post(form, "sessionId=ATUid_91&serviceCode=*123#&networkCode=63902&phoneNumber=%2B254700000001&date=2026-01-01+10%3A00%3A00"+
				"&status=Incomplete&cost=KES+1.00&durationInMillis=9000&hopsCount=1&input=&lastAppResponse=CON+Welcome"), "", engine.HungUp},
			{post(form, "sessionId=ATUid_91&phoneNumber=%2B254700000001&status=Failed&errorMessage=Bad+response"), "", engine.Failed},
		},
	},
	"hubtel": {
		calls: [3]call{
			postJSON(`{"Type":"Initiation","SessionId":"a91","Mobile":"254700000001","ServiceCode":"123","Message":"*123#","Operator":"mtn","Sequence":1,"ClientState":"","Platform":"USSD"}`),
			postJSON(`{"type":"response","sessionId":"a91","mobile":"254700000001","serviceCode":"123","message":"1","sequence":"2","clientState":null}`),
			postJSON(`{"Type":"Response","SessionId":"a91","Mobile":"254700000001","ServiceCode":"123","Message":"<A&\"B\">*1","Sequence":3}`),
		},
		replies: [3]string{
			`{"SessionId":"a91","Type":"Response","Message":"` + homeJSON + `","Label":"Menu","DataType":"input","FieldType":"text"}`,
			`{"SessionId":"a91","Type":"Response","Message":"Name?","Label":"Menu","DataType":"input","FieldType":"text"}`,
			`{"SessionId":"a91","Type":"Release","Message":"` + helloJSON + `","Label":"Menu","DataType":"display","FieldType":"text"}`,
		},
		contentType: "application/json",
		events: []event{
			{postJSON(`{"Type":"Release","SessionId":"a91","Mobile":"254700000001","Sequence":2}`),
				`{"SessionId":"a91","Type":"Release","Message":"Goodbye","Label":"Menu","DataType":"display","FieldType":"text"}`, engine.HungUp},
			{postJSON(`{"Type":"Timeout","SessionId":"a91","Mobile":"254700000001","Message":null,"Sequence":2}`),
				`{"SessionId":"a91","Type":"Release","Message":"Goodbye","Label":"Menu","DataType":"display","FieldType":"text"}`, engine.TimedOut},
		},
	},
	"arkesel": {
		calls: [3]call{
			postJSON(`{"sessionID":"91","userID":"a\"ct","newSession":true,"msisdn":"254700000001","userData":"*123#","network":"MTN"}`),
			postJSON(`{"sessionID":"91","userID":"acct","newSession":false,"msisdn":"254700000001","userData":"1","network":"MTN"}`),
			postJSON(`{"sessionID":"91","userID":"acct","newSession":false,"msisdn":"254700000001","userData":"<A&\"B\">*1","network":"MTN"}`),
		},
		replies: [3]string{
			`{"sessionID":"91","userID":"a\"ct","msisdn":"254700000001","message":"` + homeJSON + `","continueSession":true}`,
			`{"sessionID":"91","userID":"acct","msisdn":"254700000001","message":"Name?","continueSession":true}`,
			`{"sessionID":"91","userID":"acct","msisdn":"254700000001","message":"` + helloJSON + `","continueSession":false}`,
		},
		contentType: "application/json",
	},
	"nalo": {
		calls: [3]call{
			postJSON(`{"USERID":"acct","MSISDN":"254700000001","USERDATA":"*123","MSGTYPE":true,"NETWORK":"MTN","SESSIONID":"91"}`),
			postJSON(`{"USERID":"acct","MSISDN":"254700000001","USERDATA":"1","MSGTYPE":false,"NETWORK":"MTN","SESSIONID":"91"}`),
			postJSON(`{"USERID":"acct","MSISDN":"254700000001","USERDATA":"<A&\"B\">*1","MSGTYPE":false,"NETWORK":"MTN","SESSIONID":"91"}`),
		},
		replies: [3]string{
			`{"USERID":"acct","MSISDN":"254700000001","MSG":"` + homeJSON + `","MSGTYPE":true}`,
			`{"USERID":"acct","MSISDN":"254700000001","MSG":"Name?","MSGTYPE":true}`,
			`{"USERID":"acct","MSISDN":"254700000001","MSG":"` + helloJSON + `","MSGTYPE":false}`,
		},
		contentType: "application/json",
	},
	"korba": {
		calls: [3]call{
			postJSON(`{"sessionID":91,"msisdn":"+254700000001","network":"MTN","ussdString":"*123#","ussdServiceOp":1}`),
			postJSON(`{"sessionID":91,"msisdn":"+254700000001","network":"MTN","ussdString":"1","ussdServiceOp":"18"}`),
			postJSON(`{"sessionID":91,"msisdn":"+254700000001","network":"MTN","ussdString":"<A&\"B\">*1","ussdServiceOp":18}`),
		},
		replies: [3]string{
			`{"message":"` + homeJSON + `","ussdServiceOp":2}`, `{"message":"Name?","ussdServiceOp":2}`, `{"message":"` + helloJSON + `","ussdServiceOp":17}`,
		},
		contentType: "application/json",
		events: []event{
			{postJSON(`{"sessionID":91,"msisdn":"254700000001","ussdString":"","ussdServiceOp":30}`), `{"message":"","ussdServiceOp":17}`, engine.HungUp},
		},
	},
	"flares": {
		calls: [3]call{
			get("?MSISDN=254700000001&SessionID=91&MSC=254730000000&input=123&userid=u&password=p"),
			get("?MSISDN=254700000001&SessionId=91&MSC=254730000000&input=1&userid=u&password=p"),
			post(form, "MSISDN=254700000001&SessionID=91&input=%3CA%26%22B%22%3E*1"),
		},
		replies: [3]string{home, "Name?", hello}, contentType: "text/plain",
		events: []event{
			{get("?msisdn=254700000001&SessionID=91&clean=clean-session&error=522"), "", engine.HungUp},
			{get("?msisdn=254700000001&&=&SessionID=91&clean=cleann&=100%&error=523"), "", engine.HungUp},
		},
	},
	"flares-xml": {
		calls: [3]call{
			postXML(`<?xml version="1.0" encoding="ISO-8859-1" standalone="yes"?>
				<request type="pull"><sessionId>91</sessionId><msisdn>254700000001</msisdn><newRequest>1</newRequest><subscriberInput>123</subscriberInput></request>`),
			postXML(`<request type="pull"><sessionId>91</sessionId><msisdn>254700000001</msisdn><newRequest>0</newRequest><subscriberInput>1</subscriberInput></request>`),
			postXML(`<request type="pull"><sessionId>91</sessionId><msisdn>254700000001</msisdn><newRequest>0</newRequest><subscriberInput><![CDATA[<A&"B">*1]]></subscriberInput></request>`),
		},
		replies: [3]string{
			xmlHead + `<response><msisdn>254700000001</msisdn><applicationResponse>` + home + `</applicationResponse><freeflow><freeflowState>FC</freeflowState></freeflow></response>`,
			xmlHead + `<response><msisdn>254700000001</msisdn><applicationResponse>Name?</applicationResponse><freeflow><freeflowState>FC</freeflowState></freeflow></response>`,
			xmlHead + `<response><msisdn>254700000001</msisdn><applicationResponse>` + helloXML + `</applicationResponse><freeflow><freeflowState>FB</freeflowState></freeflow></response>`,
		},
		contentType: "application/xml",
		events: []event{{postXML(`<request type="cleanup"><sessionId>91</sessionId><msisdn>254700000001</msisdn><statusCode>523</statusCode></request>`),
			xmlHead + `<response><msisdn>254700000001</msisdn><applicationResponse></applicationResponse><freeflow><freeflowState>FB</freeflowState></freeflow></response>`, engine.HungUp}},
	},
	"truroute": {
		calls: [3]call{
			postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>1</type><msg>*123#</msg></ussd>`),
			postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>2</type><msg>1</msg></ussd>`),
			postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>2</type><msg>&lt;A&amp;"B"&gt;*1</msg></ussd>`),
		},
		replies: [3]string{
			xmlHead + `<ussd><type>2</type><msg>` + home + `</msg>` + premium,
			xmlHead + `<ussd><type>2</type><msg>Name?</msg>` + premium,
			xmlHead + `<ussd><type>3</type><msg>` + helloXML + `</msg>` + premium,
		},
		contentType: "application/xml",
		events: []event{
			{postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>3</type><msg/></ussd>`), xmlHead + `<ussd><type>3</type><msg></msg>` + premium, engine.HungUp},
			{postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>4</type></ussd>`), xmlHead + `<ussd><type>3</type><msg></msg>` + premium, engine.TimedOut},
			{postXML(`<ussd><msisdn>254700000001</msisdn><sessionid>91</sessionid><type>10</type><msg>No credit</msg></ussd>`), xmlHead + `<ussd><type>3</type><msg></msg>` + premium, engine.Failed},
		},
	},
	"infobip": {
		calls: [3]call{
			{method: "POST", target: "/session/91/start", body: `{"msisdn":"254700000001","shortCode":"*123#","text":"","imsi":"639020000000001","ussdGwId":"7"}`},
			put("/session/91/response", `{"msisdn":"254700000001","shortCode":"*123#","text":"1"}`),
			{method: "POST", target: "/session/91/response", body: `{"msisdn":"254700000001","text":"<A&\"B\">*1"}`},
		},
		replies: [3]string{
			`{"shouldClose":false,"ussdMenu":"` + homeJSON + `",` + infobipOK,
			`{"shouldClose":false,"ussdMenu":"Name?",` + infobipOK,
			`{"shouldClose":true,"ussdMenu":"` + helloJSON + `",` + infobipOK,
		},
		contentType: "application/json",
		events: []event{
			{put("/session/91/end", `{"reason":"User aborted","exitCode":520}`), "{" + infobipOK, engine.HungUp},
			{put("/session/91/end", `{"reason":"Timeout","exitCode":600}`), "{" + infobipOK, engine.TimedOut},
			{put("/session/91/end", `{"reason":"Network","exitCode":500}`), "{" + infobipOK, engine.Failed},
		},
	},
	"yo": {
		calls: [3]call{
			get("?transactionId=91&transactionTime=20260101T10:00:00&msisdn=254700000001&ussdServiceCode=123&ussdRequestString=&response=false"),
			post(form, "transactionId=91&transactionTime=20260101T10:00:05&msisdn=254700000001&ussdServiceCode=123&ussdRequestString=1&response=true"),
			get("?transactionId=91&msisdn=254700000001&ussdServiceCode=123&ussdRequestString=%3CA%26%22B%22%3E*1&response=true"),
		},
		replies: [3]string{
			"responseString=Welcome%0A1.%20Name%0A2.%20Buy%0A3.%20PIN%0A4.%20Wait%0A5.%20More&action=request",
			"responseString=Name%3F&action=request",
			"responseString=Hello%0A%3CA%26%22B%22%3E%2A1&action=end",
		},
		contentType: form,
	},
}

func (c call) inSession(id string) call {
	c.target, c.body = strings.ReplaceAll(c.target, "91", id), strings.ReplaceAll(c.body, "91", id)
	return c
}

// hold has the conversation, and checks its records.
func (c conversation) hold(s *shop, account string) (want []string) {
	s.T.Helper()
	for i := range c.calls {
		contains(s.T, s.expect(account, c.calls[i], c.replies[i]).header.Get("Content-Type"), c.contentType)
	}
	// The last screen is given again, and an answer in a session that never began is told so.
	s.expect(account, c.calls[2], c.replies[2])
	contains(s.T, strings.ReplaceAll(s.send(account, c.calls[1].inSession("77")).body, "%20", " "), "your session has ended")
	want = append(want, account+" 254700000001 *123# completed")
	for i, e := range c.events {
		id := fmt.Sprint(80 + i)
		s.shows(account, c.calls[0].inSession(id), "Welcome")
		for range 2 {
			s.expect(account, e.call.inSession(id), strings.ReplaceAll(e.reply, "91", id))
		}
		want = append(want, account+" 254700000001 *123# "+string(e.outcome))
	}
	return want
}

func (s *shop) expectRecords(want []string) {
	s.T.Helper()
	counts := map[string]int{}
	for _, line := range want {
		counts[line]--
	}
	for _, r := range s.Sessions(len(want)) {
		counts[fmt.Sprint(r.Account, " ", r.MSISDN, " ", r.Dial, " ", r.Outcome)]++
	}
	for line, surplus := range counts {
		if surplus != 0 {
			s.T.Errorf("%+d records of %s", surplus, line)
		}
	}
}

func TestEveryDialectHoldsAConversation(t *testing.T) {
	var accounts, want []string
	for _, d := range aggregator.Dialects {
		accounts = append(accounts, fmt.Sprintf("name: %s, dialect: %s", d.Name, d.Name))
	}
	s := newShop(t, accounts...)
	equal(t, len(conversations), len(aggregator.Dialects))
	for dialect, c := range conversations {
		want = append(want, c.hold(s, dialect)...)
	}
	s.expectRecords(want)

	flares := conversations["flares"].calls
	for i, flow := range []string{"FC", "FC", "FB"} {
		header := s.send("flares", flares[i].inSession("60")).header
		equal(t, header.Get("Freeflow")+header.Get("charge")+header.Get("amount"), flow+"N0")
		equal(t, header.Get("Cache-Control") == "no-store", flares[i].method == "GET")
	}
}

func (c call) pasted() string {
	return c.method + " https://example.com/ussd/north/" + secret + c.target + " HTTP/1.1\r\nContent-Type: " + c.contentType + "\r\n\r\n" + c.body
}

func TestARequestInTheWrongFormatNamesTheDialectThatFits(t *testing.T) {
	for spoken, c := range conversations {
		for _, d := range aggregator.Dialects {
			values := gateway.Account{Protocol: gateway.HTTP, Dialect: d.Name}.Values()
			for i, request := range c.calls {
				trial := aggregator.Try(values, request.pasted())
				if d.Name == spoken && (trial.Problem != "" || trial.MSISDN != "254700000001" || len(trial.Replies) != 2) {
					t.Errorf("%s cannot read its own request %d: %+v", spoken, i, trial)
				}
				if d.Name != spoken && (trial.Fits != spoken || !strings.HasSuffix(trial.Problem, "It fits the dialect "+spoken)) {
					t.Errorf("request %d of %s, read as %s: %+v", i, spoken, d.Name, trial)
				}
			}
		}
	}
}

func TestInfobipAsksWhetherASessionIsOpenAndCannotEndAtOnce(t *testing.T) {
	s := newShop(t, "name: net, dialect: infobip")
	c := conversations["infobip"]
	status := get("/session/91/status")
	s.expect("net", status, `{"sessionActive":false,`+infobipOK)
	s.expect("net", c.calls[0], c.replies[0])
	s.expect("net", status, `{"sessionActive":true,`+infobipOK)

	s.expect("net", put("/session/5/start", `{"msisdn":"254700000005","text":"*200#"}`), `{"shouldClose":false,"ussdMenu":"Closed today",`+infobipOK)
	s.expect("net", put("/session/5/response", `{"msisdn":"254700000005","text":"1"}`), `{"shouldClose":true,"ussdMenu":"Closed today",`+infobipOK)
}
