package backend

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/menu/xmldata"
)

// shortSecret is the length below which a secret could be part of an ordinary value by chance.
// Such a one is hidden only where it stands as a word of its own.
const shortSecret = 8

// credentialName matches the names of headers and fields that hold a credential, unlike X-Currency.
var credentialName = regexp.MustCompile(`(?i)auth|key|token|secret|pass|cookie|signature`)

// credentials lists the stored values that no reply may repeat.
func (s Service) credentials() []string {
	values := slices.Collect(maps.Values(s.Secrets))
	addHeaders := func(headers map[string]string) {
		for name, value := range headers {
			// What follows a scheme such as Bearer is the credential.
			credential := value[strings.LastIndexByte(value, ' ')+1:]
			if credentialName.MatchString(name) && len(credential) >= shortSecret {
				values = append(values, credential)
			}
		}
	}
	addHeaders(s.Headers)
	if s.Token != nil {
		addHeaders(s.Token.Headers)
		values = append(values, s.Token.ClientSecret)
	}
	return values
}

// hider takes secrets out of a reply, since a service may repeat what it was sent.
type hider []string

func (c *Client) hider(token string, derived []string) hider {
	if len(c.credentials)+len(derived)+len(token) == 0 {
		return nil
	}
	var h hider
	for _, secret := range slices.Concat(c.credentials, derived, []string{token}) {
		if secret != "" {
			h = append(h, secret, url.QueryEscape(secret), strings.ReplaceAll(url.QueryEscape(secret), "+", "%20"), xmldata.Escape(secret))
			quoted, _ := json.Marshal(secret)
			h = append(h, string(quoted[1:len(quoted)-1]))
		}
	}
	// One secret may hold another, so the longest goes first.
	slices.SortFunc(h, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	return slices.Compact(h)
}

func (h hider) text(text string) string {
	for _, secret := range h {
		if len(secret) >= shortSecret {
			text = strings.ReplaceAll(text, secret, formula.Mask)
		} else if strings.Contains(text, secret) {
			text = hideWord(text, secret)
		}
	}
	return text
}

func hideWord(text, word string) string {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	parts := strings.Split(text, word)
	var out strings.Builder
	for i, part := range parts[:len(parts)-1] {
		before, _ := utf8.DecodeLastRuneInString(part)
		after, _ := utf8.DecodeRuneInString(parts[i+1])
		out.WriteString(part)
		if inWord(before) || inWord(after) {
			out.WriteString(word)
		} else {
			out.WriteString(formula.Mask)
		}
	}
	return out.String() + parts[len(parts)-1]
}

func (h hider) value(value any) any {
	if len(h) == 0 {
		return value
	}
	switch value := value.(type) {
	case string:
		return h.text(value)
	case json.Number:
		if slices.Contains(h, string(value)) {
			return formula.Mask
		}
	case []any:
		for i, item := range value {
			value[i] = h.value(item)
		}
	case map[string]any:
		fields := make(map[string]any, len(value))
		for key, field := range value {
			if len(key) >= shortSecret {
				key = h.text(key)
			}
			fields[key] = h.value(field)
		}
		return fields
	}
	return value
}
