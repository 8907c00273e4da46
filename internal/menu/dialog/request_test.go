package dialog_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/check"
	"github.com/starhash/starhash/internal/menu/dialog"
)

// keyring gives every service the secrets key and digits.
type keyring struct{ *check.Catalog }

func (keyring) Secret(_, name string) (string, bool) {
	value, stored := map[string]string{"key": "Jefe", "digits": "12"}[name]
	return value, stored
}

func callMenu(keys, text string) []byte {
	return []byte(`{format: 1, name: m, start: a, given: [v], steps: {a: {type: call, service: s, next: b, ` + keys + `}, b: {type: end, text: '` + text + `'}}}`)
}

func TestRequests(t *testing.T) {
	const hostile = "<a b=\"c\">&\r\nX: 1"
	const escaped = "&lt;a b=&#34;c&#34;&gt;&amp;&#xD;&#xA;X: 1"
	for keys, want := range map[string]string{
		// The hashes are those of RFC 4231, RFC 2202, RFC 1321 and FIPS 180.
		`body: '{{ hmac(secret("key"), "what do ya want for nothing?") }}'`:        "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
		`body: '{{ hmac(secret("key"), "what do ya want for nothing?", "md5") }}'`: "750c783e6ab0b503eaa86e310a5db738",
		`body: '{{ md5("abc") }} {{ sha256("abc", "base64") }}'`:                   "900150983cd24fb0d6963f7d28e17f72 ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=",
		`body: '{{ 1 + secret("digits") + 3 }} {{ len(uuid()) }}'`:                 "1123 36",
		`body: '{{ formatTime(now, "YYYYMMDDHHmmss", "Africa/Nairobi") }}'`:        "20300107150000",
		`body: 1, headers: {X-Sum: '{{ base64(requestBody()) }}'}`:                 "X-Sum:MQ==",
		`headers: {X-Name: '{{ v }}'}`:                                             "the header X-Name has a line break",
		`query: {k: '{{ secret("other") }}'}`:                                      `the service s has no secret "other"`,
		`path: '/k/{{ secret("key") }}'`:                                           "GET /k/****",
		`encoding: xml, body: {r: {z: [1, 2], "@id": '{{ v }}', a: '{{ v }}'}}`:    `<r id="` + escaped + `"><z>1</z><z>2</z><a>` + escaped + `</a></r>`,
		`encoding: xml, body: '<r>{{ v }}</r>'`:                                    "<r>" + escaped + "</r>",
	} {
		doc, problems := check.CheckFile(callMenu(keys, "Bye"), nil)
		if problems.Err() != nil {
			t.Fatalf("%s: %v", keys, problems)
		}
		program, _ := menu.Compile(doc)
		phone := check.Phone{Program: program, Env: dialog.Env{Catalog: keyring{}, Variables: map[string]any{"v": hostile}}}
		turn := phone.Dial()
		mistake, _ := turn.Mistake()
		got := mistake.Name
		for _, effect := range turn.Effects {
			got += fmt.Sprint(effect, effect.Call.Headers, string(effect.Call.Body))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", keys, got, want)
		}
	}
}

func TestRequestsThatCannotBePublished(t *testing.T) {
	for _, c := range [][3]string{
		{`path: /a`, `{{ sha256(secret("key")) }}`, "only in a call's"},
		{`body: '{{ left(secret("key"), 1) }}'`, "Bye", "can only be joined"},
		{`body: '{{ secret("key")[0:1] }}'`, "Bye", "can only be joined"},
		{`body: '{{ md5(secret("key")) > "8" ? 1 : 2 }}'`, "Bye", "can only be joined"},
		{`body: '{{ md5("a", secret("key")) }}'`, "Bye", "can only be joined"},
		{`body: '{{ base64(secret("key") + uuid()) }}'`, "Bye", "with a set step"},
		{`body: '{{ secret(v) }}'`, "Bye", "name in quotes"},
		{`body: '{{ requestBody() }}'`, "Bye", "only in a call's headers"},
		{`headers: {Host: elsewhere.example}`, "Bye", "set by Starhash"},
		{`headers: {"A B": c}`, "Bye", "cannot name a header"},
		{`encoding: xml, body: {a: 1, b: 2}`, "Bye", "one root"},
		{`encoding: xml, body: {a: {"b c": 1}}`, "Bye", "cannot name an element"},
		{`encoding: xml, body: '<a {{ v }}/>'`, "Bye", "only between tags"},
		{`encoding: xml, body: '<a><![CDATA[{{ v }}]]></a>'`, "Bye", "remove the CDATA"},
	} {
		if _, problems := check.CheckFile(callMenu(c[0], c[1]), nil); !strings.Contains(fmt.Sprint(problems.Err()), c[2]) {
			t.Errorf("%s: got %v, want %s", c[0], problems, c[2])
		}
	}
}

func TestSavedTestsStandInForRefusalsAndXML(t *testing.T) {
	_, problems := check.CheckFile([]byte(`
format: 1
name: m
start: a
steps:
  a: {type: call, service: s, query: {k: '{{ secret("kye") }}'}, save: r, save_error: e, next: b, failed: c,
      sample: "<r><offer><name>Day</name></offer></r>", sample_error: {message: Limit}}
  b: {type: choice, text: Pick, list: {from: r.offer, label: "{{ item.name }}", next: d}}
  c: {type: end, text: '{{ e.message ?? "Later" }}'}
  d: {type: end, text: Bye}
tests:
  - {name: one offer, turns: [{shows: 1. Day}]}
  - {name: refused, fail: [a], turns: [{shows: Limit}]}
  - {name: refused in plain text, fail: [a], replies: {a: Bad gateway}, turns: [{shows: Later}]}
`), &check.Catalog{Services: []string{"s"}, Secrets: map[string][]string{"s": {"key"}}})
	if len(problems) != 1 || problems.Err() != nil || !strings.Contains(problems[0].Message, `no secret "kye"`) {
		t.Errorf("got %v", problems)
	}
}

func TestARequestOutsideAMenu(t *testing.T) {
	if plan, problems := menu.CompileRequest(menu.Call{Path: "/a", Method: "SEND"}); plan == nil || len(problems) != 1 || problems[0].Field != "method" {
		t.Errorf("got %v", problems)
	}
}

func TestARefusalWithNoFieldsGivesTheDefaultWithoutASample(t *testing.T) {
	_, problems := check.CheckFile([]byte(`
format: 1
name: m
start: a
steps:
  a: {type: call, service: s, save: r, save_error: e, next: b, failed: c}
  b: {type: end, text: '{{ len(list(r.offers?.offer)) }} offers'}
  c: {type: end, text: '{{ e.message ?? "Later" }}'}
tests:
  - {name: text, fail: [a], replies: {a: no healthy upstream}, turns: [{shows: Later}]}
  - {name: list, fail: [a], replies: {a: [{message: x}]}, turns: [{shows: Later}]}
  - {name: an empty element, replies: {a: {offers: ""}}, turns: [{shows: 0 offers}]}
`), nil)
	if err := problems.Err(); err != nil {
		t.Error(err)
	}
}
