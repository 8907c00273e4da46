package yamlfile

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"pgregory.net/rapid"
)

type item struct {
	Label string `json:"label"`
	Key   string `json:"key,omitempty"`
}

type settings struct {
	Amount  string            `json:"amount"`
	Count   int               `json:"count"`
	Open    bool              `json:"open"`
	Wait    time.Duration     `json:"wait,omitempty"`
	Items   []item            `json:"items"`
	Headers map[string]string `json:"headers"`
}

func read(data []byte) (settings, string) { return readWith(Parse, data) }

func readWith(parse func([]byte) (*Node, error), data []byte) (settings, string) {
	var got settings
	root, err := parse(data)
	if err != nil {
		return got, err.Error()
	}
	var messages []string
	for _, err := range Decode(root, &got) {
		messages = append(messages, err.Error())
	}
	return got, strings.Join(messages, "\n")
}

func inUTF16(text string, order binary.AppendByteOrder) []byte {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return out
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "amount: 1.50\ncount: 010\nopen: Yes\nwait: 3s\nitems:\n  - {label: Yes, key: 00}\n  - {label: Sûr 😀?}\n"
	want := settings{Amount: "1.50", Count: 10, Open: true, Wait: 3 * time.Second, Items: []item{{"Yes", "00"}, {"Sûr 😀?", ""}}}
	for name, data := range map[string][]byte{
		"plain":            []byte(text),
		"byte-order mark":  []byte("\uFEFF" + text),
		"CRLF":             []byte(strings.ReplaceAll(text, "\n", "\r\n")),
		"CR":               []byte(strings.ReplaceAll(text, "\n", "\r")),
		"document marks":   []byte("---\n" + text + "...\n"),
		"merged keys":      []byte("<<: {amount: 9, count: 010}\n" + strings.Replace(text, "count: 010\n", "", 1)),
		"UTF-16LE":         inUTF16("\uFEFF"+text, binary.LittleEndian),
		"UTF-16BE":         inUTF16("\uFEFF"+text, binary.BigEndian),
		"UTF-16, unmarked": inUTF16(text, binary.LittleEndian),
		"JSON": []byte("{\n\t\"amount\":1.50,\"count\":10.0,\"open\":true,\"wait\":\"3s\",\"headers\":null," +
			`"items":[{"label":"Yes","key":"00"},{"label":"S\u00fbr \ud83d\ude00?"}]}`),
	} {
		if got, problems := read(data); problems != "" || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %s", name, got, problems)
		}
	}
}

func TestMistakesSayWhereAndWhatToDo(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := '1'; i <= '9'; i++ {
		bomb += "a" + string(i) + ": &a" + string(i) + " [" + strings.Repeat("*a"+string(i-1)+", ", 9) + "x]\n"
	}
	for _, c := range []struct{ text, want string }{
		{"count: 1\namuont: 2", `line 2: amuont: unknown key "amuont"; did you mean "amount"?`},
		{"items:\n  - {label: a}\n  - {colour: b}", `line 3: items.1.colour: unknown key "colour"; use one of label, key`},
		{"items:\n  - {label: Hello, friend}", "put that text in quotes"},
		{"{\n\"count\": \"x\"}", `line 2: count: write a whole number within range here, not "x"`},
		{"wait: 30", "with its unit"},
		{"open: maybe", "write true or false"},
		{"items: {label: a}", "write a list here, not keys with values"},
		{"count: 1\ncount: 2", `line 2: "count" is already on line 1`},
		{`{"count": 1, "count": 2}`, `"count" is already on line 1`},
		{"count: 1\namount: caf\xe9", "line 2: byte 0xE9 is not UTF-8"},
		{"count: 1\namount: *123#", "put text that starts with * in quotes"},
		{"items:\n" + strings.Repeat("  - label: a\n", 99) + "   key: b\ncount: 1\n", "line 101: this is not valid YAML"},
		{"count: 1\namount: {{ x }} each\nopen: no", "line 2: this is not valid YAML (did not find expected key); put text that has {{ }} in quotes"},
		{"count: 1\namount: {{ x }}", "line 2: a key must be plain text"},
		{"count: 1\namount: Note: this", "put text that has a colon in quotes"},
		{"items:\n\t- label: a", "line 2: this is not valid YAML (found character that cannot start any token); indent with plain spaces"},
		{"count: 1\namount: \"open\n" + strings.Repeat("open: no\n", 99), "line 2: this is not valid YAML"},
		{"count: 1\nitems: [{label: a]\nopen: no\n", "line 2: this is not valid YAML"},
		{"count: 1\n---\ncount: 2", "line 3: a second document starts here"},
		{"amount: !important", "put text that starts with ! in quotes"},
		{"items: &a [*a]", "inside what it stands for"},
		{"a: " + strings.Repeat("[", 1<<20), "nested more than 32 deep"},
		{"count:\u00a01\nopen: no", "line 1: this is not valid YAML (mapping values are not allowed in this context); put a plain space"},
		{"// note\nopen: no", "start a comment with #"},
		{"```yaml\nopen: no\n```", "remove the ``` lines"},
		{"# nothing\n", "the file is empty"},
		{strings.Repeat("#", MaxBytes+1), "larger than the limit of 5 MB"},
		{"a: " + strings.Repeat("[", 40) + strings.Repeat("]", 40), "nested more than 32 deep"},
		{bomb, "counting aliases in full"},
		{"[" + strings.Repeat("1,", MaxValues+1) + "1]", "more than 1000000 values"},
	} {
		if _, got := read([]byte(c.text)); !strings.Contains(got, c.want) {
			t.Errorf("%.40q: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestWhatIsWrittenReadsTheSame(t *testing.T) {
	text := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("ay0 :#-?*{},'\"\n.é"))))
	rapid.Check(t, func(t *rapid.T) {
		want := settings{
			Amount:  text.Draw(t, "amount"),
			Items:   []item{{text.Draw(t, "label"), text.Draw(t, "key")}},
			Headers: map[string]string{"x" + text.Draw(t, "name"): text.Draw(t, "value")},
		}
		data, err := Marshal(want)
		if err != nil {
			t.Fatal(err)
		}
		parse := Parse
		if strings.ContainsRune(fmt.Sprint(want), 0) {
			if _, problems := read(data); !strings.Contains(problems, "NUL") {
				t.Fatalf("%s\nwas not refused for its NUL: %s", data, problems)
			}
			parse = ParseStored
		}
		if got, problems := readWith(parse, data); problems != "" || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s\nread as %+v, %s", data, got, problems)
		}
	})
}
