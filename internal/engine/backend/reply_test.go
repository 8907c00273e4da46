package backend_test

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/starhash/starhash/internal/dev/testenv"
	"github.com/starhash/starhash/internal/engine/backend"
	"github.com/starhash/starhash/internal/menu/dialog"
	"github.com/starhash/starhash/internal/menu/formula"
)

func packed[W io.WriteCloser](writer func(io.Writer) W, text string) string {
	var out bytes.Buffer
	w := writer(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func rawDeflate(w io.Writer) *flate.Writer {
	writer, _ := flate.NewWriter(w, flate.BestSpeed)
	return writer
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func TestAReplyIsUnderstoodHoweverItIsSent(t *testing.T) {
	const want = `{"a":"café"}`
	for _, accepted := range []map[string]string{nil, {"Accept-Encoding": "gzip"}, {"Accept-Encoding": "br, gzip"}} {
		for _, c := range []struct{ contentType, encoding, body, want string }{
			{"application/json", "gzip", packed(gzip.NewWriter, want), want},
			{"text/plain", "deflate", packed(zlib.NewWriter, want), want},
			{"text/html", "deflate", packed(rawDeflate, want), want},
			{"application/json", "UTF-8", want, want},
			{"application/json", "", "{\"a\":\"caf\xe9\"}", want},
			{"text/html; charset=ISO-8859-1", "", want, want},
			{"application/json", "", inUTF16(binary.BigEndian, "\uFEFF"+want), want},
			{"application/json; charset=utf-16", "", inUTF16(binary.LittleEndian, want), want},
			{"application/x-www-form-urlencoded", "", "a=caf%C3%A9", want},
			{"text/xml", "", "<?xml version='1.0' encoding='ISO-8859-1'?><r><a>caf\xe9</a></r>", want},
			{"text/html", "", "<r><a>café</a></r>", want},
			{"text/xml", "", inUTF16(binary.LittleEndian, "\uFEFF<?xml version='1.0' encoding='UTF-16'?><r><a>café</a></r>"), want},
			{"text/html", "", "<html><body><p>Oops</p></body></html>", "neither JSON nor plain text"},
			{"text/xml", "", `<!DOCTYPE r [<!ENTITY e "x">]><r>&e;</r>`, "has a DOCTYPE"},
			{"text/xml", "", `<?xml version="1.1"?><!DOCTYPE r PUBLIC "-//R" "r.dtd"><r><a>café</a></r>`, want},
			{"text/xml", "", `<!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>`, "not well formed"},
			{"text/xml", "", "<r><a>1.05E7</a><b>-.50</b><c>12E3</c></r>", `{"a":1.05E7,"b":-0.50,"c":"12E3"}`},
			{"text/xml", "", "<r><a></r>", "not well formed"},
			{"text/xml", "", strings.Repeat("<a>", 200), "nested more than 100 deep"},
			{"text/plain", "gzip", packed(gzip.NewWriter, strings.Repeat("x", 1<<20)), "larger than 64 KB"},
			{"text/plain", "br", "xx", "cannot be unpacked"},
		} {
			client := serve(t, backend.Service{Headers: accepted}, func(w http.ResponseWriter, r *http.Request) {
				if strings.Contains(r.Header.Get("Accept-Encoding"), "br") {
					t.Error("Brotli was asked for")
				}
				w.Header().Set("Content-Type", c.contentType)
				w.Header().Set("Content-Encoding", c.encoding)
				_, _ = io.WriteString(w, c.body)
			})
			input, err := client.Call(t.Context(), &dialog.Call{Method: "GET", WantsReply: true})
			if got := fmt.Sprint(formula.Text(input.Reply), err); !strings.Contains(got, c.want) {
				t.Errorf("%s %s with %v: got %s, want %s", c.contentType, c.encoding, accepted, got, c.want)
			}
		}
	}
}

func TestAReplyNeverRepeatsASecret(t *testing.T) {
	service := backend.Service{
		Secrets: map[string]string{"long": "hush/hush+hush", "short": "4711"},
		Headers: map[string]string{"X-Key": "a stored-header-key", "X-Currency": "KES"},
	}
	client := serve(t, service, func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusBadRequest)
		_, _ = io.WriteString(w, `["bad hush\/hush+hush", "hush%2Fhush%2Bhush", 4711, "PIN 4711.", "147112", "stored-header-key", "KES", "a-signature"]`)
	})
	input, err := client.Call(t.Context(), &dialog.Call{Method: "GET", WantsError: true, Hidden: []string{"a-signature"}})
	if got := formula.Text(input.Reply); err == nil || got != "bad ****, ****, ****, PIN ****., 147112, ****, KES, ****" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAServiceThatIsDownFailsFastAndRecovers(t *testing.T) {
	t.Parallel()
	var up atomic.Bool
	client := serve(t, backend.Service{Timeout: 200 * time.Millisecond}, func(_ http.ResponseWriter, r *http.Request) {
		if !up.Load() {
			<-r.Context().Done()
		}
	})
	call := func(charges ...string) error {
		_, err := client.Call(t.Context(), &dialog.Call{Method: "POST", Changes: true, Charges: charges})
		return err
	}
	for range backend.FailuresInARow {
		if err := call(); !strings.Contains(fmt.Sprint(err), "POST /: the service did not answer in time") {
			t.Fatalf("a call that hung gave %v", err)
		}
	}
	if _, down := client.Outage(); !down || !errors.Is(call(), backend.ErrNotSent) {
		t.Error("calls are still sent")
	}
	if err := call("paid"); strings.Contains(fmt.Sprint(err), "not tried") {
		t.Errorf("a delivery gave %v", err)
	}
	up.Store(true)
	testenv.Eventually(t, "a call succeeds", func() bool { return call() == nil })
	if _, down := client.Outage(); down {
		t.Error("the outage outlasts an answer")
	}
}
