package backend

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/starhash/starhash/internal/menu"
	"github.com/starhash/starhash/internal/menu/dialog"
)

func (c *Client) request(ctx context.Context, call *dialog.Call, token string) (*http.Request, error) {
	if !menu.StaysWithin(call.Path) || strings.ContainsAny(call.Path, "?#") {
		return nil, errors.New("the path would leave the service's address")
	}
	address := c.service.URL
	if call.Path != "" {
		// net/url would unescape the values in a path that has anything left to escape.
		address = strings.TrimRight(address, "/") + escapeRest(call.Path)
	}
	request, err := http.NewRequestWithContext(ctx, call.Method, address, bytes.NewReader(call.Body))
	if err != nil {
		return nil, errors.New("the method or the path is not valid")
	}
	request.URL.RawQuery = call.Query.Encode()
	c.setHeaders(request.Header, call)
	if token != "" {
		request.Header.Set(c.service.Token.carrier(token))
	}
	settle(request)
	if call.Changes {
		forbidRetry(request)
	}
	return request, nil
}

// setHeaders lets the operator's headers replace the call's, except those that describe the call's own data.
func (c *Client) setHeaders(header http.Header, call *dialog.Call) {
	header.Set("User-Agent", "Starhash")
	header.Set("Accept", "application/json, text/plain;q=0.9, */*;q=0.1")
	if call.XML {
		header.Set("Accept", "text/xml, application/soap+xml, application/xml, */*;q=0.1")
	}
	if call.ContentType != "" {
		header.Set("Content-Type", call.ContentType)
	}
	if len(call.Charges) > 0 {
		header.Set("Starhash-Charge-Id", strings.Join(call.Charges, ", "))
	}
	for name, value := range call.Headers {
		header.Set(name, value)
	}
	for name, value := range c.service.Headers {
		header.Set(name, value)
	}
	if own, stored := formatOf(call.ContentType), formatOf(header.Get("Content-Type")); own != "" && stored != "" && own != stored {
		header.Set("Content-Type", call.ContentType)
	}
	for name, value := range call.Headers {
		if strings.EqualFold(name, "Content-Type") || strings.EqualFold(name, "Accept") {
			header.Set(name, value)
		}
	}
}

// formatOf returns which of a body's three formats a content type names, or "".
func formatOf(contentType string) string {
	for _, format := range [...]string{"json", "xml", "urlencoded"} {
		if strings.Contains(strings.ToLower(contentType), format) {
			return format
		}
	}
	return ""
}

// settle acts on the headers that are more than text.
func settle(request *http.Request) {
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	// A list that was copied from a browser asks for compression that cannot be unpacked.
	if accepted := request.Header.Get("Accept-Encoding"); strings.Contains(accepted, "br") || strings.Contains(accepted, "zstd") ||
		strings.Contains(accepted, "compress") || strings.Contains(accepted, "*") {
		request.Header.Set("Accept-Encoding", "gzip, deflate")
	}
}

// forbidRetry defeats net/http, which sends a GET, or any request with an idempotency
// key, again when a used connection closes with no reply. It cannot do so with a
// body that it has no way to rewind.
func forbidRetry(request *http.Request) {
	request.GetBody = nil
	if request.ContentLength == 0 {
		// A body of unknown length is found empty for a GET. Other methods would go
		// chunked, which some servers refuse, and are only sent again with such a key.
		keyed := request.Header.Get("Idempotency-Key") != "" || request.Header.Get("X-Idempotency-Key") != ""
		if request.Method == http.MethodGet || keyed {
			request.Body = io.NopCloser(strings.NewReader(""))
		}
	}
}

func escapeRest(path string) string {
	var out strings.Builder
	for _, b := range []byte(path) {
		if b <= ' ' || b >= 0x7F || strings.IndexByte("\"<>^`{|}", b) >= 0 {
			fmt.Fprintf(&out, "%%%02X", b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
}
