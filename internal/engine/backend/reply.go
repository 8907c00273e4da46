package backend

import (
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/menu/formula"
	"github.com/starhash/starhash/internal/menu/xmldata"
)

var (
	errTooLarge   = fmt.Errorf("the reply is larger than %d KB", MaxReply>>10)
	errUnreadable = errors.New("the reply is neither JSON nor plain text")
	errFault      = errors.New("the service answered with a SOAP fault")
)

type reply struct {
	status      int
	contentType string
	body        []byte
	// unread says why the body is not whole.
	unread error
	// token is the one that the request carried.
	token string
}

// refusal is nil for a status that means success.
func (r reply) refusal() error {
	switch r.status / 100 {
	case 2:
		return nil
	case 3:
		return fmt.Errorf("the service answered %d, a redirect, which is not followed", r.status)
	}
	return fmt.Errorf("the service answered %s", strings.TrimSpace(fmt.Sprint(r.status, " ", http.StatusText(r.status))))
}

// value reads JSON and XML whatever they are labelled, and other text unless it is a page or
// broken JSON. Many servers label a bare OK as HTML, or not at all. With errFault comes the fault.
func (r reply) value(sample any) (any, error) {
	if r.unread != nil {
		return nil, r.unread
	}
	text := strings.TrimSpace(r.text())
	value, err := formula.ParseJSON([]byte(text))
	if err == nil || text == "" {
		return value, nil
	}
	label, _, _ := mime.ParseMediaType(r.contentType)
	if text[0] == '<' {
		if value, isXML, err := xmlValue(text, label, sample); isXML {
			return value, err
		}
	}
	switch {
	case label == formType:
		return formValue(text)
	case label == "text/plain", (label == "" || label == "text/html") && !strings.ContainsAny(text, "<{") && text[0] != '[':
		return text, nil
	}
	return nil, errUnreadable
}

// isFault looks for a fault in a reply that nobody saves.
func (r reply) isFault() bool {
	_, err := r.value(nil)
	return errors.Is(err, errFault)
}

// pageRoots are the elements with which error pages begin.
var pageRoots = strings.Fields("html head body div p pre center table h1 h2 span font")

func xmlValue(text, label string, sample any) (value any, isXML bool, err error) {
	labelled := strings.HasSuffix(label, "xml") || strings.HasPrefix(text, "<?xml")
	root, err := xmldata.Parse(text)
	switch {
	case err != nil:
		return nil, labelled, fmt.Errorf("the reply cannot be read: %w", err)
	case strings.EqualFold(root.Name, "html"):
		return nil, false, nil
	case !labelled && (!root.HasFields() || slices.Contains(pageRoots, strings.ToLower(root.Name))):
		return nil, false, nil
	case root.IsFault():
		return root.Value(sample), true, errFault
	}
	return root.Value(sample), true, nil
}

// formValue makes a list of a name that is repeated.
func formValue(text string) (any, error) {
	form, err := url.ParseQuery(strings.ReplaceAll(text, ";", "%3B"))
	if err != nil {
		return nil, errors.New("the reply is labelled as a form, but is not one")
	}
	fields := make(map[string]any, len(form))
	for name, values := range form {
		fields[name] = values
		if len(values) == 1 {
			fields[name] = values[0]
		}
	}
	return formula.Normalise(fields)
}
