package browser

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
)

// longPoll is how long an action waits for a request before taking it for one
// that is meant to stay open.
const longPoll = 10 * time.Second

// events is what the browser has reported so far.
type events struct {
	mainFrame    string
	acceptDialog func()

	mu sync.Mutex
	// requested covers the gap between a click and the start of its loading.
	requested, loading bool
	requests           map[network.RequestID]time.Time
	downloads          []*download
	problems, allowed  []string
	expected           []int
}

type download struct {
	id, name string
	state    cdpbrowser.DownloadProgressState
}

func newEvents(mainFrame string, acceptDialog func()) *events {
	return &events{mainFrame: mainFrame, acceptDialog: acceptDialog, requests: map[network.RequestID]time.Time{}}
}

// handle runs on the connection's reader, so it must not wait for the browser.
func (e *events) handle(event any) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.trackLoading(event)
	e.trackProblems(event)
	switch ev := event.(type) {
	case *page.EventJavascriptDialogOpening:
		go e.acceptDialog()
	case *cdpbrowser.EventDownloadWillBegin:
		e.requested = false
		e.downloads = append(e.downloads, &download{ev.GUID, ev.SuggestedFilename, cdpbrowser.DownloadProgressStateInProgress})
	case *cdpbrowser.EventDownloadProgress:
		for _, d := range e.downloads {
			if d.id == ev.GUID {
				d.state = ev.State
			}
		}
	}
}

func (e *events) trackLoading(event any) {
	switch ev := event.(type) {
	case *page.EventFrameRequestedNavigation:
		if string(ev.FrameID) == e.mainFrame && ev.Disposition == page.ClientNavigationDispositionCurrentTab {
			e.requested = true
		}
	case *page.EventNavigatedWithinDocument:
		e.requested = false
	case *page.EventFrameStartedLoading:
		if string(ev.FrameID) == e.mainFrame {
			e.requested, e.loading = false, true
		}
	case *page.EventFrameStoppedLoading:
		if string(ev.FrameID) == e.mainFrame {
			e.requested, e.loading = false, false
		}
	case *page.EventFrameNavigated:
		if string(ev.Frame.ID) == e.mainFrame {
			clear(e.requests) // The old page's requests never report their end.
		}
	case *network.EventRequestWillBeSent:
		if ev.Type == network.ResourceTypeFetch || ev.Type == network.ResourceTypeXHR {
			e.requests[ev.RequestID] = time.Now()
		}
	case *network.EventResponseReceived:
		if ev.Response.MimeType == "text/event-stream" {
			delete(e.requests, ev.RequestID)
		}
	case *network.EventLoadingFinished:
		delete(e.requests, ev.RequestID)
	case *network.EventLoadingFailed:
		delete(e.requests, ev.RequestID)
	}
}

func (e *events) trackProblems(event any) {
	switch ev := event.(type) {
	case *network.EventResponseReceived:
		status := int(ev.Response.Status)
		// The browser asks for an icon of its own accord, at a moment of its own.
		if status < 400 || strings.HasSuffix(ev.Response.URL, "/favicon.ico") {
			return
		}
		if i := slices.Index(e.expected, status); i >= 0 {
			e.expected = slices.Delete(e.expected, i, i+1)
			return
		}
		e.problem("unexpected status %d from %s", status, ev.Response.URL)
	case *log.EventEntryAdded:
		// Statuses are judged above.
		if ev.Entry.Level == log.EntryLevelError && !strings.Contains(ev.Entry.Text, "responded with a status of") {
			e.problem("%s error: %s %s", ev.Entry.Source, ev.Entry.Text, ev.Entry.URL)
		}
	case *runtime.EventExceptionThrown:
		e.problem("%s %s", ev.ExceptionDetails.Text, describe(ev.ExceptionDetails.Exception))
	case *runtime.EventConsoleAPICalled:
		if ev.Type == "error" || ev.Type == "assert" {
			e.problem("console.%s: %s", ev.Type, describe(ev.Args...))
		}
	}
}

func (e *events) problem(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(e.allowed, func(part string) bool { return strings.Contains(text, part) }) {
		e.problems = append(e.problems, text)
	}
}

func describe(values ...*runtime.RemoteObject) string {
	var parts []string
	for _, value := range values {
		switch {
		case value == nil:
		case value.Description != "":
			parts = append(parts, value.Description)
		default:
			parts = append(parts, string(value.Value))
		}
	}
	return strings.Join(parts, " ")
}

func (e *events) navigating() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.requested || e.loading
}

func (e *events) forgetRequests() {
	e.mu.Lock()
	defer e.mu.Unlock()
	clear(e.requests)
}

func (e *events) idle() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.requested || e.loading {
		return errors.New("the page is still loading")
	}
	for _, began := range e.requests {
		if time.Since(began) < longPoll {
			return errors.New("a request is still open")
		}
	}
	return nil
}

// takeDownload removes and returns the oldest download, once it is complete.
func (e *events) takeDownload() (*download, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.downloads) == 0 {
		return nil, errors.New("no download began")
	}
	d := e.downloads[0]
	if d.state != cdpbrowser.DownloadProgressStateCompleted {
		return nil, fmt.Errorf("the download of %s is %s", d.name, d.state)
	}
	e.downloads = e.downloads[1:]
	return d, nil
}

func (e *events) expect(status int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expected = append(e.expected, status)
}

func (e *events) allow(text string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.allowed = append(e.allowed, text)
}

func (e *events) unmet() []int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.expected)
}

func (e *events) takeProblems() []string {
	e.mu.Lock()
	defer e.mu.Unlock()
	problems := e.problems
	e.problems = nil
	return problems
}
