package aggregator_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine"
	"github.com/starhash/starhash/internal/gateway"
	"github.com/starhash/starhash/internal/gateway/aggregator"
)

func xmlRPC(input, response string) call {
	members := ""
	for _, m := range [][2]string{
		{"TransactionId", "<string>91</string>"}, {"TransactionTime", "<dateTime.iso8601>20260101T10:00:00</dateTime.iso8601>"},
		{"MSISDN", "<string>254700000001</string>"}, {"USSDServiceCode", "123"},
		{"USSDRequestString", "<string>" + input + "</string>"}, {"response", "<string>" + response + "</string>"},
	} {
		members += "<member><name>" + m[0] + "</name><value>" + m[1] + "</value></member>\n"
	}
	return post("text/xml", "<methodCall><methodName>handleUSSDRequest</methodName><params><param><value><struct>"+members+"</struct></value></param></params></methodCall>")
}

var unlisted = map[string]conversation{
	"beem": {
		calls: [3]call{
			postJSON(`{"command":"initiate","msisdn":"254700000001","session_id":"91","operator":"vodacom","payload":{"request_id":0,"response":0}}`),
			postJSON(`{"command":"continue","msisdn":"254700000001","session_id":"91","operator":"vodacom","payload":{"request_id":"1","response":1}}`),
			postJSON(`{"command":"continue","msisdn":"254700000001","session_id":"91","operator":"vodacom","payload":{"request_id":"2","response":"<A&\"B\">*1"}}`),
		},
		replies: [3]string{
			`{"msisdn":"254700000001","operator":"vodacom","session_id":"91","command":"continue", "payload":{"request_id":"0","request":"` + homeJSON + `"}}`,
			`{"msisdn":"254700000001","operator":"vodacom","session_id":"91","command":"continue", "payload":{"request_id":"1","request":"Name?"}}`,
			`{"msisdn":"254700000001","operator":"vodacom","session_id":"91","command":"terminate", "payload":{"request_id":"2","request":"` + helloJSON + `"}}`,
		},
		contentType: "application/json",
		events:      []event{{postJSON(`{"command":"terminate","msisdn":"254700000001","session_id":"91"}`), "{}", engine.HungUp}},
	},
	"wigal": {
		calls: [3]call{
			get("?network=mtn&sessionid=91&mode=start&msisdn=254700000001&userdata=123&username=acct&trafficid=t1&other="),
			get("?network=mtn&sessionid=91&mode=more&msisdn=254700000001&userdata=1&username=acct&trafficid=t2&other=a|b"),
			get("?network=mtn&sessionid=91&mode=more&msisdn=254700000001&userdata=%3CA%26B%7C%5E*1&username=acct&trafficid=t3&other="),
		},
		replies: [3]string{
			"mtn|MORE|254700000001|91|Welcome^1. Name^2. Buy^3. PIN^4. Wait^5. More|acct|t1|",
			"mtn|MORE|254700000001|91|Name?|acct|t2|a b",
			"mtn|END|254700000001|91|Hello^ A B  *1|acct|t3|",
		},
		contentType: "text/plain",
	},
	"cellulant": {
		calls: [3]call{
			get("?sessionID=91&MSISDN=254700000001&INPUT=&opCode=BEG&ABORT=0"),
			get("?sessionID=91&MSISDN=254700000001&INPUT=1&opCode=&ABORT=0"),
			get("?sessionID=91&MSISDN=254700000001&INPUT=A%7CB&opCode=&ABORT=0"),
		},
		replies:     [3]string{"1|" + home + "|null|null|null|null", "1|Name?|null|null|null|null", "1|Hello\nA B|null|null|end|null"},
		contentType: "text/plain",
		events:      []event{{get("?sessionID=91&MSISDN=254700000001&INPUT=&opCode=ABO&ABORT=1"), "", engine.HungUp}},
	},
}

func TestTheManualDescribesThreeFormatsThatHaveNoPreset(t *testing.T) {
	s := newShop(t, "name: other")
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "aggregators.md"))
	s.Must(err)
	block := regexp.MustCompile("(?s)```yaml\n(accounts:\n  - name: beem.*?)```").FindStringSubmatch(string(page))
	if block == nil {
		t.Fatal("the manual has no example of Beem")
	}
	s.Apply("format: 1\n" + regexp.MustCompile(`\$\{\w+\}`).ReplaceAllString(block[1], secret))
	var want []string
	for account, c := range unlisted {
		want = append(want, c.hold(s, account)...)
	}
	s.expectRecords(want)
}

func TestFieldsMayBeInHeadersOrXMLRPCMembers(t *testing.T) {
	try := func(dialect string, settings map[string]string, pasted string) string {
		account := gateway.Account{Name: "a", Protocol: gateway.HTTP, Dialect: dialect, Password: secret, Settings: settings}
		equal(t, fmt.Sprint(account.Validate()), "[]")
		trial := aggregator.Try(account.Values(), pasted)
		return strings.Join([]string{trial.Problem, trial.Kind, trial.Session, trial.MSISDN, trial.Dial, trial.Input}, "/")
	}
	equal(t, try("yo", map[string]string{"body": "xml"}, xmlRPC("4*007", "false").body), "/dial/91/254700000001/*123*4*007#/4*007")
	equal(t, try("yo", map[string]string{"body": "xml"}, xmlRPC("007", "true").pasted()), "/answer/91/254700000001//007")
	inHeaders := map[string]string{"session_field": "header:User-SessionId", "number_field": "header:user-msisdn"}
	equal(t, try("", inHeaders, "GET /?text=5\nUser-MSISDN: tel:+254700000001\nUser-SessionId: s1"), "/answer/s1/254700000001//5")
}

func TestADialStringIsPutTogetherAsGatewaysSendIt(t *testing.T) {
	for _, c := range []struct{ code, input, fixed, parts, want string }{
		{"713", "*713*1*2#", "", "", "*713*1*2#"},
		{"*713#", "", "", "", "*713#"},
		{"713", "713*4", "", "", "*713*4#"},
		{"713", "7134", "", "", "*713#"},
		{"5f2a-c1", "", "*713#", "", "*713#"},
		{"", "#149*2", "", "", "#149*2#"},
		{"", "123*7", "", "", "*123*7#"},
		{"*384*7#", "1*2", "", "true", "*384*7*1*2#"},
		{"123", "continue", "", "true", "*123#"},
		{"", "hello", "", "", ""},
	} {
		account := gateway.Account{Protocol: gateway.HTTP, Dialect: "hubtel", Settings: map[string]string{"service_code": c.fixed, "dial_parts": c.parts}}
		request := fmt.Sprintf(`{"Type":"Initiation","SessionId":"a","Mobile":"233200000001","ServiceCode":%q,"Message":%q}`, c.code, c.input)
		if got := aggregator.Try(account.Values(), request); got.Dial != c.want || got.Problem != "" {
			t.Errorf("%+v gave %+v", c, got)
		}
	}
}

func TestAFormatThatCannotWorkIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct{ key, value, want string }{
		{"continue_reply", "CON", "continue_reply must hold {{ screen }}"},
		{"end_reply", "CON {{ screen }}", "end_reply must differ"},
		{"end_reply", "END {{ scren }}", "end_reply may hold only {{ screen }}"},
		{"end_reply", "END {{ screen", "end_reply may hold only {{ screen }}"},
		{"reply_type", "application/json", "escape must be json"},
		{"reply_type", "none", "reply_type must be a type"},
		{"reply_type", "text/html", "escape must be xml"},
		{"dial_when", "type == 1", "dial_when must be none, or a condition"},
		{"dial_when", "type != 1", "dial_when must be none, or a condition"},
		{"dial_when", "type >= one", "dial_when must be none, or a condition"},
		{"dial_when", "none", "dial_when needs a condition"},
		{"number_field", "none", "number_field must name a field"},
		{"session_field", "path:0", "session_field must count the parts"},
		{"end_headers", "Freeflow FB", "end_headers must be headers"},
		{"end_headers", "Content-Length: 1", "end_headers must not set"},
		{"allowed_addresses", "192.0.2.1, example.com", "allowed_addresses must be IP addresses"},
		{"service_code", "shop", "service_code must be a code"},
		{"password", "fifteen-letters", "password must be 16 to 128 characters"},
		{"password", "sixteen/characters", "password stands in an address"},
	} {
		account := gateway.Account{Name: "a", Protocol: gateway.HTTP, Password: secret, Settings: map[string]string{c.key: c.value}}
		if c.key == "password" {
			account.Password, account.Settings = c.value, nil
		}
		contains(t, fmt.Sprint(account.Validate()), c.want)
	}
}

func FuzzTry(f *testing.F) {
	for _, c := range conversations {
		f.Add(c.calls[2].pasted())
	}
	values := gateway.Account{Protocol: gateway.HTTP}.Values()
	f.Fuzz(func(t *testing.T, pasted string) {
		if trial := aggregator.Try(values, pasted); (trial.Problem == "") == (trial.Kind == "") {
			t.Errorf("%+v", trial)
		}
	})
}
