// Package browser owns a headless Chromium for tests that read like a user's
// actions:
//
//	page := browser.New(t, server.URL)
//	page.Open("/menus")
//	page.Fill("Name", "Bundles")
//	page.Click("Save")
//	page.WaitText("Saved")
//
// An action waits for its target, and afterwards for the navigation or requests
// that it caused. A console error, an uncaught exception, a violation of the
// content security policy or an unexpected error response fails the test.
// Dialogs such as confirm() are accepted.
package browser

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/starhash/starhash/internal/dev/testenv"
)

const (
	width, height = 1280, 800
	retryInterval = 25 * time.Millisecond
)

//go:embed page.js
var pageScript string

// Page is a tab in a browser of its own, with its own cookies. Use it from the
// test's goroutine.
type Page struct {
	t         testing.TB
	ctx       context.Context
	base      string
	scope     string
	downloads string
	patience  time.Duration
	events    *events
}

// New starts a browser that is closed when the test ends. Open resolves paths
// against baseURL. STARHASH_CHROMIUM names the program if it is not found.
func New(t testing.TB, baseURL string) *Page {
	t.Helper()
	// Chromium leaves a socket in its temporary folder, whose path must be short.
	temp, err := os.MkdirTemp("/tmp", "starhash-test-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(temp) })
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.DisableGPU,
		chromedp.Env("TMPDIR="+temp),
		chromedp.WSURLReadTimeout(testenv.Patience),
		chromedp.Flag("lang", "en-GB"),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"),
		// Without these, input is dropped until a new page has been painted.
		chromedp.Flag("allow-pre-commit-input", true),
		chromedp.Flag("disable-features", "Translate,PaintHolding,BackForwardCache"),
	)
	if program := os.Getenv("STARHASH_CHROMIUM"); program != "" {
		options = append(options, chromedp.ExecPath(program))
	}
	p := &Page{t: t, base: strings.TrimSuffix(baseURL, "/"), downloads: t.TempDir(), patience: testenv.Patience}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopAllocator)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	t.Cleanup(closeBrowser)
	p.ctx = ctx
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("start Chromium (install it, or name it in STARHASH_CHROMIUM): %v", err)
	}

	p.events = newEvents(string(chromedp.FromContext(ctx).Target.TargetID), func() {
		// It fails only if the page has gone, and its dialog with it.
		_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
	})
	_, err = chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllowAndName, DownloadPath: p.downloads, EventsEnabled: new(true),
	})
	p.must("prepare the browser", errors.Join(err, chromedp.Listen(ctx, p.events.handle), chromedp.ListenBrowser(ctx, p.events.handle)))
	p.do("prepare the browser", chromedp.EmulateViewport(width, height), colourScheme("light"))
	t.Cleanup(p.finish)
	return p
}

// Within returns the same page with targets and text limited to the elements
// that match selector.
func (p *Page) Within(selector string) *Page {
	scoped := *p
	scoped.scope = selector
	return &scoped
}

// ExpectStatus says that one coming response will have this error status, such
// as 422 for a refused form. The test fails if none does.
func (p *Page) ExpectStatus(status int) { p.events.expect(status) }

// AllowErrors lets console errors that contain text pass from now on, such as
// "ERR_CONNECTION_REFUSED" while the server restarts.
func (p *Page) AllowErrors(text string) { p.events.allow(text) }

func (p *Page) finish() {
	p.t.Helper()
	// A round trip brings in the errors that the page has yet to report.
	text, _ := call[string](p, "pageText")
	p.reportProblems()
	if missing := p.events.unmet(); len(missing) > 0 {
		p.t.Errorf("browser: expected responses with status %v never came", missing)
	}
	if p.t.Failed() {
		p.t.Logf("the browser last showed %s", text)
	}
}

func (p *Page) reportProblems() {
	p.t.Helper()
	for _, problem := range p.events.takeProblems() {
		p.t.Errorf("browser: %s", problem)
	}
}

func (p *Page) must(what string, err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
}

func (p *Page) do(what string, steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, testenv.Patience)
	defer cancel()
	p.must(what, chromedp.Do(ctx, steps...))
}

// retry repeats try until it succeeds. That also rides out a navigation, which
// makes scripts fail for a moment.
func (p *Page) retry(what string, try func() error) {
	p.t.Helper()
	for deadline := time.Now().Add(p.patience); ; time.Sleep(retryInterval) {
		err := try()
		if err == nil {
			return
		}
		if time.Now().After(deadline) || p.ctx.Err() != nil {
			p.must(what, err)
		}
	}
}

func evaluate[T any](p *Page, expression string) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, testenv.Patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// call runs a function of page.js. Scripts sent this way are exempt from the
// page's content security policy, and leave nothing behind in the page.
func call[T any](p *Page, function string, args ...any) (T, error) {
	encoded, err := json.Marshal(append([]any{p.scope}, args...))
	if err != nil {
		return *new(T), err
	}
	source := strings.ReplaceAll(pageScript, "\nexport ", "\n")
	return evaluate[T](p, fmt.Sprintf("(() => {\n%s\nreturn %s(...%s);\n})()", source, function, encoded))
}

// await repeats a call until it succeeds on a page that has finished loading.
func await[T any](p *Page, what, function string, args ...any) (result T) {
	p.t.Helper()
	p.retry(what, func() (err error) {
		if p.events.navigating() {
			return errors.New("the page is still loading")
		}
		result, err = call[T](p, function, args...)
		return err
	})
	return result
}

// act does something to the page, then waits for what that set off.
func (p *Page) act(what string, action func()) {
	p.t.Helper()
	p.events.forgetRequests()
	action()
	// Handlers and form submissions are queued: let them begin, let their
	// requests end, and let the page deal with the answers.
	for range 2 {
		await[chromedp.Void](p, what, "nextFrame")
		p.retry(what, p.events.idle)
	}
	p.reportProblems()
}
